fn main() {
    let _ = lam::lam! { λin. x };
}
