fn main() {
    let _ = lam::lam! { 2^3 * x };
}
