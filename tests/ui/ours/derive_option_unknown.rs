#[derive(lam::Decode)]
#[lam(scalar = f64)]
struct Unit;

fn main() {}
