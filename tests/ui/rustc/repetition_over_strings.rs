use lam::prelude::*;

fn main() {
    let names = ["x", "y"];
    let _ = lam! { #(#names)+* };
}
