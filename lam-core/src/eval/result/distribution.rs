//! A result as weights on Rust values: `0.25 * |1⟩ + 0.75 * |0⟩` has 0.25 on `true`.
//!
//! **Invariant.** No weight is zero, and no summand is left out.

use std::collections::BTreeMap;

use super::evaluation::Evaluation;
use crate::scalar::Scalar;
use crate::term::{ClassError, Decode, Term};

/// So many are listed in about a second.
const MAX_SUMMANDS: u64 = 1 << 20;

impl<S: Scalar> Evaluation<S> {
    /// The coefficient of each value that a summand [encodes](crate::term::Encode). Summands that encode
    /// the same value are added up.
    ///
    /// ```
    /// use lam::{Calculus, Lin, Term};
    ///
    /// let both: Term<f64> = "coin = 0.25 * |1> + 0.75 * |0>; (λa b. a b a) coin coin".parse()?;
    /// let chances = Lin.eval(&both)?.distribution::<bool>()?;
    /// assert_eq!(chances, [(false, 0.9375), (true, 0.0625)].into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a summand is not of the right form, or there are over 2²⁰.
    pub fn distribution<T: Decode<S> + Ord>(&self) -> Result<BTreeMap<T, S>, ClassError<S>> {
        if self.count() > MAX_SUMMANDS {
            let start = Term::combination(self.summands().take(2));
            return Err(ClassError::new("a result of at most 2²⁰ summands", start));
        }
        let mut weights = BTreeMap::<T, S>::new();
        for (weight, summand) in self.summands() {
            weights
                .entry(summand.decode()?)
                .and_modify(|sum| *sum = sum.plus(&weight))
                .or_insert(weight);
        }
        weights.retain(|_, weight| !weight.is_zero());
        Ok(weights)
    }
}
