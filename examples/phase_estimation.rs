//! Phase estimation, written as one library, `phase_estimation.lam`, and used from Rust.

use std::f64::consts::PI;

use lam::prelude::*;
use lam::quantum::State;

const DIGITS: usize = 4;

/// The closed form: the chance of reading a value that is `error` turns off.
fn expected(error: f64) -> f64 {
    let size = f64::from(1 << DIGITS);
    if error == 0.0 {
        1.0
    } else {
        ((PI * size * error).sin() / (size * (PI * error).sin())).powi(2)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for phase in [5.0 / 16.0, 0.7] {
        let state = State::of(&lam! {
            use "examples/phase_estimation.lam";
            estimate #DIGITS P(2 * pi * #phase) |1>
        })?;

        println!("A phase of {phase} turns is read as");
        for reading in 0..1 << DIGITS {
            let estimate = f64::from(reading) / f64::from(1 << DIGITS);
            let chance = state.amplitude(&format!("{reading:0DIGITS$b}1"))?.norm_sqr();
            assert!((chance - expected(phase - estimate)).abs() < 1e-9);
            if chance > 0.005 {
                println!(
                    "{estimate:8.4}  {chance:.3} {}",
                    "█".repeat((40.0 * chance).round() as usize)
                );
            }
        }
    }
    Ok(())
}
