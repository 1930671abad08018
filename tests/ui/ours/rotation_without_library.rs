fn main() {
    let _ = lam::lam! { RY(0.3) |0> };
}
