fn main() {
    let _ = lam::lam! { (if b then x) };
}
