#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { use quantum; H 0 };
}
