fn main() {
    let _ = lam::lam! { x / (1 - 1) };
}
