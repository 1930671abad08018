fn main() {
    let _ = lam::lam! { f = g, g = f; f };
}
