#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { use quantum; Z |11> };
}
