fn main() {
    let _ = lam::lam! { rec f = ; f };
}
