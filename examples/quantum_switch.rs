//! A superposition of two programs: `f` then `g`, and `g` then `f`. With one use of each gate in
//! each order, it tells whether they commute or anticommute.

use lam::prelude::*;
use lam::quantum::{Gate, State};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let switch = lam! { <Exact> λf g. ((λq. |0> ^ g (f q)) + (λq. |1> ^ f (g q))) / sqrt(2) };
    let paulis = [Gate::I, Gate::X, Gate::Y, Gate::Z];

    println!("The first qubit is 1 just when the gates anticommute.\n\n   I  X  Y  Z");
    for f in paulis {
        print!("{f:?}");
        for g in paulis {
            let state = State::of(&lam! { <Exact> use quantum; head H (#switch #f #g |+>) })?;
            let outcomes: Vec<String> = state.marginal(&[0])?.into_keys().collect();
            print!("  {}", outcomes.concat());
            let commute = f == g || f == Gate::I || g == Gate::I;
            assert_eq!(outcomes, [if commute { "0" } else { "1" }]);
        }
        println!();
    }
    Ok(())
}
