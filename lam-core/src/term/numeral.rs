//! The terms behind `0n`, `1n`, and so on.

use crate::scalar::Scalar;
use crate::term::{Kind, Term, app};

/// The largest numeral that can be written. Its term takes about 50 MB.
pub(crate) const MAX_NUMERAL: usize = 100_000;

impl<S: Scalar> Term<S> {
    /// The numeral that is written `3n`: `λs z. z` for zero, and `λs z. s (N s z)` for the one after
    /// `N`.
    ///
    /// That is the form in which `use church;` computes numbers, since nothing reduces under λ. Its
    /// normal form is [`Term::encode`] of the number, and [`Term::decode`] reads both.
    ///
    /// ```
    /// use lam::{Calculus, Lin, Term};
    ///
    /// let sum: Term = "use church; add 1n 2n".parse()?;
    /// assert_eq!(Lin.eval(&sum)?.to_term()?, Term::numeral(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn numeral(number: usize) -> Self {
        let zero = Self::binder("s", Self::binder("z", Self::bound(0)));
        (0..number).fold(zero, |numeral, _| numeral.successor())
    }

    pub(crate) fn successor(&self) -> Self {
        let [s, z] = [1, 0].map(Self::bound);
        Self::binder("s", Self::binder("z", app(&s, [app(self, [s.clone(), z])])))
    }

    /// `N`, for `λs z. s (N s z)` with neither `s` nor `z` in `N`.
    pub(crate) fn predecessor(&self) -> Option<&Self> {
        let Kind::App(first, rest) = self.under_two_binders()?.kind() else { return None };
        let Kind::App(partial, z) = rest.kind() else { return None };
        let Kind::App(smaller, s) = partial.kind() else { return None };
        let is_in_order = [first, s, z].map(Self::as_index) == [Some(1), Some(1), Some(0)];
        (is_in_order && smaller.reach() == 0).then_some(smaller)
    }
}
