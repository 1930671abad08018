fn main() {
    let _ = lam::lam! { data Coin = Heads | Heads; y };
}
