fn main() {
    let _ = lam::lam! { <lam::Exact> |0> + |1> : Ket<1> };
}
