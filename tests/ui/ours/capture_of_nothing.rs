fn main() {
    let _ = lam::lam! { λx. #[y] body };
}
