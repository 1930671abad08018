fn main() {
    let _ = lam::lam! { let p = 0.5 in p * y };
}
