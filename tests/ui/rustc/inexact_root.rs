fn main() {
    let _ = lam::lam! { <lam::Exact> sqrt(3) * x };
}
