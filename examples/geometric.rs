//! Toss a coin until it shows heads, and count the tails. The result is an infinite sum, so it is
//! evaluated for some rounds, and the rest stays a term.

use lam::prelude::*;

const ROUNDS: u32 = 8;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tails = lam! { <Exact>
        use church;
        heads = 1/3;
        rec toss = λn. heads * n + (1 - heads) * toss (succ n);
        toss 0n
    };
    let evaluator = Lin.with_limits(Limits::new());
    let partial = evaluator.eval_partially(&tails, ROUNDS as usize)?;
    let chances = partial.finished.distribution::<u32>()?;
    let closed_form = |tails| format!("{}/{}", 2u32.pow(tails), 3u32.pow(tails + 1)).parse();

    println!("tails  chance");
    for tails in 0..ROUNDS {
        println!("{tails:5}  {}", chances[&tails]);
        assert_eq!(chances[&tails], closed_form(tails)?);
    }

    // Nothing is lost: the rest goes on from there.
    let next = evaluator.eval_partially(&partial.rest, 1)?.finished.distribution::<u32>()?;
    assert_eq!(next, [(ROUNDS, closed_form(ROUNDS)?)].into());
    Ok(())
}
