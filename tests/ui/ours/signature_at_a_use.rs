fn main() {
    let _ = lam::lam! { g(a) : Unitary<1> = λb. if b then a * |1> else |0>; g(2) };
}
