fn main() {
    let _ = lam::lam! { <Parity> |0> : Ket<1> };
}
