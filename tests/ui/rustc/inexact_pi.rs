fn main() {
    let _ = lam::lam! { <lam::Exact> pi * x };
}
