//! What the operators and functions of expressions compute.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::lexer::Version;
use super::value::{Computed, Type, Value, position};

/// The most bits of a number in arithmetic, which is also where the floats end.
const MAX_WHOLE_BITS: u64 = 1024;

/// A name, the first version that has it, and the function.
type Function = (&'static str, Version, fn(f64) -> f64);

static FUNCTIONS: [Function; 18] = [
    ("sin", Version::Two, f64::sin),
    ("cos", Version::Two, f64::cos),
    ("tan", Version::Two, f64::tan),
    ("asin", Version::Two, f64::asin),
    ("acos", Version::Two, f64::acos),
    ("atan", Version::Two, f64::atan),
    ("exp", Version::Two, f64::exp),
    ("ln", Version::Two, f64::ln),
    ("sqrt", Version::Two, f64::sqrt),
    ("arcsin", Version::Three, f64::asin),
    ("arccos", Version::Three, f64::acos),
    ("arctan", Version::Three, f64::atan),
    ("log", Version::Three, f64::ln),
    ("floor", Version::Three, f64::floor),
    ("ceiling", Version::Three, f64::ceil),
    // Qiskit writes these three for its parameters.
    ("abs", Version::Three, f64::abs),
    ("sign", Version::Three, |x| if x == 0.0 { 0.0 } else { x.signum() }),
    ("conj", Version::Three, |x| x),
];

#[derive(Clone, Copy, Debug)]
pub(super) enum Unary {
    Negate,
    Not,
    Complement,
    Popcount,
    Cast(Type),
    Function(&'static Function),
}

impl Unary {
    pub(super) fn function(name: &str, version: Version) -> Option<Self> {
        let is_known = |since| since == Version::Two || version == Version::Three;
        match name {
            "popcount" if version == Version::Three => Some(Self::Popcount),
            _ => FUNCTIONS.iter().find(|f| f.0 == name && is_known(f.1)).map(Self::Function),
        }
    }

    /// Its name, if it is arithmetic, which is not done on measured bits.
    pub(super) fn arithmetic(self) -> Option<&'static str> {
        match self {
            Self::Negate => Some("-"),
            Self::Function((name, ..)) => Some(name),
            _ => None,
        }
    }

    pub(super) fn apply(self, value: &Value) -> Computed {
        Ok(match (self, value) {
            (Self::Negate, Value::Real(number)) => Value::Real(-number),
            (Self::Negate, Value::Whole(number, _)) => Value::int(-number),
            (Self::Not, _) => Value::bool(!value.is_true()),
            (Self::Complement, _) => whole_type(value).wrap(!value.whole()?),
            (Self::Popcount, _) => {
                let bits = value.cast(Type::Uint(value.kind().width()))?.whole()?;
                Value::int(bits.magnitude().count_ones())
            }
            (Self::Cast(kind), _) => value.cast(kind)?,
            (Self::Function((name, _, function)), _) => {
                real(function(value.real()?), || format!("{name}({value})"))?
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Binary {
    Arithmetic(Arithmetic),
    /// Holds if the comparison of its operands gives this, or if it does not.
    Is(Ordering),
    IsNot(Ordering),
    And,
    Or,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    /// One bit of a number.
    Index,
}

impl Binary {
    pub(super) fn apply(self, a: &Value, b: &Value) -> Computed {
        let wider = || whole_type(if a.kind().width() >= b.kind().width() { a } else { b });
        Ok(match self {
            Self::Arithmetic(operator) => operator.apply(a, b)?,
            Self::Is(Ordering::Equal) => Value::bool(are_equal(a, b)?),
            Self::IsNot(Ordering::Equal) => Value::bool(!are_equal(a, b)?),
            Self::Is(order) => Value::bool(compare(a, b)? == order),
            Self::IsNot(order) => Value::bool(compare(a, b)? != order),
            Self::And => Value::bool(a.is_true() && b.is_true()),
            Self::Or => Value::bool(a.is_true() || b.is_true()),
            Self::BitAnd => Value::Whole(a.whole()? & b.whole()?, wider()),
            Self::BitOr => Value::Whole(a.whole()? | b.whole()?, wider()),
            Self::BitXor if a.kind() == Type::Float || b.kind() == Type::Float => {
                return Err("has `^`, which is exclusive or: a power is written `**`".to_owned());
            }
            Self::BitXor => Value::Whole(a.whole()? ^ b.whole()?, wider()),
            Self::ShiftLeft => match (a.kind().width(), distance(b)?) {
                (Some(width), places) => a.kind().wrap(a.whole()? << places.min(width)),
                (None, places) => small(a.whole()? << places.min(MAX_WHOLE_BITS as usize))?,
            },
            Self::ShiftRight => Value::Whole(a.whole()? >> distance(b)?, whole_type(a)),
            Self::Index => {
                let length = a.kind().width().ok_or("takes a bit of a number without a width")?;
                let place = position(&b.whole()?, length)
                    .ok_or_else(|| format!("takes bit {b} of a number with {length} bits"))?;
                Value::bool(a.whole()?.bit(place as u64))
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Arithmetic {
    pub(super) fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "**",
        }
    }

    fn apply(self, a: &Value, b: &Value) -> Computed {
        if matches!(self, Self::Divide | Self::Remainder) && !b.is_true() {
            return Err("is not a finite number: it divides by zero".to_owned());
        }
        match (a, b) {
            (Value::Whole(a, _), Value::Whole(b, _)) if self != Self::Power || !b.is_negative() => {
                self.on_whole(a, b).map_or_else(|| Err(too_large()), small)
            }
            _ => self.on_real(a.real()?, b.real()?),
        }
    }

    /// Division rounds down, as in Qiskit.
    fn on_whole(self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        (a.bits().max(b.bits()) <= MAX_WHOLE_BITS).then_some(())?;
        Some(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a.div_floor(b),
            Self::Remainder => a.mod_floor(b),
            Self::Power => {
                let fits = |&n: &u32| a.bits().saturating_sub(1) * u64::from(n) <= MAX_WHOLE_BITS;
                a.pow(b.to_u32().filter(fits)?)
            }
        })
    }

    fn on_real(self, a: f64, b: f64) -> Computed {
        let number = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Remainder => a - b * (a / b).floor(),
            Self::Power => a.powf(b),
        };
        let symbol = if self == Self::Power { "^" } else { self.symbol() };
        real(number, || format!("({a:?}) {symbol} ({b:?})"))
    }
}

fn real(number: f64, part: impl FnOnce() -> String) -> Computed {
    match number {
        _ if number.is_finite() => Ok(Value::Real(number)),
        _ if number.is_nan() => {
            Err(format!("is not a real number: `{}` has no real value", part()))
        }
        _ => Err(format!("is not a finite number: `{}` is beyond the floats", part())),
    }
}

fn small(number: BigInt) -> Computed {
    if number.bits() <= MAX_WHOLE_BITS { Ok(Value::int(number)) } else { Err(too_large()) }
}

fn too_large() -> String {
    format!("computes a whole number of more bits than the limit of {MAX_WHOLE_BITS}")
}

fn whole_type(value: &Value) -> Type {
    if value.kind().width().is_some() { value.kind() } else { Type::Int(None) }
}

fn distance(places: &Value) -> Computed<usize> {
    places.whole()?.to_usize().ok_or_else(|| format!("shifts by {places} places"))
}

fn compare(a: &Value, b: &Value) -> Computed<Ordering> {
    Ok(match (a, b) {
        (Value::Whole(a, _), Value::Whole(b, _)) => a.cmp(b),
        _ => a.real()?.partial_cmp(&b.real()?).unwrap_or(Ordering::Equal),
    })
}

/// A negative `int[n]` also equals the unsigned number with its bits, as `int[2](c) == 3` is a
/// common way to ask for two ones.
fn are_equal(a: &Value, b: &Value) -> Computed<bool> {
    let has_bits_of = |signed: &Value, other: &Value| match (signed, other) {
        (Value::Whole(a, Type::Int(Some(width))), Value::Whole(b, _)) if a.is_negative() => {
            (a + (BigInt::one() << *width) - b).is_zero()
        }
        _ => false,
    };
    Ok(compare(a, b)?.is_eq() || has_bits_of(a, b) || has_bits_of(b, a))
}
