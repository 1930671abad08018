//! The ring of scalars: the [`Scalar`] trait and the supplied rings.

pub(crate) use lam_base::scalar::{CANCELLATION, has_outer_operator, is_whole, phase, ring_name};
#[doc(inline)]
pub use lam_base::scalar::{Charset, Complex64, Function, MissingValue};

/// ```
/// use lam::Scalar;
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Parity(bool);
///
/// impl Scalar for Parity {
///     fn zero() -> Self { Parity(false) }
///     fn one() -> Self { Parity(true) }
///     fn plus(&self, other: &Self) -> Self { Parity(self.0 ^ other.0) }
///     fn times(&self, other: &Self) -> Self { Parity(self.0 & other.0) }
///     fn negated(&self) -> Self { self.clone() }
/// }
///
/// impl std::fmt::Display for Parity {
///     fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
///         write!(f, "{}", u8::from(self.0))
///     }
/// }
///
/// assert_eq!(Parity::from_integer(-7), Parity(true));
/// ```
#[doc(inline)]
pub use lam_base::scalar::Scalar;

/// ```
/// use lam::Exact;
///
/// let omega: Exact = "exp(i * pi / 4)".parse()?;
/// assert_eq!(omega.to_string(), "(1+i)/√2");
/// assert_eq!(&omega * &omega, "i".parse()?);
/// assert!("sqrt(3)".parse::<Exact>().is_err());
/// # Ok::<(), lam::ParseError>(())
/// ```
#[doc(inline)]
pub use lam_base::scalar::Exact;

/// ```
/// use lam::{Exact, Symbolic};
///
/// let p: Symbolic = "(α + β) * (α - β)".parse()?;
/// assert_eq!(p.to_string(), "α*α-β*β");
/// assert_eq!(p.instantiate(&[("α", Exact::from(3)), ("β", Exact::from(2))])?, Exact::from(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(inline)]
pub use lam_base::scalar::Symbolic;
