#[derive(lam::Encode)]
enum Coin {
    #[lam(ring = f64)]
    Heads,
    Tails,
}

fn main() {}
