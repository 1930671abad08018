//! Texts that version 0.1.0 read, and what it wrote for them. Those files must never be edited.

use lam::prelude::*;

use crate::term;

macro_rules! released {
    ($name:literal) => {
        term(include_str!(concat!("../released/", $name, ".lam")))
    };
}

/// A `.core.lam` file is the same term as that version printed it without derived forms.
#[test]
fn they_are_the_terms_that_they_were() {
    assert_eq!(released!("names"), released!("names.core"));
    assert_eq!(released!("gates"), released!("gates.core"));
    assert_eq!(released!("applications"), released!("applications.core"));
    assert_eq!(released!("gates.result"), released!("gates.ascii"));
}

/// `circuit.lam` is from `lam qasm --emit`.
#[test]
fn they_have_the_results_that_they_had() {
    let programs = [
        (released!("gates"), released!("gates.result")),
        (released!("circuit"), released!("circuit.result")),
    ];
    for (program, result) in programs {
        assert!(Lin.eval(&program).unwrap().approx_eq(&Lin.eval(&result).unwrap(), 1e-12));
    }
}
