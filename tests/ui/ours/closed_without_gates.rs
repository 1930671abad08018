fn main() {
    let _ = lam::lam! { closed; H |0> };
}
