//! Generic code, compiled once for a ring and not in each crate that uses it.
//!
//! At optimisation levels 0 and 1, a crate takes an instance of generic code from a dependency that
//! has it. Nothing calls these functions: they are here to have those instances.

use std::error::Error;

use crate::qasm::Program;
use crate::quantum::{Circuit, State, check_unitary};
use crate::rewrite::{Graph, System};
use crate::theorems::Checker;
use crate::{Alg, Calculus, Complex64, Limits, Lin, Scalar, Term};

type Used = Result<(), Box<dyn Error>>;

/// What takes most of the time, for the ring that most programs have.
pub fn complex(text: &str) -> Used {
    Lin.trace(&text.parse::<Term>()?).next();
    evaluator::<Complex64>(text)
}

/// What programs over that ring often need besides.
#[inline]
pub fn complex_extras(text: &str) -> Used {
    text.parse::<Program>()?.sample(1, 0)?;
    let term: Term = text.parse()?;
    Checker::new().check(&term);
    let state = State::of(&term)?;
    let _ = (state.entanglement_entropy(&[])?, state.expectation(&term)?);
    steps_and_states::<Complex64>(text)
}

/// What the command and the tests both need, over the ring `S`.
pub fn steps_and_states<S: Scalar>(text: &str) -> Used {
    let term: Term<S> = text.parse()?;
    let _ = (Lin.trace(&term).next(), Graph::explore(System::Lin, &term, 1));
    let state = Circuit::<S>::over(1).h(0).run()?;
    let _ = (state.to_string(), state.table(1)?, state.marginal(&[])?, state.norm()?);
    let gate = crate::syntax::private::expand::<S>(&[], 0, &[], &[]);
    check_unitary(&gate, 1, Limits::new())?;
    State::of(&gate)?;
    evaluator::<S>(text)
}

/// What nearly every program over the ring `S` needs.
pub fn evaluator<S: Scalar>(text: &str) -> Used {
    let term: Term<S> = text.parse()?;
    let result = Lin.apply(&term, &Alg.normalize(&term)?)?;
    let _ = (result.to_string(), result == Lin.eval(&term)?, term.substitute(text, &term));
    let _ = (Lin.cps(&term).inverse(), Alg.colon(&term).inverse());
    Ok(())
}
