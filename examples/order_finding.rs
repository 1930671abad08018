//! The quantum part of factoring 15: the Fourier transform finds that 7 has order 4.

use std::f64::consts::PI;

use lam::prelude::*;
use lam::quantum::{Circuit, Matrix, State};

/// The inverse Fourier transform on the first four of eight qubits.
fn inverse_qft() -> Circuit {
    let mut circuit = Circuit::new(8);
    for target in 0..4 {
        circuit.h(target);
        for control in target + 1..4 {
            circuit.controlled(
                &[control],
                &Matrix::phase(-PI / f64::from(1 << (control - target))),
                &[target],
            );
        }
    }
    circuit.swap(0, 3).swap(1, 2);
    circuit
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let state = State::of(&lam! {
        use quantum;
        // 7 = -8 modulo 15: rotate the bits right, and flip them.
        by7 = λr. let <a, b, c, d> = r in X d ^ X a ^ X b ^ X c;
        power = λa b c d. a (8n by7) I (b (4n by7) I (c (2n by7) I (d by7 I |0001>)));
        #(inverse_qft()) (let <a, b, c, d> = |++++> in a ^ b ^ c ^ d ^ power a b c d)
    })?;

    let peaks = state.marginal(&[0, 1, 2, 3])?;
    for (bits, chance) in &peaks {
        println!(
            "{:2}/16  {chance:.2} {}",
            u8::from_str_radix(bits, 2)?,
            "█".repeat((40.0 * chance).round() as usize)
        );
    }
    assert!(peaks.keys().eq(["0000", "0100", "1000", "1100"]));
    assert!(peaks.values().all(|chance| (chance - 0.25).abs() < 1e-12));
    println!("Multiples of 1/4: the order is 4, and gcd(7² ± 1, 15) gives 5 and 3.");
    Ok(())
}
