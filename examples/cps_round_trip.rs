//! The paper's two CPS examples: translate `copy (y + z)`, run it in the other calculus, and
//! invert.

use std::error::Error;

use lam::prelude::*;

fn round_trip(source: impl Calculus, term: &Term) -> Result<Term, Box<dyn Error>> {
    let program = source.cps(term);
    assert_eq!(program.inverse(), *term);
    let result = program.eval()?;
    println!("  source      {term}");
    println!("  translated  {program}");
    println!("  run         {result}");
    println!("  inverted    {}", result.inverse());
    Ok(result.inverse())
}

fn main() -> Result<(), Box<dyn Error>> {
    let term = lam! { (λx. <x, x>) (y + z) };

    println!("λlin, simulated in λalg: still no cloning");
    assert_eq!(round_trip(Lin, &term)?, lam! { <y, y> + <z, z> });

    println!("λalg, simulated in λlin: what is cloned is a program that prepares the state");
    assert_eq!(round_trip(Alg, &term)?, lam! { <y + z, y + z> });
    Ok(())
}
