use lam::prelude::*;

fn main() {
    let _ = lam! { \x. x };
}
