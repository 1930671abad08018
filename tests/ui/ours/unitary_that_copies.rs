fn main() {
    let _ = lam::lam! { λb. <b, b> : Unitary<1> };
}
