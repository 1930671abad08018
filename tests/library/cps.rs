//! The translations, the grammars and the inverses.

use lam::cps::{Direction, Translation};
use lam::prelude::*;
use lam::rewrite::System;

use crate::{fuel, random, term};

#[test]
fn the_equations_of_the_translations() {
    let equations = [
        ("x", "λk. k x", "x"),
        ("λx. x", "λk. k (λx k. k x)", "λk. k (λx. x)"),
        ("m n", "λk. (λk. k m) (λb1. (λk. k n) (λb2. b1 b2 k))", "λk. m (λb. b n k)"),
        ("0", "0", "λk. 0 k"),
        ("2.m", "λk. (2.λk. k m) k", "λk. (2.m) k"),
        ("m + n", "λk. ((λk. k m) + (λk. k n)) k", "λk. (m + n) k"),
    ];
    for (source, by_value, by_name) in equations {
        assert_eq!(*Lin.translate(&term(source)), term(by_value));
        assert_eq!(*Alg.translate(&term(source)), term(by_name));
    }
    assert_eq!(
        Translation::from_source(System::Alg).as_printed().cps(&term("λx. 0")).0,
        term("(λk. k (λx. 0)) k")
    );
}

#[test]
fn the_equations_of_the_colon_translations() {
    let equations = [
        ("x + 2 * 0", "k x + 2 * 0", "x k + 2 * 0"),
        ("(λx. x) n", "(λb. (λx k. k x) b k) n", "(λx. x) n k"),
        ("m n l", "(λb. m b (λb1. (λk. k l) (λb2. b1 b2 k))) n", "m (λb. b n (λb. b l k))"),
        ("(0 + 2.m) n", "0 + 2.(λb. m b k) n", "0 + 2.m (λb. b n k)"),
    ];
    for (source, by_value, by_name) in equations {
        assert_eq!(*Lin.colon(&term(source)), term(by_value));
        assert_eq!(*Alg.colon(&term(source)), term(by_name));
    }
}

fn round_trips<D: Direction<Direction = D>>(calculus: D) {
    random::seeds(400, |rng| {
        let source: Term = random::term(rng, 14);
        let program = calculus.cps(&source);
        assert_eq!(program.inverse(), source);
        assert_eq!(calculus.translate(&source).inverse(), source);
        assert!(!source.free_variables().contains(program.continuation()));
        let reread =
            Computation::<D>::with_continuation(term(&program.to_string()), program.continuation());
        assert_eq!(reread.unwrap(), program);

        let direct = calculus.with_limits(fuel(100_000)).eval(&source);
        if let Some(value) = direct.ok().filter(Evaluation::is_value) {
            assert_eq!(
                calculus.eval(&program.eval().unwrap().inverse()).unwrap(),
                value,
                "{source}"
            );
        }
    });
}

#[test]
fn inverse_after_translation_is_the_identity() {
    round_trips(Lin);
    round_trips(Alg);
}

#[test]
fn the_four_inverses_up_to_renaming() {
    let hole = term("k h");
    let by_value =
        Continuation::<Lin>::try_from(term("λp. (λq. q b) (λr. p r (λs. b1 s k))")).unwrap();
    assert_eq!(by_value.inverse(&hole), term("b1 (k h b)"));
    assert_eq!(by_value.colon(&term("k")).inverse(), term("b1 (k b)"));
    let by_name = Continuation::<Alg>::try_from(term("λp. p b k")).unwrap();
    assert_eq!(by_name.inverse(&hole), term("k h b"));

    assert_eq!(Suspension::<Lin>::try_from(term("2.λc. c k")).unwrap().inverse(), term("2.k"));
    assert_eq!(CpsValue::<Lin>::try_from(term("λx. 0")).unwrap().inverse(), term("λx. 0"));
    let identity = BaseValue::try_from(term("λx. x")).unwrap();
    assert_eq!(
        (Lin.psi(&identity).inverse(), Alg.phi(&identity).unwrap().inverse()),
        (term("λx. x"), term("λx. x"))
    );
    assert!(Alg.phi(&BaseValue::try_from(term("x")).unwrap()).is_err());
}

#[test]
fn a_term_outside_the_grammar_is_refused_by_its_subterm() {
    let by_value = [
        ("y", "a computation", "y"),
        ("k k", "a suspension", "k"),
        ("j y", "a continuation", "j"),
        ("(λc. k y) k", "a continuation", "k"),
        ("(λc. c (λx d. c x)) k", "a continuation", "c"),
        ("(λb. b b k) y", "a CPS value", "b"),
        ("(λb. f y k) y", "a continuation", "λb. f y k"),
        ("k y + k (λx. x)", "a suspension", "x"),
        ("(λc. c y + c z) k", "a computation", "c y + c z"),
    ];
    for (text, expected, subterm) in by_value {
        let error = Computation::<Lin>::try_from(term(text)).unwrap_err();
        assert_eq!((error.expected(), error.subterm()), (expected, &term(subterm)), "{text}");
    }
    assert_eq!(Computation::<Alg>::try_from(term("k y")).unwrap_err().expected(), "a CPS value");
    assert_eq!(
        Computation::<Alg>::try_from(term("(λx. y) 0 k")).unwrap_err().expected(),
        "a base suspension"
    );
}
