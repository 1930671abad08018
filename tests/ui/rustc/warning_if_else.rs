#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { if b {x} else {y} };
}
