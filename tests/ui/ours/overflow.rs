fn main() {
    let _ = lam::lam! { 1e999 * x };
}
