//! Two dice. A distribution is a sum of numerals, and λlin adds up the ways to each total.

use lam::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let faces = 1..=6;
    let die = lam! { <Exact> #(#faces)+* / 6 };

    let totals = Lin.eval(&lam! { <Exact> use church; add #die #die })?;
    println!("total  chance");
    for total in 2..=12i32 {
        let (chance, ways) = (totals.amplitude(&lam! { <Exact> #total }), 6 - (total - 7).abs());
        println!("{total:5}  {chance:6} {}", "███".repeat(ways as usize));
        assert_eq!(chance, format!("{ways}/36").parse()?);
    }

    // An argument is thrown once in λlin, and at each use in λalg.
    let is_double = lam! { <Exact> use church; (λthrow. equal throw throw) #die };
    let yes = lam! { <Exact> |1> };
    let [by_value, by_name] =
        [Lin.eval(&is_double)?, Alg.eval(&is_double)?].map(|r| r.amplitude(&yes));
    println!("\nA throw equals itself with chance {by_value} in λlin, and {by_name} in λalg.");
    assert_eq!([by_value, by_name], ["1".parse()?, "1/6".parse()?]);
    Ok(())
}
