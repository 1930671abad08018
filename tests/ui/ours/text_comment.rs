fn main() {
    let _ = lam::lam! { x -- the identity };
}
