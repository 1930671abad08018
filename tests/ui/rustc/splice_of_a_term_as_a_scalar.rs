use lam::prelude::*;

fn main() {
    let t = lam! { x };
    let _ = lam! { #t * y };
}
