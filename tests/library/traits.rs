//! What the Rust API guidelines ask of the public types.

use std::error::Error;

use lam::prelude::*;
use lam::quantum::{
    Circuit, Ket, LazyState, Matrix, Misfit, QuantumError, SignatureError, State, Unitary,
};
use lam::syntax::Definitions;

use crate::{OMEGA, fuel, parse, term};

#[test]
fn exact_rings_have_the_standard_operators() {
    macro_rules! check {
        ($($ring:ty),*) => {$(
            let [two, three, five, six] = [2, 3, 5, 6].map(<$ring>::from);
            assert_eq!([two.clone() + &three, &two + three.clone()], [five.clone(), five.clone()]);
            assert_eq!([two.clone() - &five, &two - five.clone()], [-&three, -three.clone()]);
            assert_eq!([two.clone() * &three, &two * three.clone()], [six.clone(), six.clone()]);

            let mut total = <$ring>::default();
            total += &five;
            total -= two.clone();
            total *= &two;
            assert_eq!(total, six);

            let both = [two, three];
            assert_eq!((both.iter().sum(), both.into_iter().product()), (five, six));
        )*};
    }
    check!(Exact, Symbolic);
}

#[test]
fn a_result_is_iterated_by_reference() {
    let result = Lin.eval(&term("2.y + 3.z")).unwrap();
    assert_eq!(Term::combination(&result), term("2.y + 3.z"));
    let mut summands = result.summands();
    assert_eq!(format!("{summands:?}"), "Summands { .. }");
    assert_eq!(summands.next(), Some((2.0.into(), term("y"))));
}

#[test]
fn kets_and_unitaries_are_equal_if_their_terms_are() {
    let ket = |text| Ket::<1>::try_from(term(text)).unwrap();
    assert_eq!(ket("|1>"), ket("λa b. a"));
    assert_ne!(ket("|1>"), ket("(λx. x) |1>"));
    let gate = |text| Unitary::<1>::try_from(term(text)).unwrap();
    assert_eq!(gate("λx. x"), gate("λy. y"));
    assert_ne!(gate("λx. x"), gate("use quantum; X"));
}

#[test]
fn a_lazy_state_outlives_its_original() {
    let copy = LazyState::of(&term("|+1>")).unwrap().clone();
    assert!((copy.amplitude("01").unwrap().norm_sqr() - 0.5).abs() < 1e-12);
}

#[test]
fn an_error_leads_to_its_cause() {
    let error = Ket::<1>::check(term(OMEGA), fuel(50)).unwrap_err();
    let quantum = error.source().unwrap();
    assert!(quantum.is::<QuantumError>());
    assert_eq!(quantum.source().unwrap().downcast_ref(), Some(&lam::EvalError::Fuel(50)));
    assert!(SignatureError::Violated(String::new()).source().is_none());
}

#[test]
fn an_error_has_fields_to_match_on() {
    let state = State::of(&term("|01>")).unwrap();
    let wide = Matrix::of(&term("λr. r"), 11).unwrap_err();
    assert!(matches!(wide, QuantumError::TooLarge(_)));
    let cases = [
        (Circuit::new(0).run().unwrap_err(), Misfit::NoQubits),
        (state.project(7, true).unwrap_err(), Misfit::NoSuchQubit { qubit: 7, width: 2 }),
        (Circuit::new(2).cnot(1, 1).run().unwrap_err(), Misfit::RepeatedQubit { qubit: 1 }),
        (state.run(&Circuit::new(3)).unwrap_err(), Misfit::Width { expected: 3, found: 2 }),
        (wide, Misfit::OverLimit { count: 11, what: "qubits of a matrix", limit: 10 }),
    ];
    for (error, misfit) in &cases {
        assert_eq!(error.misfit(), Some(*misfit), "{error}");
    }
    assert_eq!(state.amplitude("2").unwrap_err().misfit(), None);

    let unknown = Symbolic::from_name("α").unwrap();
    assert_eq!(unknown.instantiate::<Exact>(&[]).unwrap_err().name(), "α");
}

#[test]
fn limits_reach_the_work() {
    let out_of_fuel = lam::EvalError::Fuel(50);
    assert_eq!(State::within(&term(OMEGA), fuel(50)), Err(out_of_fuel.into()));
    let mut definitions = Definitions::<Exact>::new().with_limits(fuel(50));
    let error = definitions.read_term(&format!("{OMEGA} : Ket<1>")).unwrap_err();
    assert!(error.message().contains("50 units"), "{error}");
    assert_eq!(definitions.read_term("|1> : Ket<1>"), Ok(parse("|1>")));
}
