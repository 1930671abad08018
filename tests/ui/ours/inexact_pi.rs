fn main() {
    let _ = lam::lam! { <Exact> pi * x };
}
