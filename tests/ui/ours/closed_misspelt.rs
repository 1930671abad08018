fn main() {
    let _ = lam::lam! { closed; λfirst second. frist };
}
