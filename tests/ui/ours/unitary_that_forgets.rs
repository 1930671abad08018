fn main() {
    let _ = lam::lam! { reset : Unitary<1> = λb. |0>; reset |1> };
}
