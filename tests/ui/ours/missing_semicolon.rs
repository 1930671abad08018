fn main() {
    let _ = lam::lam! { id = λx. x id y };
}
