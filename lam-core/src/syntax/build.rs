//! Runs constructor calls in a ring.

use super::lower::Program;
use super::token::Fault;
use crate::scalar::{Charset, Function, Scalar, ring_name};
use crate::term::Term;

/// The fuel for the scalar arithmetic of one source.
const ARITHMETIC_FUEL: u64 = 1_000_000_000;

/// One constructor of a term or of a scalar. An operand is the index of an earlier call.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Op<'a> {
    Free(&'a str),
    Bound(u32),
    Lam(&'a str, usize),
    App(usize, usize),
    Zero,
    Scale(usize, usize),
    Sum(usize, usize),
    /// The supplied term with this number.
    Term(usize),
    Number(&'a str),
    Constant(&'a str),
    Negate(usize),
    Add(usize, usize),
    Multiply(usize, usize),
    Divide(usize, usize),
    Call(Function, usize),
    /// The supplied scalar with this number.
    Scalar(usize),
}

/// What a call made.
#[derive(Clone)]
pub(super) enum Made<S> {
    Term(Term<S>),
    Scalar(S),
    /// A multiple of π in a ring without π. It can still become the argument of a function.
    TimesPi(S),
    /// Depends on a splice that is not there, when a program is only being checked.
    Unknown,
}

/// The results of all calls, or the index of the call that failed and why.
pub(super) fn build<S: Scalar>(
    ops: &[Op],
    terms: &[Term<S>],
    scalars: &[S],
) -> Result<Vec<Made<S>>, (usize, String)> {
    let mut builder =
        Builder { made: Vec::with_capacity(ops.len()), terms, scalars, fuel: ARITHMETIC_FUEL };
    for (index, &op) in ops.iter().enumerate() {
        let made = match builder.term(op) {
            Some(term) => Made::Term(term),
            None => builder.scalar(op).map_err(|message| (index, message))?,
        };
        builder.made.push(made);
    }
    Ok(builder.made)
}

impl Program<'_> {
    pub(super) fn run<S: Scalar>(&self, terms: &[Term<S>]) -> Result<Vec<Made<S>>, Fault> {
        build(&self.ops, terms, &[])
            .map_err(|(call, message)| Fault { token: self.tokens[call], message })
    }

    /// Checks every scalar that does not depend on a splice.
    ///
    /// # Errors
    /// At the first one that the ring lacks.
    pub fn check<S: Scalar>(&self) -> Result<(), Fault> {
        self.run::<S>(&[]).map(drop)
    }
}

/// The term that call `root` makes.
///
/// # Panics
/// On a scalar that the macro could not check, if the ring lacks it.
#[track_caller]
pub fn expand<S: Scalar>(ops: &[Op], root: usize, terms: &[Term<S>], scalars: &[S]) -> Term<S> {
    match build(ops, terms, scalars).map(|mut made| made.swap_remove(root)) {
        Ok(Made::Term(term)) => term,
        Ok(_) => unreachable!("the macro supplies every splice"),
        Err((_, message)) => panic!("lam!: {message}"),
    }
}

struct Builder<'a, S> {
    made: Vec<Made<S>>,
    terms: &'a [Term<S>],
    scalars: &'a [S],
    fuel: u64,
}

impl<S: Scalar> Builder<'_, S> {
    fn term(&self, op: Op) -> Option<Term<S>> {
        let term = |call: usize| match &self.made[call] {
            Made::Term(term) => Some(term.clone()),
            _ => None,
        };
        Some(match op {
            Op::Free(name) => Term::var(name),
            Op::Bound(index) => Term::bound(index),
            Op::Lam(hint, body) => Term::binder(hint, term(body)?),
            Op::App(m, n) => Term::app(term(m)?, term(n)?),
            Op::Zero => Term::zero(),
            Op::Scale(scalar, m) => match &self.made[scalar] {
                Made::Scalar(scalar) => Term::scale(scalar.clone(), term(m)?),
                _ => return None,
            },
            Op::Sum(m, n) => Term::sum(term(m)?, term(n)?),
            Op::Term(number) => self.terms.get(number)?.clone(),
            _ => return None,
        })
    }

    fn scalar(&mut self, op: Op) -> Result<Made<S>, String> {
        use Made::{Scalar, TimesPi, Unknown};
        let made = match op {
            Op::Number(literal) => {
                Scalar(S::from_decimal(literal).ok_or_else(|| lacks::<S>(literal))?)
            }
            Op::Constant(name) => match S::from_name(name) {
                Some(value) => Scalar(value),
                None if name == "pi" => TimesPi(S::one()),
                None if name == "i" => return Err(lacks::<S>(name)),
                None => return Err(not_a_scalar::<S>(name)),
            },
            Op::Scalar(number) => self.scalars.get(number).cloned().map_or(Unknown, Scalar),
            Op::Negate(a) => match &self.made[a] {
                Scalar(a) => Scalar(a.negated()),
                TimesPi(a) => TimesPi(a.negated()),
                _ => Unknown,
            },
            Op::Add(a, b) | Op::Multiply(a, b) | Op::Divide(a, b) => self.arithmetic(op, a, b)?,
            Op::Call(function, a) => {
                let refusal = |a: &S, pi| {
                    lacks::<S>(&format!(
                        "{}({a}{pi})",
                        function.name(),
                        a = a.to_text(Charset::Ascii)
                    ))
                };
                match &self.made[a] {
                    Scalar(a) => Scalar(a.call(function).ok_or_else(|| refusal(a, ""))?),
                    TimesPi(a) => {
                        Scalar(a.call_times_pi(function).ok_or_else(|| refusal(a, " * pi"))?)
                    }
                    _ => Unknown,
                }
            }
            Op::Scale(a, _) if matches!(self.made[a], TimesPi(_)) => return Err(lacks::<S>("pi")),
            _ => Unknown,
        };
        match &made {
            // A spliced NaN is left for evaluation to refuse: there the caller gets an error value.
            Scalar(value) if !value.is_finite() && self.scalars.is_empty() => {
                Err("this scalar overflows".to_owned())
            }
            _ => Ok(made),
        }
    }

    fn arithmetic(&mut self, op: Op, a: usize, b: usize) -> Result<Made<S>, String> {
        use Made::{Scalar, TimesPi};
        let (left, right) = (&self.made[a], &self.made[b]);
        if matches!((op, right), (Op::Divide(..), Scalar(b) | TimesPi(b)) if b.is_zero()) {
            return Err("division by zero".to_owned());
        }
        let (Scalar(a) | TimesPi(a), Scalar(b) | TimesPi(b)) = (left, right) else {
            return Ok(Made::Unknown);
        };
        self.fuel =
            self.fuel.checked_sub(a.cost(b)).ok_or("this scalar is too large to compute")?;
        let quotient = || {
            a.divided_by(b).ok_or_else(|| {
                format!(
                    "the ring {} cannot divide by `{}`",
                    ring_name::<S>(),
                    b.to_text(Charset::Ascii)
                )
            })
        };
        Ok(match (op, left, right) {
            (Op::Add(..), Scalar(_), Scalar(_)) => Scalar(a.plus(b)),
            (Op::Add(..), TimesPi(_), TimesPi(_)) => TimesPi(a.plus(b)),
            (Op::Multiply(..), Scalar(_), Scalar(_)) => Scalar(a.times(b)),
            (Op::Multiply(..), Scalar(_), _) | (Op::Multiply(..), _, Scalar(_)) => {
                TimesPi(a.times(b))
            }
            (Op::Divide(..), TimesPi(_), Scalar(_)) => TimesPi(quotient()?),
            (Op::Divide(..), TimesPi(_), _) | (Op::Divide(..), _, Scalar(_)) => Scalar(quotient()?),
            _ => return Err(lacks::<S>("pi")),
        })
    }
}

pub(super) fn lacks<S: Scalar>(scalar: &str) -> String {
    let ring = ring_name::<S>();
    if S::ROUNDS {
        format!("`{scalar}` is out of the range of {ring}")
    } else {
        format!("the ring {ring} gives no value for `{scalar}`: try complex scalars, which round")
    }
}

fn not_a_scalar<S: Scalar>(name: &str) -> String {
    format!(
        "`{name}` stands where a scalar must, and {} has none of that name: \
        write `λ{name}. M` to bind it or `2 * {name}` to scale it, or use symbolic scalars",
        ring_name::<S>()
    )
}
