fn main() {
    let _ = lam::lam! { λx. #[x] 2 };
}
