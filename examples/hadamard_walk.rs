//! A quantum walk on a line. The position is no register of qubits, but a numeral in superposition.

use lam::prelude::*;

const STEPS: i32 = 24;

/// The closed form: a sum over the number of runs of moves to the right.
fn expected(coin: bool, rights: i32) -> f64 {
    let choose =
        |n: i32, k: i32| (0..k).map(|j| f64::from(n - j) / f64::from(j + 1)).product::<f64>();
    let paths =
        |runs| choose(rights - 1, runs - 1) * choose(STEPS - rights, runs - i32::from(coin));
    let signed: f64 = (1..=rights).map(|runs| (-1f64).powi(rights - runs) * paths(runs)).sum();
    (signed + f64::from(rights == 0 && !coin)) / 2f64.sqrt().powi(STEPS)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let walker = Lin.eval(&lam! {
        use quantum;
        use church;
        step = λstate. let <old, n> = state; coin = H old in coin ^ if coin then succ n else n;
        #STEPS step <|0>, 0n>
    })?;

    for rights in 0..=STEPS {
        let mut chance = 0.0;
        for coin in [false, true] {
            let amplitude = walker.amplitude(&lam! { <#coin, #rights> });
            assert!((amplitude - expected(coin, rights)).norm() < 1e-9);
            chance += amplitude.norm_sqr();
        }
        println!(
            "{:3}  {chance:.3} {}",
            2 * rights - STEPS,
            "█".repeat((150.0 * chance).round() as usize)
        );
    }
    Ok(())
}
