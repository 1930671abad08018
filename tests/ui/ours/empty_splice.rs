fn main() {
    let _ = lam::lam! { f # 2 };
}
