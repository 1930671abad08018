fn main() {
    let _ = lam::lam! { data Coin = Heads | Tails; match c { Heads => y, |0> => z } };
}
