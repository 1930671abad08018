//! The three sets of rules.

use std::fmt;

/// A calculus as a run-time value: which rules apply, and where.
///
/// ```
/// use lam::Term;
/// use lam::rewrite::System;
///
/// let term: Term = "f (y + z)".parse()?;
/// assert!("alg".parse::<System>()?.is_normal(&term));
/// assert!(!System::Lin.is_normal(&term));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum System {
    /// λlin, call by value, exactly as in Figure 1.
    Lin,
    /// λalg, call by name.
    Alg,
    /// λlin, except that the three rules of left linearity take any argument.
    LinRelaxed,
}

impl System {
    pub(super) const ALL: [Self; 3] = [Self::Lin, Self::Alg, Self::LinRelaxed];

    /// `lin`, `alg` or `lin-relaxed`. It is printed and parsed as that.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lin => "lin",
            Self::Alg => "alg",
            Self::LinRelaxed => "lin-relaxed",
        }
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
