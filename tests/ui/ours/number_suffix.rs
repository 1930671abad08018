fn main() {
    let _ = lam::lam! { 2f64 * x };
}
