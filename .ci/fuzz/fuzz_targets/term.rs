//! Any text is refused with a place, or is a term that prints back and evaluates without a panic.
#![no_main]

use lam_core::syntax::Printer;
use lam_core::{Calculus, Charset, Complex64, Limits, Lin, Scalar, Symbolic, Term};

fn check<S: Scalar>(text: &str) {
    let term: Term<S> = match text.parse() {
        Ok(term) => term,
        Err(error) => return assert!(text.get(error.span()).is_some()),
    };
    if term.size() < 10_000 {
        for (charset, sugar) in [(Charset::Unicode, true), (Charset::Ascii, false)] {
            let printed = Printer::new(charset).with_sugar(sugar).print(&term).unwrap();
            assert_eq!(printed.parse().as_ref(), Ok(&term), "{printed}");
        }
        let _ = Lin.with_limits(Limits::new().with_fuel(5000)).eval(&term);
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check::<Complex64>(text);
    check::<Symbolic>(text);
});
