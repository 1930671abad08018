fn main() {
    let _ = lam::lam! { <Symbolic> x / a };
}
