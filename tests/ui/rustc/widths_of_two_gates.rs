use lam::prelude::*;

fn main() {
    let gate = lam! { use quantum; CNOT : Unitary<2> };
    let _ = gate.then(&lam! { use quantum; H : Unitary<1> });
}
