//! Real scalars, distributions, folds and serde.

use lam::prelude::*;
use lam::quantum::State;
use lam::term::Layer;
use serde_json::json;

use crate::{parse, term};

#[test]
fn floats_are_a_ring() {
    let weight = 0.25;
    let mixed: Term<f64> = lam! { <f64> (λx. <x, x>) (#weight * y + 0.1 * z + 0.2 * z - 0.3 * z) };
    assert_eq!(Lin.eval(&mixed).unwrap().to_term().unwrap(), parse("0.25 * <y, y>"));
    assert_eq!(parse::<f64>("y") * 1e-9, parse("1e-9 * y"));
    let bell = State::<f64>::of(&parse("use quantum; CNOT (head H |10>)")).unwrap();
    assert_eq!(format!("{bell:.3}"), "0.707 * |00⟩ - 0.707 * |11⟩");
    for lacking in ["i * x", "sqrt(-1) * x", "x / 0", "1e999 * x"] {
        assert!(lacking.parse::<Term<f64>>().is_err(), "{lacking}");
    }
}

#[test]
fn the_ring_of_a_product_is_inferred() {
    let right: Term = Term::var("x") * 0.5;
    assert_eq!((0.5 * Term::var("x")).to_string(), right.to_string());
    assert_eq!((Term::var("x") * Exact::from(2)).to_string(), "2.x");
    assert_eq!((parse::<Exact>("x") * 2.into()).to_string(), "2.x");
}

#[test]
fn a_distribution_decodes_each_summand() {
    let result = |text| Lin.eval(&parse::<Exact>(text)).unwrap();
    let pairs = result(r"(\a b. <a, b>) (|0> / 3 + 2/3 * |1>) (\s z. s z)");
    let thirds =
        [((false, 1), "1/3"), ((true, 1), "2/3")].map(|(pair, p)| (pair, p.parse().unwrap()));
    assert_eq!(pairs.distribution::<(bool, u32)>(), Ok(thirds.into()));
    assert_eq!(result("0").distribution::<bool>(), Ok([].into()));
    assert_eq!(result("|0> + y").distribution::<bool>().unwrap_err().subterm(), &parse("y"));
    let wide = result(&format!("|{}>", "+".repeat(40)));
    assert!(wide.distribution::<Vec<bool>>().unwrap_err().to_string().contains("2²⁰"));
}

fn doubled(times: usize) -> Term {
    (0..times).fold(term("y"), |half, _| &half + &half)
}

fn binders(count: usize) -> Term {
    term(&format!("{} x", r"\x. ".repeat(count)))
}

#[test]
fn a_fold_meets_each_stored_node_once() {
    let text = term(r"\x y. f x - 0").fold(|layer| match layer {
        Layer::Free(name) => name.to_owned(),
        Layer::Bound(index) => index.to_string(),
        Layer::Lam(name, body) => format!("({name}: {body})"),
        Layer::App(m, n) => format!("{m}@{n}"),
        Layer::Zero => "null".to_owned(),
        Layer::Scale(scalar, m) => format!("{}*{m}", scalar.re),
        Layer::Sum(m, n) => format!("{m}, {n}"),
    });
    assert_eq!(text, "(x: (y: f@1, -1*null))");
    for (term, nodes) in [(doubled(200), 201), (binders(50_000), 50_001)] {
        let mut calls = 0;
        term.fold(|_| calls += 1);
        assert_eq!(calls, nodes);
    }
}

fn stored_and_read<S: Scalar>(term: &Term<S>) -> Term<S> {
    let read: Term<S> = serde_json::from_str(&serde_json::to_string(term).unwrap()).unwrap();
    assert!(read == *term);
    read
}

#[test]
fn serde_keeps_names_scalars_sharing_and_depth() {
    let named = Term::lam("a \"b\"\n", Term::app(Term::var("a \"b\"\n"), term(r"\dog. cat + 0")));
    assert_eq!(stored_and_read(&named).to_string(), named.to_string());
    stored_and_read(&parse::<Exact>("(1 + i) / (3 * sqrt(2)) * x + 1e400 * y"));
    stored_and_read(&parse::<Symbolic>("(α * α * b - i) * x"));
    let mut rng = fastrand::Rng::with_seed(1);
    let floats = std::iter::repeat_with(|| f64::from_bits(rng.u64(..))).filter(|x| x.is_finite());
    for float in floats.take(200).chain([5e-324, f64::MAX]) {
        stored_and_read(&Term::scale(Complex64::new(float, -float / 3.0), term("x")));
    }
    let again = serde_json::to_value(stored_and_read(&doubled(200))).unwrap();
    assert_eq!(again.as_array().unwrap().len(), 201);
    stored_and_read(&binders(5000));
}

#[test]
fn serde_has_a_fixed_form_and_refuses_what_it_would_lose() {
    let stored = json!([
        ["bound", "", [0]],
        ["free", "y", []],
        ["app", "", [0, 1]],
        ["lam", "x", [2]],
        ["zero", "", []],
        ["scale", "0.5", [4]],
        ["sum", "", [3, 5]]
    ]);
    assert_eq!(serde_json::to_value(term(r"(\x. x y) + 0.5 * 0")).unwrap(), stored);
    assert!(serde_json::to_string(&(term("x") * f64::NAN)).is_err());
    for (damaged, cause) in [
        (json!([]), "at least one node"),
        (json!([["bound", "", [0]]]), "no binder"),
        (json!([["bound", "", [u32::MAX]]]), "node 0"),
        (json!([["lam", "x", [0]]]), "does not come before"),
        (json!([["zero", "", []], ["scale", "pi", [0]]]), "node 1"),
        (json!([["pair", "", []]]), "no constructor"),
    ] {
        let error = serde_json::from_value::<Term<Exact>>(damaged).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
