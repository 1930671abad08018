fn main() {
    let _ = lam::lam! { let a = b c };
}
