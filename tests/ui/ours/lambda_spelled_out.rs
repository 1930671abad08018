fn main() {
    let _ = lam::lam! { lambda x. x };
}
