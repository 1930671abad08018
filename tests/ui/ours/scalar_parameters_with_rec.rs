fn main() {
    let _ = lam::lam! { rec f(p) = p * f(p); y };
}
