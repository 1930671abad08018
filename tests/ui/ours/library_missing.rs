fn main() {
    let _ = lam::lam! { use "missing.lam"; x };
}
