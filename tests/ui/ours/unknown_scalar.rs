fn main() {
    let _ = lam::lam! { alpha.x };
}
