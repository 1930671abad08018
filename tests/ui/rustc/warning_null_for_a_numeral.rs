#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { use church; is_zero 0 };
}
