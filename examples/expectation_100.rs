//! An expectation value on 100 entangled qubits: one layer of QAOA for the cuts of a ring with
//! chords. The state is never built. Only the gates near the two qubits that are asked about count.

use lam::prelude::*;
use lam::quantum::{Circuit, LazyState, Matrix, ket};

const QUBITS: usize = 100;
const GAMMA: f64 = 0.6;
const BETA: f64 = 0.4;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Each vertex has four neighbours, and there are no triangles.
    let edges = (0..QUBITS).flat_map(|a| [1, 37].map(|step| (a, (a + step) % QUBITS)));
    let mut qaoa = Circuit::new(QUBITS);
    for (a, b) in edges {
        qaoa.cnot(a, b).apply(&Matrix::phase(-GAMMA), &[b]).cnot(a, b);
    }
    for qubit in 0..QUBITS {
        qaoa.apply(&Matrix::rx(2.0 * BETA), &[qubit]);
    }
    let state = LazyState::of(&lam! { #qaoa #(ket(&"+".repeat(QUBITS))?) })?;

    let correlation = state.expectation(&Circuit::new(QUBITS).z(10).z(11).term()?)?.re;
    println!(
        "⟨Z₁₀ Z₁₁⟩ = {correlation:.6}, so that edge is cut with chance {:.6}",
        (1.0 - correlation) / 2.0
    );

    let closed_form = -(4.0 * BETA).sin() * GAMMA.sin() * GAMMA.cos().powi(3);
    assert!((correlation - closed_form).abs() < 1e-12);
    Ok(())
}
