#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { (λx.xx) y };
}
