//! Classical values and their types.
//!
//! An error here completes a sentence that starts with the expression: "… is not a whole number".

use std::fmt;

use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

pub(super) type Computed<T = Value> = Result<T, String>;

/// `bit[n]` is `uint[n]`, and `angle` is `float`, as a parameter is in Qiskit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Type {
    Bool,
    Int(Option<usize>),
    Uint(Option<usize>),
    Float,
}

impl Type {
    pub(super) fn width(self) -> Option<usize> {
        match self {
            Self::Bool => Some(1),
            Self::Int(width) | Self::Uint(width) => width,
            Self::Float => None,
        }
    }

    /// The value of this type that has the same low bits as `number`.
    pub(super) fn wrap(self, number: BigInt) -> Value {
        let Some(width) = self.width() else { return Value::Whole(number, self) };
        let modulus = BigInt::one() << width;
        let low: BigInt = number & (&modulus - 1);
        let is_negative = matches!(self, Self::Int(_)) && width > 0 && low.bit(width as u64 - 1);
        Value::Whole(if is_negative { low - modulus } else { low }, self)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Real(f64),
    Whole(BigInt, Type),
}

impl Value {
    pub(super) fn int(number: impl Into<BigInt>) -> Self {
        Self::Whole(number.into(), Type::Int(None))
    }

    pub(super) fn bool(truth: bool) -> Self {
        Self::Whole(u8::from(truth).into(), Type::Bool)
    }

    /// The value of type `kind` that `bits` spell, lowest first.
    pub(super) fn of_bits(bits: impl Iterator<Item = bool>, kind: Type) -> Self {
        let digits: Vec<u8> = bits.map(u8::from).collect();
        kind.wrap(BigInt::from_radix_le(Sign::Plus, &digits, 2).unwrap_or_default())
    }

    pub(super) fn kind(&self) -> Type {
        match self {
            Self::Real(_) => Type::Float,
            Self::Whole(_, kind) => *kind,
        }
    }

    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Real(number) => *number != 0.0,
            Self::Whole(number, _) => !number.is_zero(),
        }
    }

    pub(super) fn real(&self) -> Computed<f64> {
        match self {
            Self::Real(number) => Ok(*number),
            Self::Whole(number, _) => (number.to_f64().filter(|number| number.is_finite()))
                .ok_or_else(|| "is not a finite number: it is beyond the floats".to_owned()),
        }
    }

    /// A real number without a fraction is taken as whole.
    pub(super) fn whole(&self) -> Computed<BigInt> {
        match self {
            Self::Whole(number, _) => Ok(number.clone()),
            Self::Real(number) => (BigInt::from_f64(*number).filter(|_| number.fract() == 0.0))
                .ok_or_else(|| format!("needs a whole number, and has {number}")),
        }
    }

    /// An explicit conversion, which drops a fraction and the bits that do not fit.
    pub(super) fn cast(&self, kind: Type) -> Computed {
        let number = match (self, kind) {
            (_, Type::Float) => return self.real().map(Self::Real),
            (_, Type::Bool) => return Ok(Self::bool(self.is_true())),
            (Self::Real(number), _) => Self::Real(number.trunc()).whole()?,
            (Self::Whole(number, _), _) => number.clone(),
        };
        if kind == Type::Uint(None) && number.is_negative() {
            return Err(format!("is {number}, and a `uint` is not negative"));
        }
        Ok(kind.wrap(number))
    }

    /// The conversion of a declaration or an assignment, which loses nothing.
    pub(super) fn fit(&self, kind: Type) -> Computed {
        let converted = self.cast(kind)?;
        let keeps_its_bits = kind.width().is_some() && kind.width() == self.kind().width();
        if matches!(kind, Type::Float | Type::Bool)
            || keeps_its_bits
            || converted.whole()? == self.whole()?
        {
            return Ok(converted);
        }
        let sign = if matches!(kind, Type::Int(_)) { " with a sign" } else { "" };
        Err(format!("is {self}, which does not fit in {} bits{sign}", kind.width().unwrap_or(0)))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Real(number) => write!(f, "{number:?}"),
            Self::Whole(number, _) => number.fmt(f),
        }
    }
}

/// The place that `index` means among `length`. A negative one counts from the end.
pub(super) fn position(index: &BigInt, length: usize) -> Option<usize> {
    let place = if index.is_negative() { (index + length).to_usize() } else { index.to_usize() };
    place.filter(|&place| place < length)
}
