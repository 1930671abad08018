fn main() {
    let _ = lam::lam! { <lam::Symbolic> x / a };
}
