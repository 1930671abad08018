fn main() {
    let _ = lam::lam! { use magic; x };
}
