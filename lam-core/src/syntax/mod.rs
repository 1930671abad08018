//! Reading and printing terms.

use std::fmt;

use crate::scalar::{Charset, Scalar};
use crate::term::{Kind, Term};

impl<S: Scalar> fmt::Display for Term<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind() {
            Kind::Var(var) => write!(f, "{var:?}"),
            Kind::Lam(_, m) => write!(f, "(λ {m})"),
            Kind::App(m, n) => write!(f, "({m} {n})"),
            Kind::Zero => write!(f, "0"),
            Kind::Scale(scalar, m) => write!(f, "({} * {m})", scalar.to_text(Charset::Unicode)),
            Kind::Sum(m, n) => write!(f, "({m} + {n})"),
        }
    }
}

impl<S: Scalar> fmt::Debug for Term<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
