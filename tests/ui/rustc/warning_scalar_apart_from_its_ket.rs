#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { |0> - i |1> };
}
