//! What `#[derive(Encode, Decode)]` calls.
//!
//! A value of `data T = A | B x y;` takes a function for each constructor, and calls its own with
//! its fields: `A` is `λA B. A`, and `B M N` is `λA B. B M N`.

use std::rc::Rc;
use std::sync::Arc;

use super::splice::{Behind, Encoded, SpliceTerm};
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{ClassError, Decode, Kind, Term};

/// The value that the `chosen` one of `constructors` makes of `fields`.
pub fn construct<S: Scalar>(constructors: &[&str], chosen: usize, fields: &[Term<S>]) -> Term<S> {
    let index = u32::try_from(constructors.len() - 1 - chosen).expect("an enum has fewer variants");
    let call = fields.iter().cloned().fold(Term::bound(index), Term::app);
    constructors.iter().rfold(call, |body, &name| Term::binder(name, body))
}

/// Which of `constructors` made `term`, and of what. Each takes as many fields as `arities` says.
///
/// # Errors
/// `expected`, if none did. `in_order`, if its binders show that they were declared in another
/// order, so that going by the place would give the wrong one.
pub fn deconstruct<'t, S: Scalar>(
    term: &'t Term<S>,
    constructors: &[&str],
    arities: &[usize],
    [expected, in_order]: [&'static str; 2],
) -> Result<(usize, Vec<&'t Term<S>>), ClassError<S>> {
    let (mut hints, mut call) = (Vec::new(), term);
    while let Kind::Lam(hint, body) = call.kind()
        && hints.len() < constructors.len()
    {
        hints.push(&**hint);
        call = body;
    }
    let refusal = |expected| ClassError::new(expected, term.clone());
    if hints.len() < constructors.len() {
        return Err(refusal(expected));
    }
    if hints != constructors && constructors.iter().all(|name| hints.contains(name)) {
        return Err(refusal(in_order));
    }
    parts(call, arities).ok_or_else(|| refusal(expected))
}

fn parts<'t, S: Scalar>(
    mut call: &'t Term<S>,
    arities: &[usize],
) -> Option<(usize, Vec<&'t Term<S>>)> {
    let mut fields = Vec::new();
    while let Kind::App(function, field) = call.kind() {
        fields.push(field);
        call = function;
    }
    fields.reverse();
    let chosen = arities.len().checked_sub(call.as_index()? as usize + 1)?;
    let is_value = fields.len() == arities[chosen] && fields.iter().all(|field| field.reach() == 0);
    is_value.then_some((chosen, fields))
}

/// A field stands for what it would splice as.
pub fn encode_field<S, How, T: SpliceTerm<S, How>>(field: &T) -> Term<S> {
    grow(|| field.splice())
}

/// The field that `term` stands for.
///
/// # Errors
/// With the subterm that is not of the expected form.
pub fn decode_field<S: Scalar, How, T: DecodeField<S, How>>(
    term: &Term<S>,
) -> Result<T, ClassError<S>> {
    grow(|| T::decode_field(term))
}

/// A type that a field can be decoded to. `How` is inferred, as for [`SpliceTerm`].
#[diagnostic::on_unimplemented(
    message = "a field of the type `{Self}` cannot be decoded from a term",
    label = "expected an integer, a type that implements `Decode`, or a `Box` of one",
    note = "a field that is a `Term` needs its ring named, as in `#[lam(ring = Complex64)]`"
)]
pub trait DecodeField<S: Scalar, How = ()>: Sized {
    /// The field that `term` stands for.
    fn decode_field(term: &Term<S>) -> Result<Self, ClassError<S>>;
}

#[diagnostic::do_not_recommend]
impl<S: Scalar, T: Decode<S>> DecodeField<S, Encoded> for T {
    fn decode_field(term: &Term<S>) -> Result<Self, ClassError<S>> {
        term.decode()
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S: Scalar, How, T: DecodeField<S, How>> DecodeField<S, Behind<How>> for $pointer<T> {
            fn decode_field(term: &Term<S>) -> Result<Self, ClassError<S>> {
                T::decode_field(term).map(Self::new)
            }
        }
    )*};
}

pointers!(Box, Rc, Arc);

macro_rules! numerals {
    ($($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S: Scalar> DecodeField<S> for $integer {
            fn decode_field(term: &Term<S>) -> Result<Self, ClassError<S>> {
                let expected = concat!("a numeral that fits in `", stringify!($integer), "`");
                let number: u64 = term.decode()?;
                number.try_into().map_err(|_| ClassError::new(expected, term.clone()))
            }
        }
    )*};
}

// Those that splice, and do not implement `Decode`.
numerals!(u8, u16, i8, i16, i32, i64);
