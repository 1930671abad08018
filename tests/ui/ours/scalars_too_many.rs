fn main() {
    let _ = lam::lam! { flip(p) = p * y; flip(1, 2) };
}
