#[derive(lam::Decode)]
enum Never {}

fn main() {}
