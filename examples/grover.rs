//! Grover's search among 64 items. After k rounds it succeeds with chance sin²((2k + 1)θ).

use lam::prelude::*;
use lam::quantum::{State, phase_oracle};

const QUBITS: usize = 6;
const MARKED: u64 = 0b101101;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hadamards = lam! { use quantum; each #QUBITS H };
    let (mark, reflect) =
        (phase_oracle(QUBITS, |x| x == MARKED)?, phase_oracle(QUBITS, |x| x != 0)?);
    let round = lam! { λr. #hadamards (#reflect (#hadamards (#mark r))) };

    let mut state = State::of(&lam! { #hadamards #([false; QUBITS]) })?;
    let theta = 0.5f64.powi(QUBITS as i32).sqrt().asin();
    println!("rounds  chance of success");
    for k in 0..=12 {
        let chance = state.outcome(&format!("{MARKED:0QUBITS$b}"))?.probability;
        println!("{k:6}  {chance:.3} {}", "█".repeat((40.0 * chance).round() as usize));
        assert!((chance - (f64::from(2 * k + 1) * theta).sin().powi(2)).abs() < 1e-9);
        state = state.apply(&round)?;
    }
    Ok(())
}
