use lam::prelude::*;

fn main() {
    let terms = vec![lam! { x }];
    let _ = lam! { f #terms };
}
