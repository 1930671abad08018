fn main() {
    let _ = lam::lam! { h = 1/sqrt(2); h x };
}
