fn main() {
    let _ = lam::lam! { f <a> };
}
