//! Listings and DOT.

use lam::prelude::*;
use lam::render::{Format, Listing, ListingError, dot};
use lam::rewrite::{Graph, System};
use lam::syntax::Printer;
use lam::{Charset, EvalError};

use crate::{OMEGA, fuel, term};

fn written(listing: &Listing, format: Format) -> (String, Result<(), ListingError>) {
    let mut bytes = Vec::new();
    let result = listing.write(&mut bytes, format, &Printer::new(Charset::Unicode));
    (String::from_utf8(bytes).unwrap(), result)
}

#[test]
fn bookkeeping_is_folded_unless_asked_for() {
    let listing = Listing::new(System::Lin, &term("(λx. x + z) y - y"));
    let folded = "beta-v       «(λx. x + z) y» - y\n             (3 bookkeeping steps)\nfactor-left  z + «(-y + y)»\n";
    assert!(
        written(&listing, Format::Text).0.starts_with(folded),
        "{}",
        written(&listing, Format::Text).0
    );
    let steps = Lin.trace(&term("(λx. x + z) y - y")).count();
    assert_eq!(written(&listing.with_bookkeeping(true), Format::Text).0.lines().count(), steps + 1);
}

#[test]
fn a_cps_listing_marks_administrative_steps() {
    let (json, _) =
        written(&Listing::new(System::Alg, &term("(λx. x) y")).with_cps(true), Format::Json);
    let marks: Vec<bool> =
        json.lines().map(|row| row.contains(r#""administrative":true"#)).collect();
    assert_eq!(marks, [true, true, true, false, false]);
    assert!(
        json.contains(
            r#""source":"(\\x. x) y","source_steps":[{"rule":"beta-n","position":"root"}]"#
        )
    );
}

#[test]
fn a_listing_that_is_cut_off_is_still_a_document() {
    let (latex, result) =
        written(&Listing::new(System::Lin, &term(OMEGA)).with_limits(fuel(3)), Format::Latex);
    assert!(matches!(result, Err(ListingError::Stopped(EvalError::Fuel(3)))));
    assert!(
        latex.matches("beta-v").count() == 3
            && latex.ends_with("\\step{cut off}{\\cdots}\n\\end{document}\n")
    );
}

#[test]
fn names_stay_text() {
    let hostile = Term::app(Term::var("\\input{x}%$\"&amp;"), Term::var("α_é中"));
    let (latex, _) = written(&Listing::new(System::Lin, &hostile), Format::Latex);
    let row = latex.lines().nth_back(1).unwrap();
    assert!(
        !row.contains("\\input") && !row.contains(['%', '$', '&', '_']) && row.is_ascii(),
        "{row}"
    );
    let dot =
        dot(&Graph::explore(System::Lin, &hostile, 5), &Printer::new(Charset::Unicode)).unwrap();
    assert!(dot.contains(r#"[label="`\\u{5c}input{x}%$\"&amp;amp;` α_é中""#), "{dot}");
}
