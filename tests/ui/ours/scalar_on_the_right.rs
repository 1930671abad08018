fn main() {
    let _ = lam::lam! { x * 2 };
}
