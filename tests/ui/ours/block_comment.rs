fn main() {
    let _ = lam::lam! { {- a note -} x };
}
