fn main() {
    let t = lam::lam! { y };
    let _ = lam::lam! { use quantum; RY(#t) };
}
