fn main() {
    let _ = lam::lam! { match r { <x, x> => x } };
}
