//! Where in a term a rule fires.

use std::fmt;

use crate::scalar::Scalar;
use crate::term::{Kind, Term};

/// A context rule of Figure 1: one move from a term into a subterm. None enters an abstraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Context {
    /// `□ N`
    Function,
    /// `V □`, in λlin only
    Argument,
    /// `α.□`
    Scaled,
    /// `□ + N`
    Left,
    /// `M + □`
    Right,
}

impl Context {
    pub(crate) const ALL: [Self; 5] =
        [Self::Function, Self::Argument, Self::Scaled, Self::Left, Self::Right];

    /// The name in traces and in JSON, such as `function`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Argument => "argument",
            Self::Scaled => "scaled",
            Self::Left => "left",
            Self::Right => "right",
        }
    }

    /// The subterm in this place, whether or not it may reduce there.
    pub(crate) fn of<S>(self, term: &Term<S>) -> Option<&Term<S>> {
        match (self, term.kind()) {
            (Self::Function, Kind::App(m, _))
            | (Self::Argument, Kind::App(_, m))
            | (Self::Scaled, Kind::Scale(_, m))
            | (Self::Left, Kind::Sum(m, _))
            | (Self::Right, Kind::Sum(_, m)) => Some(m),
            _ => None,
        }
    }

    /// `parent` with `child` in this place.
    pub(super) fn fill<S: Scalar>(self, parent: &Term<S>, child: Term<S>) -> Term<S> {
        let mut kind = parent.kind().clone();
        match (self, &mut kind) {
            (Self::Argument | Self::Right, Kind::App(_, m) | Kind::Sum(_, m))
            | (_, Kind::App(m, _) | Kind::Sum(m, _) | Kind::Scale(_, m)) => *m = child,
            _ => {}
        }
        Term::new(kind)
    }
}

/// A path from the root of a term to a subterm. The default is the root.
///
/// ```
/// use lam::Term;
/// use lam::rewrite::{Context, Position};
///
/// let position: Position = "left.argument".parse()?;
/// assert_eq!(position.path(), [Context::Left, Context::Argument]);
/// assert_eq!(position.subterm(&"f y + z".parse::<Term>()?), Some(&Term::var("y")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(Vec<Context>);

impl Position {
    /// The moves from the root, outermost first.
    pub fn path(&self) -> &[Context] {
        &self.0
    }

    /// The subterm of `term` here, if it has one.
    pub fn subterm<'t, S>(&self, term: &'t Term<S>) -> Option<&'t Term<S>> {
        self.0.iter().try_fold(term, |term, context| context.of(term))
    }

    /// `term` with `replacement` here, if it has this position.
    pub fn replace<S: Scalar>(&self, term: &Term<S>, replacement: Term<S>) -> Option<Term<S>> {
        let mut parents = Vec::with_capacity(self.0.len());
        self.0.iter().try_fold(term, |parent, context| {
            parents.push((context, parent));
            context.of(parent)
        })?;
        Some(
            parents
                .iter()
                .rfold(replacement, |child, (context, parent)| context.fill(parent, child)),
        )
    }
}

impl FromIterator<Context> for Position {
    fn from_iter<I: IntoIterator<Item = Context>>(path: I) -> Self {
        Self(path.into_iter().collect())
    }
}

/// `root`, or the moves joined by dots: `left.argument`.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let names: Vec<_> = self.0.iter().map(|context| context.name()).collect();
        if names.is_empty() { f.pad("root") } else { f.pad(&names.join(".")) }
    }
}
