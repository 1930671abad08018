use lam::prelude::*;

fn main() {
    let name = "x";
    let _ = lam! { λy. f #name y };
}
