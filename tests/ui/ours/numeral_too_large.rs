fn main() {
    let _ = lam::lam! { 1000000n };
}
