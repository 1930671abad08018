use lam::prelude::*;

fn main() {
    let term = lam! { x };
    let _ = lam! { #(#term)+* };
}
