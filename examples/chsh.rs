//! The CHSH inequality. Any local theory keeps a sum of four correlations within ±2. A Bell pair
//! reaches 2√2, exactly.

use lam::prelude::*;
use lam::quantum::State;

/// `⟨A₀B₀⟩ + ⟨A₀B₁⟩ + ⟨A₁B₀⟩ - ⟨A₁B₁⟩`, where Alice measures the first qubit and Bob the second.
fn chsh(state: &State<Exact>) -> Result<Exact, Box<dyn std::error::Error>> {
    let alice = [lam! { <Exact> use quantum; Z }, lam! { <Exact> use quantum; X }];
    let bob = [
        lam! { <Exact> use quantum; (Z + X) / sqrt(2) },
        lam! { <Exact> use quantum; (Z - X) / sqrt(2) },
    ];
    let mut sum = Exact::from(0);
    for (a, b, sign) in [(0, 0, 1), (0, 1, 1), (1, 0, 1), (1, 1, -1)] {
        let both = lam! { <Exact> use quantum; λr. head #(alice[a]) (skip #(bob[b]) r) };
        let correlation = state.expectation(&both)?;
        println!("  ⟨A{a} B{b}⟩ = {correlation}");
        sum += Exact::from(sign) * correlation;
    }
    println!("  sum = {sum}, with {:.0} bit of entanglement", state.entanglement_entropy(&[0])?);
    Ok(sum)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("A Bell pair");
    let bell = State::of(&lam! { <Exact> (|00> + |11>) / sqrt(2) })?;
    assert_eq!(chsh(&bell)?, "2 * sqrt(2)".parse()?);

    println!("Two separate qubits");
    assert_eq!(chsh(&State::of(&lam! { <Exact> |00> })?)?, "sqrt(2)".parse()?);
    Ok(())
}
