use lam::prelude::*;

fn main() {
    let t = lam! { <Exact> x };
    let _ = lam! { y + #t };
}
