fn main() {
    let _ = lam::lam! { rec f = y, f = z; f };
}
