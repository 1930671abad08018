use lam::prelude::*;

fn main() {
    let by_value = Lin.cps(&lam! { x });
    let _ = Computation::<Alg>::inverse(&by_value);
}
