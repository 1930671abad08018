fn main() {
    let _ = lam::lam! { 2n * x };
}
