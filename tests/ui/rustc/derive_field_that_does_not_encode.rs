#[derive(lam::Encode)]
enum Answer {
    Unknown,
    Text(String),
}

fn main() {}
