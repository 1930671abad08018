fn main() {
    let _ = lam::lam! { <lam::Symbolic> p * |0> : Ket<1> };
}
