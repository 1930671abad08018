fn main() {
    let _ = lam::lam! { 2.5n };
}
