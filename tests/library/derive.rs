//! `#[derive(Encode, Decode)]`

use std::rc::Rc;

use lam::prelude::*;
use lam::{Decode, Encode};

use crate::{parse, term};

#[derive(Encode, Decode, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Coin {
    Heads,
    Tails,
}

#[derive(Encode, Decode, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Dot,
    Circle(u8),
    Rectangle { width: u32, is_filled: bool },
}

#[derive(Encode, Decode, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum List<T> {
    Nil,
    Cons(T, Box<Self>),
}

fn list<T>(items: impl IntoIterator<Item = T, IntoIter: DoubleEndedIterator>) -> List<T> {
    items.into_iter().rfold(List::Nil, |rest, item| List::Cons(item, Box::new(rest)))
}

#[test]
fn a_value_calls_the_function_of_its_constructor() {
    let rectangle = Shape::Rectangle { width: 3, is_filled: true };
    assert_eq!(lam! { #(Coin::Heads) #(Coin::Tails) }, term("(λh t. h) (λh t. t)"));
    assert_eq!(lam! { #(Shape::Circle(2)) }, term("λd c r. c 2n"));
    assert_eq!(lam! { <Exact> #rectangle }, parse("λd c r. r 3n |1>"));
    assert_eq!(lam! { #(list([true])) }, term("λn c. c |1> (λn c. n)"));
    assert_eq!(lam! { #(#([Coin::Heads, Coin::Tails]))+* }, term("(λh t. h) + (λh t. t)"));
}

#[test]
fn what_is_encoded_decodes() {
    let shapes =
        list([Shape::Dot, Shape::Circle(255), Shape::Rectangle { width: 0, is_filled: false }]);
    assert_eq!(Term::<Exact>::encode(&shapes).decode(), Ok(shapes));
}

#[test]
fn a_result_is_a_distribution() {
    let flips = lam! { <f64>
        flip = 0.25 * #(Coin::Heads) + 0.75 * #(Coin::Tails);
        put = λx rest nil cons. cons x rest;
        put flip (put #(Coin::Tails) #(List::<Coin>::Nil))
    };
    let expected = [(list([Coin::Heads, Coin::Tails]), 0.25), (list([Coin::Tails; 2]), 0.75)];
    assert_eq!(Lin.eval(&flips).unwrap().distribution(), Ok(expected.into()));
}

#[test]
fn another_term_is_an_error_that_shows_it() {
    for text in
        ["x", "λd c. c", "λd c r. c", "λd c r. d 1n", "λd c r. y", "λd c r. c d", "λd c r s. s"]
    {
        let error = term(text).decode::<Shape>().unwrap_err();
        assert_eq!((error.expected(), error.subterm()), ("a value of `Shape`", &term(text)));
    }
    let error = term("λd c r. c 256n").decode::<Shape>().unwrap_err();
    assert_eq!(error.expected(), "a numeral that fits in `u8`");
    let error = term("λn c. c y (λn c. n)").decode::<List<Coin>>().unwrap_err();
    assert_eq!(error.to_string(), "expected a value of `Coin`, found `y`");
}

#[test]
fn declared_data_decodes_unless_its_order_differs() {
    let chances = |order: &str| {
        let flip = parse::<f64>(&format!("data Coin = {order}; 0.25 * Heads + 0.75 * Tails"));
        Lin.eval(&flip).unwrap().distribution::<Coin>()
    };
    assert_eq!(chances("Heads | Tails"), Ok([(Coin::Heads, 0.25), (Coin::Tails, 0.75)].into()));
    assert_eq!(
        chances("Tails | Heads").unwrap_err().expected(),
        "a value of `Coin`, declared in the order `Heads | Tails`"
    );
}

#[test]
fn a_struct_is_data_with_one_constructor() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Toss {
        r#in: Coin,
        times: Rc<i32>,
    }

    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Unit;

    let toss = Toss { r#in: Coin::Tails, times: Rc::new(2) };
    assert_eq!(lam! { #toss #Unit }, term("<λh t. t, 2n> (λx. x)"));
    assert_eq!(lam! { <#toss, #Unit> }.decode(), Ok((toss, Unit)));
}

#[test]
fn a_field_may_be_a_term_of_a_named_ring() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[lam(ring = Exact)]
    struct Quoted(Term<Exact>);

    #[derive(Encode, Decode, Debug, PartialEq)]
    #[lam(ring = S)]
    struct Tagged<S: Scalar, T, const N: usize = 1>(T, Term<S>);

    let tagged: Tagged<Exact, _> = Tagged(Quoted(parse("2 * y")), parse("z"));
    assert_eq!(Term::encode(&tagged), parse("<λq. q (2 * y), z>"));
    assert_eq!(Term::encode(&tagged).decode(), Ok(tagged));
}

#[test]
fn a_long_list_needs_no_deep_stack() {
    /// Takes the list apart, as dropping it would recurse.
    fn length(mut list: List<bool>) -> usize {
        let mut length = 0;
        while let List::Cons(_, rest) = list {
            (list, length) = (*rest, length + 1);
        }
        length
    }

    let long = list([true; 50_000]);
    let decoded = Term::<f64>::encode(&long).decode().unwrap();
    assert_eq!([length(long), length(decoded)], [50_000; 2]);
}
