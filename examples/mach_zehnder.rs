//! One photon in a Mach–Zehnder interferometer, with an unknown phase factor `p` in one arm.

use std::f64::consts::TAU;

use lam::prelude::*;
use lam::quantum::State;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let photon = Lin.eval(&lam! { <Symbolic>
        use quantum;
        splitter = λarm. (arm + i * X arm) / sqrt(2);
        shifter = λarm. match arm { |0> => |0>, |1> => p * |1> };
        splitter (shifter (splitter |0>))
    })?;
    println!("{}\n", State::try_from(photon.clone())?);
    assert_eq!(photon, Lin.eval(&lam! { <Symbolic> (1 - p)/2|0> + (i + i * p)/2|1> })?);

    println!("phase  chance at detector 1");
    for twelfths in 0..=12 {
        let angle = TAU * f64::from(twelfths) / 12.0;
        let state = State::try_from(photon.instantiate(&[("p", Complex64::cis(angle))])?)?;
        let chance = state.outcome("1")?.probability;
        println!(
            "{:4.0}°  {chance:.3} {}",
            angle.to_degrees(),
            "█".repeat((40.0 * chance).round() as usize)
        );
        assert!((chance - (angle / 2.0).cos().powi(2)).abs() < 1e-12);
    }
    Ok(())
}
