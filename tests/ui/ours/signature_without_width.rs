fn main() {
    let _ = lam::lam! { |0> : Ket };
}
