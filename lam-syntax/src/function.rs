//! The functions of the scalar syntax.

/// A function that the scalar syntax can call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// The principal square root.
    Sqrt,
    /// The exponential.
    Exp,
    /// The cosine.
    Cos,
    /// The sine.
    Sin,
}

impl Function {
    pub(crate) const ALL: [Self; 4] = [Self::Sqrt, Self::Exp, Self::Cos, Self::Sin];

    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::Exp => "exp",
            Self::Cos => "cos",
            Self::Sin => "sin",
        }
    }
}
