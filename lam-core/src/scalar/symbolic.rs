//! Polynomials in named unknowns.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Charset, Complex64, Exact, Function, Scalar, has_outer_operator, join_signed};

/// A polynomial in named unknowns over [`Exact`], so that `α.y + β.z` runs as the paper prints it.
///
/// Any name but `i` and `pi` is an unknown. Only constants can be divided by.
///
/// ```
/// use lam::{Exact, Symbolic};
///
/// let p: Symbolic = "(α + β) * (α - β)".parse()?;
/// assert_eq!(p.to_string(), "α*α-β*β");
/// assert_eq!(p.instantiate(&[("α", Exact::from(3)), ("β", Exact::from(2))])?, Exact::from(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Symbolic(Arc<BTreeMap<Monomial, Exact>>);

/// Sorted, with an unknown repeated for its power.
type Monomial = Vec<Arc<str>>;

/// [`Symbolic::instantiate`] was given no value for an unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingValue(Arc<str>);

impl MissingValue {
    /// The name of that unknown.
    pub fn name(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for MissingValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the unknown `{}` was given no value", self.0)
    }
}

impl std::error::Error for MissingValue {}

impl Symbolic {
    /// The value in `Complex64`, `Exact` or `Symbolic` for these values of the unknowns.
    ///
    /// # Errors
    /// If an unknown has no value.
    pub fn instantiate<S: Scalar + From<Exact>>(
        &self,
        values: &[(&str, S)],
    ) -> Result<S, MissingValue> {
        self.0.iter().try_fold(S::zero(), |sum, (monomial, coefficient)| {
            let mut product = S::from(coefficient.clone());
            for unknown in monomial {
                let value = values.iter().find(|(name, _)| *name == &**unknown);
                product = product.times(&value.ok_or_else(|| MissingValue(unknown.clone()))?.1);
            }
            Ok(sum.plus(&product))
        })
    }

    fn collect(terms: impl IntoIterator<Item = (Monomial, Exact)>) -> Self {
        let mut sum = BTreeMap::<_, Exact>::new();
        for (monomial, coefficient) in terms {
            sum.entry(monomial).and_modify(|c| *c = c.plus(&coefficient)).or_insert(coefficient);
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(Arc::new(sum))
    }

    fn constant(&self) -> Option<Exact> {
        let is_constant = self.0.keys().all(Vec::is_empty);
        is_constant.then(|| self.0.values().next().cloned().unwrap_or_else(Exact::zero))
    }
}

impl From<Exact> for Symbolic {
    fn from(constant: Exact) -> Self {
        Self::collect([(Vec::new(), constant)])
    }
}

impl From<i64> for Symbolic {
    fn from(n: i64) -> Self {
        Exact::from(n).into()
    }
}

impl Scalar for Symbolic {
    const HAS_ZERO_DIVISORS: bool = false;

    fn zero() -> Self {
        Self::collect([])
    }

    fn one() -> Self {
        Exact::one().into()
    }

    fn plus(&self, other: &Self) -> Self {
        Self::collect(self.0.iter().chain(&*other.0).map(|(m, c)| (m.clone(), c.clone())))
    }

    fn times(&self, other: &Self) -> Self {
        Self::collect(self.0.iter().flat_map(|(m, a)| {
            other.0.iter().map(move |(n, b)| {
                let mut monomial = [m.as_slice(), n].concat();
                monomial.sort_unstable();
                (monomial, a.times(b))
            })
        }))
    }

    fn negated(&self) -> Self {
        Self::collect(self.0.iter().map(|(m, c)| (m.clone(), c.negated())))
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn is_one(&self) -> bool {
        self.constant().is_some_and(|constant| constant.is_one())
    }

    fn inverse(&self) -> Option<Self> {
        self.constant()?.inverse().map(Self::from)
    }

    fn conjugate(&self) -> Option<Self> {
        self.constant()?.conjugate().map(Self::from)
    }

    fn from_integer(n: i64) -> Self {
        n.into()
    }

    fn from_decimal(literal: &str) -> Option<Self> {
        Exact::from_decimal(literal).map(Self::from)
    }

    fn from_name(name: &str) -> Option<Self> {
        match name {
            "i" | "pi" => Exact::from_name(name).map(Self::from),
            _ => Some(Self::collect([(vec![name.into()], Exact::one())])),
        }
    }

    fn call(&self, function: Function) -> Option<Self> {
        self.constant()?.call(function).map(Self::from)
    }

    fn call_times_pi(&self, function: Function) -> Option<Self> {
        self.constant()?.call_times_pi(function).map(Self::from)
    }

    fn to_complex(&self) -> Option<Complex64> {
        self.constant()?.to_complex()
    }

    fn to_text(&self, charset: Charset) -> String {
        join_signed(self.0.iter().map(|(monomial, coefficient)| {
            let (factor, unknowns) = (coefficient.to_text(charset), monomial.join("*"));
            let unsigned = factor.trim_start_matches('-');
            let sign = &factor[..factor.len() - unsigned.len()];
            match unsigned.strip_prefix('1') {
                _ if monomial.is_empty() => factor,
                _ if has_outer_operator(unsigned, &['+', '-']) => format!("({factor})*{unknowns}"),
                Some(over) if over.is_empty() || over.starts_with('/') => {
                    format!("{sign}{unknowns}{over}")
                }
                _ => format!("{factor}*{unknowns}"),
            }
        }))
    }

    fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(self)
    }

    fn cost(&self, other: &Self) -> u64 {
        // A product pairs every term with every other.
        let against = |a: &Self, b: &Self| {
            let each = a.0.iter().map(|(monomial, c)| 4 * monomial.len() as u64 + c.cost(c) / 2);
            each.fold(0, u64::saturating_add).saturating_mul(b.0.len() as u64)
        };
        against(self, other).saturating_add(against(other, self))
    }
}
