use lam::prelude::*;

fn main() {
    let _: Term<Exact> = Term::sum(lam! { <Exact> x }, lam! { y });
}
