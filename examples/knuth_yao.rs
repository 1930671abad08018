//! A fair die from a fair coin (Knuth and Yao, 1976). Some tosses lead back to an earlier state, so
//! no number of them is always enough. The sum of the loop is exact all the same.

use lam::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let die = lam! { <Exact>
        coin = |0> / 2 + |1> / 2;
        rec low = if coin then (if coin then low else 1n) else (if coin then 2n else 3n);
        rec high = if coin then (if coin then 4n else 5n) else (if coin then 6n else high);
        if coin then low else high
    };
    let chances = Lin.with_limits(Limits::new()).sum(&die)?.result.distribution::<u32>()?;

    println!("face  chance");
    for (face, chance) in &chances {
        println!("{face:4}  {chance}");
    }
    let sixth: Exact = "1/6".parse()?;
    assert_eq!(chances, (1..=6).map(|face| (face, sixth.clone())).collect());
    Ok(())
}
