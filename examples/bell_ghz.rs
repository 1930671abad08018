//! Entangled states, exactly. The GHZ program also runs in λalg, through CPS and back.

use lam::prelude::*;
use lam::quantum::State;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The compiler checks that this is a gate on two qubits, and that it gets a state of two.
    let entangle = lam! { <Exact> use quantum; λr. CNOT (par H I r) : Unitary<2> };
    let bell = entangle.apply(&lam! { <Exact> |00> : Ket<2> }).state()?;
    println!("Bell\n{}", bell.table(4)?);
    assert_eq!(bell, State::of(&lam! { <Exact> (|00> + |11>) / sqrt(2) })?);

    let program = lam! { <Exact> use quantum; skip CNOT (control (head X) (head H |000>)) };
    let ghz = State::of(&program)?;
    println!("GHZ\n{}", ghz.table(8)?);
    assert_eq!(ghz, State::of(&lam! { <Exact> (|000> + |111>) / sqrt(2) })?);

    let through_cps = State::of(&Lin.cps(&program).eval()?.inverse())?;
    println!("Through CPS and back: {through_cps}");
    assert_eq!(through_cps, ghz);
    Ok(())
}
