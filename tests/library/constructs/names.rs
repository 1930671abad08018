//! The notation takes no name away.

use lam::prelude::*;
use lam::syntax::Definitions;

use super::{each_expands, warnings};
use crate::{parse, term};

#[test]
fn its_words_are_variables_wherever_they_start_no_form() {
    let cases = [
        ("λif. if b then x else y", "λf. f b `then` x `else` y"),
        ("λthen. if b then x else y", "λt. `if` b t x `else` y"),
        ("else = z; if b then x else y", "`if` b `then` x z y"),
        ("let <a, if> = r in if a then", "r (λa f. f a `then`)"),
        ("if b λthen. then", "`if` b (λt. t)"),
        ("if b then λelse. else", "`if` b `then` (λe. e)"),
        ("if let then = a in then", "`if` ((λt. t) a)"),
        ("<if a, then b, else>", "<`if` a, `then` b, `else`>"),
        ("f = if a; f then", "`if` a `then`"),
        ("if (a then) else", "`if` (a `then`) `else`"),
        ("if then else", "`if` `then` `else`"),
        ("(λif. if) (if a then b else c)", "(λf. f) {a [b] [c]}"),
        ("match x {y}", "`match` x (y (λx. x))"),
        ("match = y; data = z; match {data} data", "y (z (λx. x)) z"),
        ("data Coin", "`data` Coin"),
    ];
    each_expands("", &cases);
}

#[test]
fn a_free_conditional_prints_so_that_it_reads_back() {
    let free = term("`if` b then x else y");
    assert_eq!(free.to_string(), "`if` b then x else y");
    assert_eq!(term("then if b x").to_string(), "then if b x");
}

#[test]
fn a_rotation_needs_its_angle() {
    for text in ["P", "f P (y) z", "P y + RY(y z)", "RX(2 * y) (RZ(y + z))", "λi. P(i)", "RY pi"] {
        let with_library = format!("use quantum; {text}");
        assert_eq!((term(&with_library), warnings(&with_library)), (term(text), vec![]));
    }
    let cases = [
        ("P = λx. x; use quantum; P(0)", "(λx. x) 0"),
        ("use quantum; RY = y; RY(pi)", "y pi"),
        ("use quantum; λP. P(pi)", "λf. f pi"),
    ];
    each_expands("", &cases);
}

#[test]
fn a_library_file_hands_on_no_rotation_over_a_definition() {
    let mut definitions: Definitions = Definitions::new();
    definitions.set_directory("examples");
    let text = r#"P = y; use "phase_estimation.lam"; <P, RX(0)>"#;
    assert_eq!(definitions.read_term(text), Ok(term("use quantum; <y, RX(0)>")));
}

#[test]
fn a_definition_that_can_be_a_term_still_is_one() {
    let cases = [
        ("z = 0; f z", "f 0"),
        ("t = pi/2; t", "0.5 * pi"),
        ("w = exp(i); w y", "exp i y"),
        ("i = 0; i * i", "i * 0"),
    ];
    each_expands("", &cases);
    assert_eq!(parse::<Exact>("w = exp(i); w"), parse("exp i"));
    assert_eq!(parse::<Symbolic>("a = y; a * a"), parse("a * y"));

    let mut definitions: Definitions = Definitions::new();
    definitions.read("z = 0; p = 0.5; f(q) = q * y").unwrap();
    assert_eq!(Vec::from_iter(definitions.iter()), [("z", Term::zero())]);
    assert_eq!(Vec::from_iter(definitions.names()), ["f", "p", "z"]);
}
