fn main() {
    let _ = lam::lam! { |x, y x + y };
}
