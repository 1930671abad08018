fn main() {
    let _ = lam::lam! { λa. a * x };
}
