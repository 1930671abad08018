fn main() {
    let _ = lam::lam! { data List a = Nil; y };
}
