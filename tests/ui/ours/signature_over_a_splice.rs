fn main() {
    let _ = lam::lam! { #gate : Unitary<1> };
}
