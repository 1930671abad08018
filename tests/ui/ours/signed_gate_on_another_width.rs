fn main() {
    let _ = lam::lam! { use quantum; g : Unitary<2> = CNOT; g |0> };
}
