use lam::prelude::*;

fn main() {
    let _ = lam! { <Exact> #(0.1f64) * x };
}
