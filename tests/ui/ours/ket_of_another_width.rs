fn main() {
    let _ = lam::lam! { |01> : Ket<3> };
}
