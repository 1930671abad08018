fn main() {
    let _ = lam::lam! { match b { |0> => y _ => z } };
}
