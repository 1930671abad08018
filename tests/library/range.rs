//! Float weights that are far apart, or near the ends of their range.

use lam::EvalError;
use lam::prelude::*;

use crate::{parse, term};

#[track_caller]
fn assert_weights(program: &str, expected: &[(&str, f64)]) {
    let result = Lin.eval(&term(program)).unwrap();
    for (summand, weight) in expected {
        assert!((result.amplitude(&term(summand)) / weight - 1.0).norm() < 1e-9, "{summand}");
    }
}

/// A recursion on two bits, `depth` levels deep, in which `m` is the depth that is left.
fn recursion(depth: usize, end: &str, step: &str, first: &str) -> String {
    let count = (0..depth).fold(r"(\z s. z z)".into(), |inner, _| format!(r"(\z s. s {inner})"));
    let go = format!(r"rec go = \n a b. n (\_. {end}) (\m. {step});");
    format!(r"not = \b. b |0> |1>; {go} go {count} ({first}) (|0> + 2.|1>)")
}

#[test]
fn a_small_weight_is_not_lost_beside_large_ones() {
    assert_weights(
        "let a = 1e200 * |0> + |1>; b = 1e200 * |0> + |1> in
         if a then (if b then y else z) else (if b then w else 0)",
        &[("y", 1.0), ("z", 1e200), ("w", 1e200)],
    );
}

#[test]
fn a_recursion_keeps_coefficients_that_are_far_apart() {
    let step = "if (if b then b else go m b a) then not (go m (b a b) a) else |1>";
    assert_weights(
        &recursion(9, "b + 1e12 * a", step, "|0> + 2.|1>"),
        &[("|0>", 4_000_000_000_004.0), ("|1>", 3.000_000_000_048e192)],
    );
}

#[test]
fn weights_that_underflow_do_not_disturb_large_ones() {
    assert_weights(
        r"use church; is_even (200n (\x. 0.001 * x + 2 * succ x) 0n)",
        &[("|1>", (2.001f64.powi(200) + 1.999f64.powi(200)) / 2.0)],
    );
}

#[test]
fn a_weight_that_is_lost_beside_an_overflow_is_an_error() {
    let step = "if go m (b a |1>) (not a) then |1> else go m |0> (b + 1e100 * |0>)";
    let program = recursion(5, "not b", step, "|0> + 1e100 * |1>");
    assert_eq!(Lin.eval(&term(&program)), Err(EvalError::NotFinite));
    let exact = Lin.eval(&parse::<Exact>(&program)).unwrap();
    assert_eq!(exact.amplitude(&parse("|0>")).to_complex(), Some(2.0.into()));
}
