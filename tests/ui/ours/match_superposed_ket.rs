fn main() {
    let _ = lam::lam! { match b { |+> => y } };
}
