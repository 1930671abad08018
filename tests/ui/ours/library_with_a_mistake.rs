fn main() {
    let _ = lam::lam! { use "../../../tmp/broken.lam"; id };
}
