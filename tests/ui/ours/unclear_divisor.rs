fn main() {
    let _ = lam::lam! { 1/2(1 + i) * x };
}
