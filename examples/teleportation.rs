//! Teleports `α|0⟩ + β|1⟩` with α and β unknown, which proves it for every qubit at once.

use lam::prelude::*;
use lam::quantum::State;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let message = lam!(<Symbolic> "α.|0⟩ + β.|1⟩");
    let sent = lam! { <Symbolic>
        use quantum;
        shared = CNOT (H |0> ^ |0>);
        head H (control (head X) (#message ^ shared))
    };
    let received = lam! { <Symbolic>
        use quantum;
        correction = λseen. match seen { |00> => I, |01> => X, |10> => Z, |11> => λq. Z (X q) };
        let <a, b, q> = #sent in a ^ b ^ correction <a, b> q
    };

    println!("Alice sees  Bob has, before and after his correction");
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        let seen = |term| State::of(term)?.project(0, a)?.project(1, b);
        let bobs = |term| seen(term)?.apply(&lam! { <Symbolic> λr. let <a, b, q> = r in 2.q });
        println!(
            "{}{}          {:22}{}",
            u8::from(a),
            u8::from(b),
            bobs(&sent)?.to_string(),
            bobs(&received)?
        );
    }
    assert_eq!(Lin.eval(&received)?, Lin.eval(&lam! { <Symbolic> |+> ^ |+> ^ #message })?);
    Ok(())
}
