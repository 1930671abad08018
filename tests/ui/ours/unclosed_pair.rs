fn main() {
    let _ = lam::lam! { <a, b };
}
