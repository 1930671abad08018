fn main() {
    let _ = lam::lam! { closed; succ 1n };
}
