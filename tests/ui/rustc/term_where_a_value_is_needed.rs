use lam::prelude::*;

fn main() {
    let _ = Lin.psi(&lam! { f x });
}
