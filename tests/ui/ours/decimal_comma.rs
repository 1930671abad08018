fn main() {
    let _ = lam::lam! { 0,5 * x };
}
