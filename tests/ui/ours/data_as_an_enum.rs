fn main() {
    let _ = lam::lam! { enum Coin { Heads, Tails }; Heads };
}
