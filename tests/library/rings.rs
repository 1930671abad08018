//! `lam!` goes by what the type of its ring is, and never by how it is spelt.

use lam::quantum::Ket;
use lam::{Complex64, Scalar, Symbolic, Term, lam};

use crate::parse;

/// The integers modulo 3, in which 2² is 1.
#[derive(Clone, Debug, PartialEq)]
struct Three(u8);

impl Scalar for Three {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn plus(&self, other: &Self) -> Self {
        Self((self.0 + other.0) % 3)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0 % 3)
    }

    fn negated(&self) -> Self {
        Self((3 - self.0) % 3)
    }

    fn conjugate(&self) -> Option<Self> {
        Some(self.clone())
    }
}

impl std::fmt::Display for Three {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

#[test]
fn an_alias_gets_the_verdict_of_the_ring_that_it_stands_for() {
    type Exact = f64;
    type Q = lam::Exact;
    assert_eq!(lam! { <Exact> sqrt(3) * x }, parse::<f64>("sqrt(3) * x"));
    let thirds: Ket<1, f64> = lam! { <Exact> (|0> + sqrt(2) * |1>) / sqrt(3) : Ket<1> };
    assert!((thirds.state().unwrap().amplitude("0").unwrap().powi(2) - 1.0 / 3.0).abs() < 1e-12);
    let plus: Ket<1, lam::Exact> = lam! { <Q> |+> : Ket<1> };
    assert_eq!(*plus.term(), parse("|+>"));
}

#[test]
fn a_signature_is_checked_in_a_ring_of_your_own() {
    type Complex64 = Three;
    let doubled: Ket<1, Three> = lam! { <Complex64> 2 * |0> : Ket<1> };
    assert_eq!(*doubled.term(), parse("2 * |0>"));
}

#[test]
#[should_panic(expected = "lam!: `k` is not a `Ket<1>`")]
fn a_signature_that_fails_in_a_ring_of_your_own_panics() {
    type Exact = Three;
    let _ = lam! { <Exact> k : Ket<1> = |0> + |1>; k };
}

fn almost_a_ket<S: Scalar>() -> Ket<1, S> {
    lam! { <S> 1.000000000001 * |0> : Ket<1> }
}

#[test]
fn a_generic_ring_may_accept_a_signature() {
    assert_eq!(almost_a_ket::<Complex64>().state().unwrap().qubits(), 1);
}

#[test]
#[should_panic(expected = "lam!: this is not a `Ket<1>`")]
fn a_generic_ring_may_refuse_the_same_signature() {
    almost_a_ket::<lam::Exact>();
}

#[test]
fn a_placeholder_takes_the_ring_from_the_context() {
    let y: Term<Symbolic> = parse("y");
    let scaled: Term<Symbolic> = lam! { <_> p * #y };
    assert_eq!(scaled, parse("p * y"));
}

#[test]
fn a_ring_may_have_a_name_that_the_expansion_uses() {
    type Accepted = lam::Exact;
    #[allow(non_camel_case_types)]
    type p = lam::Exact;
    assert_eq!(lam! { <Accepted> i * x }, lam! { <p> i * x });
}
