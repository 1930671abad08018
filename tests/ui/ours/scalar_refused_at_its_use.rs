fn main() {
    let _ = lam::lam! { inverse(p) = y / p; inverse(0) };
}
