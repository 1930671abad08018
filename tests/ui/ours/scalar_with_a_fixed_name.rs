fn main() {
    let _ = lam::lam! { pi = 3; y };
}
