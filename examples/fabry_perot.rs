//! A Fabry–Pérot cavity. Light bounces between two mirrors, and a little leaves at each bounce. The
//! amplitudes of all those paths add up to Airy's formula: at resonance everything goes through,
//! though each mirror alone reflects 64% of it.

use std::f64::consts::PI;

use lam::Decode;
use lam::prelude::*;

#[derive(Decode, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Front,
    Back,
}

const REFLECTED: f64 = 0.8;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (r, t) = (REFLECTED, (1.0 - REFLECTED.powi(2)).sqrt());
    println!("phase  transmitted");
    for phase in (0..=8).map(|step| f64::from(step) * PI / 8.0) {
        let crossing = Complex64::cis(phase);
        let cavity = lam! {
            data Side = Front | Back;
            other = λside. match side { Front => Back, Back => Front };
            rec towards = λside. #crossing * (#t * side + #r * towards (other side));
            #t * towards Back - #r * Front
        };
        let amplitudes =
            Lin.with_limits(Limits::new()).sum(&cavity)?.result.distribution::<Side>()?;
        let intensity = |side| amplitudes.get(&side).map_or(0.0, Complex64::norm_sqr);
        println!("{phase:5.2}  {:.4}", intensity(Side::Back));

        let finesse = (2.0 * r / (1.0 - r * r)).powi(2);
        assert!(
            (intensity(Side::Back) - 1.0 / (1.0 + finesse * phase.sin().powi(2))).abs() < 1e-12
        );
        assert!((intensity(Side::Front) + intensity(Side::Back) - 1.0).abs() < 1e-12);
    }
    Ok(())
}
