fn main() {
    let _ = lam::lam! { let q : Ket<1> = |0> in q };
}
