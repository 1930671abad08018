//! The result of an evaluation.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::flat::{Flat, FlatSummands};
use super::index::Indices;
use super::meter::{self, Meter};
use super::run::{Argument, Factored};
use super::vector::{Branch, Node, Paths, Store, Vector};
use super::weights::length;
use super::{EvalError, Stuck};
use crate::print::{Printer, TooLarge, display};
use crate::rewrite::System;
use crate::scalar::{Charset, Complex64, Scalar};
use crate::stack::grow;
use crate::term::{ClassError, Decode, Term};

/// A result is written out as one term only if its summands have at most so many parts in all.
const MAX_EXTENT: u64 = 1 << 22;

/// The two forms of a result.
#[derive(Clone)]
pub(crate) enum Body<S> {
    Shared(Option<Vector<S>>),
    Flat(Arc<Flat<S>>),
}

impl<S: Scalar> Body<S> {
    /// The result as a diagram, which a flat one has to be made into.
    pub(crate) fn vector(&self, meter: &Meter) -> meter::Result<Option<Vector<S>>> {
        match self {
            Self::Shared(vector) => Ok(vector.clone()),
            Self::Flat(flat) => flat.vector(meter),
        }
    }

    /// The diagram of a result that is kept as one.
    fn shared(&self) -> Option<&Vector<S>> {
        match self {
            Self::Shared(vector) => vector.as_ref(),
            Self::Flat(_) => None,
        }
    }
}

/// A normal form: a linear combination of distinct base values and stuck terms.
///
/// It is opaque, because it may have 2¹⁰⁰ summands. `==` compares coefficients exactly, and
/// [`approx_eq`](Self::approx_eq) within a tolerance.
///
/// ```
/// use lam::{Calculus, Lin, Term};
///
/// let term: Term = "(λx. <x, x>) (2.y + 3.z)".parse()?;
/// let result = Lin.eval(&term)?;
/// assert!(result.is_value());
/// assert_eq!(result.count(), 2);
/// assert_eq!(result.amplitude(&"<z, z>".parse()?), 3.0.into());
/// assert_eq!(result.to_string(), "2.(λf. f y y) + 3.(λf. f z z)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Evaluation<S = Complex64> {
    pub(crate) body: Body<S>,
    pub(super) system: System,
    pub(super) fuel_used: u64,
}

impl<S: Scalar> Evaluation<S> {
    pub(super) fn new(body: Body<S>, system: System, meter: &Meter) -> meter::Result<Self> {
        let evaluation = Self { body, system, fuel_used: meter.spent() };
        if evaluation.overflows() { Err(EvalError::NotFinite.into()) } else { Ok(evaluation) }
    }

    /// Whether the weights on some path, each of them finite, have a product that is not.
    fn overflows(&self) -> bool {
        let Some(Vector { weight, node }) = self.body.shared().filter(|_| S::ROUNDS) else {
            return false;
        };
        if (length(weight) * node.norm_sqr.sqrt()).is_finite() {
            return false;
        }
        let largest = fold(node, &mut FxHashMap::default(), &|branches: Folded<S, f64>| {
            branches
                .iter()
                .map(|(weight, tail)| length(*weight) * tail.unwrap_or(1.0))
                .fold(0.0, f64::max)
        });
        !(length(weight) * largest).is_finite()
    }

    /// Whether every summand is a base value. The null vector is a value.
    pub fn is_value(&self) -> bool {
        !self.is_stuck()
    }

    /// Whether some summand is an application that no rule reduces.
    pub fn is_stuck(&self) -> bool {
        match &self.body {
            Body::Flat(flat) => !flat.template.term.is_base_value(),
            Body::Shared(vector) => {
                vector.as_ref().is_some_and(|v| v.node.branches.iter().any(Branch::is_stuck))
            }
        }
    }

    /// Where and why the first stuck summand is stuck.
    pub fn stuck(&self) -> Option<Stuck<S>> {
        let first = match &self.body {
            Body::Flat(_) => self.summands().next()?.1,
            Body::Shared(vector) => {
                let branches = &vector.as_ref()?.node.branches;
                let first = branches.iter().position(Branch::is_stuck)?;
                Paths::new(S::one(), &branches[first..]).next()?.1
            }
        };
        Stuck::find(self.system, &first)
    }

    /// The work that this result took, in the units of
    /// [`Limits::with_fuel`](super::Limits::with_fuel).
    pub fn fuel_used(&self) -> u64 {
        self.fuel_used
    }

    /// The number of summands.
    pub fn count(&self) -> Count {
        Count(match &self.body {
            Body::Flat(flat) => flat.count.into(),
            Body::Shared(None) => BigUint::ZERO,
            Body::Shared(Some(Vector { node, .. })) if node.count < u64::MAX => node.count.into(),
            Body::Shared(Some(Vector { node, .. })) => {
                fold(node, &mut FxHashMap::default(), &|branches: Folded<S, BigUint>| {
                    branches.into_iter().map(|(_, tail)| tail.unwrap_or_else(|| 1u8.into())).sum()
                })
            }
        })
    }

    /// The coefficient of `summand`, which is zero if it is not there. `summand` is not evaluated.
    pub fn amplitude(&self, summand: &Term<S>) -> S {
        let follow = |Vector { weight, node }: &Vector<S>| {
            let mut product = weight.clone();
            node.follow(summand, |_, branch| product = product.times(&branch.weight))?;
            Some(product)
        };
        let found = match &self.body {
            Body::Flat(flat) => flat.amplitude(summand).cloned(),
            Body::Shared(vector) => vector.as_ref().and_then(follow),
        };
        found.unwrap_or_else(S::zero)
    }

    /// The coefficients and their terms, lazily, in an order that depends only on the terms.
    pub fn summands(&self) -> Summands<'_, S> {
        Summands(match &self.body {
            Body::Flat(flat) => Walk::Flat(flat.summands()),
            Body::Shared(None) => Walk::Shared(Paths::new(S::one(), &[])),
            Body::Shared(Some(v)) => Walk::Shared(Paths::new(v.weight.clone(), &v.node.branches)),
        })
    }

    /// The sum of the [`summands`](Self::summands), as one term.
    ///
    /// # Errors
    /// If there are millions of them, or of pairs within them.
    pub fn to_term(&self) -> Result<Term<S>, TooLarge> {
        let extent = match &self.body {
            Body::Flat(flat) => flat.count * 2 * flat.template.choices.len() as u64,
            Body::Shared(vector) => vector.as_ref().map_or(0, |vector| vector.node.extent),
        };
        if extent > MAX_EXTENT && self.count() > 1 {
            return Err(TooLarge);
        }
        Ok(Term::combination(self.summands()))
    }

    /// The data that this result [encodes](crate::term::Encode).
    ///
    /// # Errors
    /// Unless the result is one summand, with coefficient one, of the right form.
    pub fn decode<T: Decode<S>>(&self) -> Result<T, ClassError<S>> {
        if self.count() == 1 {
            return Term::combination(self.summands()).decode();
        }
        Err(ClassError::new("a single summand", Term::combination(self.summands().take(2))))
    }
}

impl<S: Scalar> Argument<S> for Evaluation<S> {
    fn factored(&self, indices: &mut Indices, meter: &Meter) -> meter::Result<Option<Factored<S>>> {
        let (template, factor) = match &self.body {
            Body::Flat(flat) => flat.factored(indices),
            Body::Shared(None) => return Ok(None),
            Body::Shared(Some(vector)) => meter
                .scope(|| Store::new(meter).unbuild(vector, indices))
                .map_err(|error| error.blaming_the_state())?,
        };
        Ok(Some(Factored(template, factor)))
    }

    fn listed(&self, summands: u64) -> Option<Term<S>> {
        if self.count() <= summands { self.to_term().ok() } else { None }
    }
}

/// The weight of each branch of a node, with the result for its tail.
type Folded<'v, S, T> = Vec<(&'v S, Option<T>)>;

/// Computes a value for each node from those of its tails, once.
fn fold<S: Scalar, T: Clone>(
    node: &Node<S>,
    done: &mut FxHashMap<usize, T>,
    combine: &impl Fn(Folded<S, T>) -> T,
) -> T {
    if let Some(known) = done.get(&node.address()) {
        return known.clone();
    }
    let branches = node.branches.iter().map(|branch| {
        (&branch.weight, branch.tail.as_ref().map(|tail| grow(|| fold(tail, done, combine))))
    });
    let result = combine(branches.collect());
    done.insert(node.address(), result.clone());
    result
}

/// The term, or a refusal if that is too large. `{:#}` is ASCII.
impl<S: Scalar> fmt::Display for Evaluation<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let charset = if f.alternate() { Charset::Ascii } else { Charset::Unicode };
        display(self.to_term().and_then(|term| Printer::new(charset).print(&term)), f)
    }
}

/// The first few summands.
impl<S: Scalar> fmt::Debug for Evaluation<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 32;
        write!(f, "{:?}", Term::combination(self.summands().take(SHOWN)))?;
        match self.count() {
            count if count > SHOWN as u64 => write!(f, " + … ({count} summands)"),
            _ => Ok(()),
        }
    }
}

/// The iterator of [`Evaluation::summands`].
pub struct Summands<'e, S>(Walk<'e, S>);

enum Walk<'e, S> {
    Shared(Paths<'e, S>),
    Flat(FlatSummands<'e, S>),
}

impl<S: Scalar> Iterator for Summands<'_, S> {
    type Item = (S, Term<S>);

    fn next(&mut self) -> Option<(S, Term<S>)> {
        match &mut self.0 {
            Walk::Shared(paths) => paths.next().map(|(weight, term, _)| (weight, term)),
            Walk::Flat(summands) => summands.next(),
        }
    }
}

impl<S> fmt::Debug for Summands<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Summands").finish_non_exhaustive()
    }
}

impl<'e, S: Scalar> IntoIterator for &'e Evaluation<S> {
    type Item = (S, Term<S>);
    type IntoIter = Summands<'e, S>;

    fn into_iter(self) -> Summands<'e, S> {
        self.summands()
    }
}

/// A number of summands, of any size. It compares with `u64`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        (&self.0).try_into().ok()
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.0 == BigUint::from(*other)
    }
}

impl PartialOrd<u64> for Count {
    fn partial_cmp(&self, other: &u64) -> Option<std::cmp::Ordering> {
        self.0.partial_cmp(&BigUint::from(*other))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
