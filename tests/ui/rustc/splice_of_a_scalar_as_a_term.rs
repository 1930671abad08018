use lam::prelude::*;

fn main() {
    let weight = 0.5;
    let _ = lam! { f #weight };
}
