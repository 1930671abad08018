fn main() {
    let _ = lam::lam! { use "../../../tmp/lossy.lam"; reset };
}
