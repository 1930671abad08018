fn main() {
    let _ = lam::lam! { data Trit = A | B | C; match t { A | B => y, C => z } };
}
