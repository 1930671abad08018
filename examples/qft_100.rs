//! The Fourier transform on 100 qubits. Its result has 2¹⁰⁰ summands, which no list could hold.

use std::f64::consts::{PI, TAU};

use lam::prelude::*;
use lam::quantum::{Circuit, Matrix, State, ket};

const QUBITS: usize = 100;
const INPUT: u128 = 0x9_e377_9b97_f4a7_c15f_39cc_0605;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut qft = Circuit::new(QUBITS);
    for target in 0..QUBITS {
        qft.h(target);
        for control in target + 1..QUBITS {
            qft.controlled(
                &[control],
                &Matrix::phase(PI / 2f64.powi((control - target) as i32)),
                &[target],
            );
        }
    }
    let state = State::of(&lam! { #qft #(ket(&format!("{INPUT:0QUBITS$b}"))?) })?;
    println!("{} summands\n\n{:>22}  amplitude · 2⁵⁰", state.evaluation().count(), "k");
    assert_eq!(state.evaluation().count().to_u128(), Some(1 << QUBITS));

    for k in [0u128, 1, 2, 12_345, 1 << 70] {
        // Without the final swaps, the bits come out in reverse.
        let bits: String = format!("{k:0QUBITS$b}").chars().rev().collect();
        let phase = state.amplitude(&bits)? * 2f64.powi(50);
        println!("{k:22}  {phase:.6}");
        let turns = (INPUT.wrapping_mul(k) % (1 << QUBITS)) as f64 / 2f64.powi(QUBITS as i32);
        assert!((phase - Complex64::cis(TAU * turns)).norm() < 1e-9);
    }
    Ok(())
}
