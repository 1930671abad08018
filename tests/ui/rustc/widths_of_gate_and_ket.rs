use lam::prelude::*;

fn main() {
    let gate = lam! { use quantum; CNOT : Unitary<2> };
    let _ = gate.apply(&lam! { |000> : Ket<3> });
}
