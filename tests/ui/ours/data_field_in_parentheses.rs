fn main() {
    let _ = lam::lam! { data Maybe = Just(x); y };
}
