#[derive(lam::Decode)]
#[lam(ring = f64, ring = lam::Exact)]
struct Unit;

fn main() {}
