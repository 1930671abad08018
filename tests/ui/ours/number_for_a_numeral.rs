fn main() {
    let _ = lam::lam! { use church; succ 2 };
}
