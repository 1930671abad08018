//! The paper's `copy (y + z)`, step by step in both calculi.

use lam::prelude::*;
use lam::render::{Format, Listing};
use lam::rewrite::System;
use lam::syntax::Printer;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let term = lam! { copy = λx. <x, x>; copy (y + z) };
    let printer = Printer::new(lam::Charset::Unicode).with_sugar(true);

    println!("λalg passes the sum as it stands, and clones it:");
    Listing::new(System::Alg, &term).write(&mut std::io::stdout(), Format::Text, &printer)?;
    assert_eq!(Alg.eval(&term)?.to_term()?, lam! { <y + z, y + z> });

    println!("\nλlin distributes first, and copies only base values:");
    Listing::new(System::Lin, &term).write(&mut std::io::stdout(), Format::Text, &printer)?;
    assert_eq!(Lin.eval(&term)?.to_term()?, lam! { <y, y> + <z, z> });
    Ok(())
}
