#[derive(lam::Decode)]
enum Answer {
    Unknown,
    Text(String),
}

fn main() {}
