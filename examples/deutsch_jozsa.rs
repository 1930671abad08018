//! One call of an oracle tells a constant function from a balanced one.

use lam::prelude::*;
use lam::quantum::{State, oracle};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let functions: [fn(u64) -> bool; 3] = [|_| true, |x| x % 2 == 1, |x| [0, 1, 2, 7].contains(&x)];
    for (f, (name, is_constant)) in functions.into_iter().zip([
        ("true", true),
        ("x is odd", false),
        ("x is 0, 1, 2 or 7", false),
    ]) {
        let state = State::of(&lam! { <Exact>
            use quantum;
            each 4n H (#(oracle(3, f)?) (each 4n H |0001>))
        })?;
        let chance_of_zeros = state.marginal(&[0, 1, 2])?.get("000").copied().unwrap_or(0.0);
        let verdict = if chance_of_zeros == 1.0 { "constant" } else { "balanced" };
        println!("f(x) = {name}: {verdict}\n{}", state.table(8)?);
        assert_eq!(chance_of_zeros, f64::from(is_constant));
    }
    Ok(())
}
