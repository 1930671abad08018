//! Finds the smallest terms that refute the paper as printed, and checks that the corrections hold.

use lam::prelude::*;
use lam::theorems::{Checker, SmallTerms};

fn main() {
    let terms = SmallTerms::up_to(4).expect("4 is a small size");
    let printed = Checker::new().as_printed().check_all::<Complex64>(&terms, || {});
    for tally in printed.tallies() {
        if let Some(found) = &tally.counterexample {
            println!(
                "{} from {} fails on {}\n  {}",
                tally.claim, tally.from, found.term, found.reason
            );
        }
    }
    assert!(printed.is_refuted());

    // The smallest counterexample to completeness by value has five nodes.
    let stuck = lam! { 0 (y z) };
    let (source, target) =
        (Lin.eval(&stuck).expect("it is normal"), Lin.cps(&stuck).eval().expect("it ends"));
    println!(
        "completeness from lin fails on {stuck}\n  it stays `{source}`, but its translation reduces to `{target}`"
    );
    assert!(source.is_stuck() && target.inverse() == Term::zero());

    let corrected = Checker::new().check_all::<Complex64>(&terms, || {});
    assert!(corrected.tallies().iter().all(|tally| tally.held == terms.count()));
    assert!(!Checker::new().check(&stuck).is_refuted());
    println!(
        "\nWith the corrections, every claim holds on that term and on all {} of up to 4 nodes.",
        terms.count()
    );
}
