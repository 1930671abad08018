fn main() {
    let _ = lam::lam! { cos(theta) * |0> };
}
