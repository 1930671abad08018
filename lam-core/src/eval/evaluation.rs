//! The result of an evaluation.

use std::convert::Infallible;
use std::fmt;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::vector::{Node, Paths, Vector, cut};
use super::{Engine, EvalError, Limits, Stuck};
use crate::rewrite::System;
use crate::scalar::{Charset, Complex64, Exact, Scalar, Symbolic};
use crate::stack::grow;
use crate::syntax::{Printer, TooLarge, display};
use crate::term::{ClassError, Decode, Term};

/// A result is written out as one term only if its summands have at most so many slots in all.
const MAX_EXTENT: u64 = 1 << 21;

/// A normal form: a linear combination of distinct base values and stuck terms.
///
/// It is opaque, because it may have 2¹⁰⁰ summands. `==` compares coefficients exactly, and
/// [`approx_eq`](Self::approx_eq) within a tolerance.
///
/// ```
/// use lam_core::{Calculus, Lin, Term};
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
    pub(crate) vector: Option<Vector<S>>,
    system: System,
    fuel_used: u64,
}

impl<S: Scalar> Evaluation<S> {
    pub(super) fn new(
        vector: Option<Vector<S>>,
        system: System,
        fuel_used: u64,
    ) -> Result<Self, EvalError> {
        let evaluation = Self { vector, system, fuel_used };
        if evaluation.overflows() { Err(EvalError::NotFinite) } else { Ok(evaluation) }
    }

    /// Whether the weights on some path, each of them finite, have a product that is not.
    fn overflows(&self) -> bool {
        let length = |weight: &S| weight.to_complex().map_or(0.0, |z| z.re.abs().max(z.im.abs()));
        let Some(Vector { weight, node }) = self.vector.as_ref().filter(|_| S::ROUNDS) else {
            return false;
        };
        if (length(weight) * node.norm_sqr.sqrt()).is_finite() {
            return false;
        }
        let largest = fold(node, &mut FxHashMap::default(), &|branches: Folded<S, f64>| {
            branches
                .iter()
                .map(|(weight, tail)| length(weight) * tail.unwrap_or(1.0))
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
        self.vector.as_ref().is_some_and(|vector| vector.node.has_stuck)
    }

    /// Where and why the first stuck summand is stuck.
    pub fn stuck(&self) -> Option<Stuck<S>> {
        let patterns = self.vector.as_ref()?.node.branches.iter().map(|branch| &branch.pattern);
        Stuck::find(
            self.system,
            patterns.filter(|term| !term.is_base_value()).min_by(|a, b| a.order(b))?,
        )
    }

    /// The work that this result took, in the units of [`Limits::with_fuel`].
    pub fn fuel_used(&self) -> u64 {
        self.fuel_used
    }

    /// The number of summands.
    pub fn count(&self) -> Count {
        Count(match &self.vector {
            None => BigUint::ZERO,
            Some(Vector { node, .. }) if node.count < u64::MAX => node.count.into(),
            Some(Vector { node, .. }) => {
                fold(node, &mut FxHashMap::default(), &|branches: Folded<S, BigUint>| {
                    branches.into_iter().map(|(_, tail)| tail.unwrap_or_else(|| 1u8.into())).sum()
                })
            }
        })
    }

    /// The coefficient of `summand`, which is zero if it is not there. `summand` is not evaluated.
    pub fn amplitude(&self, summand: &Term<S>) -> S {
        let follow = |Vector { weight, node }: &Vector<S>| {
            let (mut weight, mut node, mut rest) = (weight.clone(), node, summand);
            while let Some((pattern, content)) = cut(rest) {
                let branch = node.branch(&pattern)?;
                (weight, node, rest) =
                    (weight.times(&branch.weight), branch.tail.as_ref()?, content);
            }
            Some(weight.times(&node.branch(rest)?.weight))
        };
        self.vector.as_ref().and_then(follow).unwrap_or_else(S::zero)
    }

    /// The coefficients and their terms, lazily, in an order that depends only on the terms.
    pub fn summands(&self) -> Summands<'_, S> {
        Summands(Paths::new(self.vector.as_ref()))
    }

    /// The sum of the [`summands`](Self::summands), as one term.
    ///
    /// # Errors
    /// If there are millions of them, or of pairs within them.
    pub fn to_term(&self) -> Result<Term<S>, TooLarge> {
        match &self.vector {
            Some(Vector { node, .. }) if node.count > 1 && node.extent > MAX_EXTENT => {
                Err(TooLarge)
            }
            _ => Ok(Term::combination(self.summands())),
        }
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

    /// The same result with complex floats, unless a scalar is no number or is out of their range.
    pub fn to_complex(&self) -> Option<Evaluation> {
        let in_range =
            |scalar: &S| scalar.to_complex().filter(|z| Scalar::is_zero(z) == scalar.is_zero());
        self.convert(|scalar| in_range(scalar).ok_or(EvalError::NotFinite)).ok()
    }

    fn convert<T: Scalar>(
        &self,
        convert: impl FnMut(&S) -> Result<T, EvalError>,
    ) -> Result<Evaluation<T>, EvalError> {
        let converted = Engine::new(self.system, Limits::new()).import(self, convert)?;
        Ok(Evaluation { fuel_used: self.fuel_used, ..converted })
    }
}

impl Evaluation<Symbolic> {
    /// The result in `Complex64`, `Exact` or `Symbolic` for these values of the unknowns.
    ///
    /// # Errors
    /// If an unknown has no value, or a summand that is no longer stuck hits a default limit.
    pub fn instantiate<T: Scalar + From<Exact>>(
        &self,
        values: &[(&str, T)],
    ) -> Result<Evaluation<T>, EvalError> {
        self.convert(|scalar| scalar.instantiate(values).map_err(EvalError::MissingValue))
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
pub struct Summands<'e, S>(Paths<'e, S>);

impl<S: Scalar> Iterator for Summands<'_, S> {
    type Item = (S, Term<S>);

    fn next(&mut self) -> Option<(S, Term<S>)> {
        let Ok(summand) = self.0.try_next(|a, b| Ok::<_, Infallible>(a.times(b)));
        summand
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
