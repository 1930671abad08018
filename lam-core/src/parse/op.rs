//! Constructor calls: what a source is lowered to, and what the macro expands to.

use crate::scalar::Function;

/// One constructor of a term or of a scalar. An operand is the index of an earlier call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op<'a> {
    Free(&'a str),
    Bound(u32),
    Lam(&'a str, usize),
    App(usize, usize),
    Zero,
    Scale(usize, usize),
    Sum(usize, usize),
    Numeral(usize),
    /// The supplied term with this number.
    Term(usize),
    /// An abstraction that binds this free variable of a supplied term.
    Capture(&'a str, usize),
    /// The body of such an abstraction, with a term for its variable.
    Fill(usize, usize),
    /// The same term, which must have no free variable.
    Closed(usize),
    /// Runs the calls from `start` on once for each element of their splices, and joins what `body`
    /// makes.
    Repeat {
        joint: Joint,
        start: usize,
        body: usize,
        onto: Option<usize>,
    },
    Number(&'a str),
    Constant(&'a str, Role),
    Negate(usize),
    Add(usize, usize),
    Multiply(usize, usize),
    Divide(usize, usize),
    Call(Function, usize),
    /// The supplied scalar with this number.
    Scalar(usize),
    /// Stands where a mistake was found, so that the search for an earlier one can go on.
    Mistake,
}

/// What stands between the copies of a repetition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Joint {
    /// `#(…)+*`
    Sum,
    /// `#(…)^*`
    Tensor,
    /// `#(…),*`
    Tuple,
    /// `#(…)*`
    Arguments,
}

/// What else a name in a scalar might have been meant as, in case the ring does not know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// It stands before a dot, as a parameter does.
    Parameter,
    /// It is bound or defined as a term.
    Term,
    /// Perhaps a variable of Rust.
    Other,
}

/// What a splice supplies.
#[derive(Clone, Debug)]
pub enum Spliced<T> {
    /// The same for every copy of a repetition, if it is in one.
    One(T),
    /// One for each copy.
    Many(Vec<T>),
}

impl<T> Spliced<T> {
    pub fn get(&self, copy: Option<usize>) -> Option<&T> {
        match self {
            Self::One(only) => Some(only),
            Self::Many(all) => all.get(copy?),
        }
    }

    pub fn copies(&self) -> Option<usize> {
        match self {
            Self::One(_) => None,
            Self::Many(all) => Some(all.len()),
        }
    }
}
