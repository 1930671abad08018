fn main() {
    let _ = lam::lam! { use "../../../tmp/cycle.lam"; x };
}
