//! Which translation is meant.

use crate::rewrite::System;

/// A translation as a run-time value, corrected or as the paper prints it.
///
/// ```
/// use lam::Term;
/// use lam::cps::Translation;
/// use lam::rewrite::System;
///
/// let by_name = Translation::from_source(System::Alg);
/// let zero: Term = Term::zero();
/// assert_eq!(by_name.cps(&zero).0.to_string(), "(λk. 0 k) k");
/// assert_eq!(by_name.as_printed().cps(&zero).0.to_string(), "0 k");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Translation {
    pub(crate) by_value: bool,
    pub(crate) is_as_printed: bool,
}

impl Translation {
    /// The corrected translation out of `source`. Both variants of λlin have the same one.
    pub fn from_source(source: System) -> Self {
        Self { by_value: source != System::Alg, is_as_printed: false }
    }

    /// With the printed `{|0|} = 0`, which is unsound, in place of `{|0|} = λk. 0 k`.
    #[must_use]
    pub fn as_printed(self) -> Self {
        Self { is_as_printed: true, ..self }
    }

    /// The calculus that translated programs run in.
    pub fn target(self) -> System {
        if self.by_value { System::Alg } else { System::Lin }
    }
}
