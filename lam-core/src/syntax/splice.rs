//! What `#t` accepts as a term in the `lam!` macro.

use std::cell::LazyCell;
use std::fmt::Display;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use crate::calculus::{Computation, Continuation, CpsValue, Suspension};
use crate::eval::Evaluation;
use crate::quantum::{Circuit, Gate, Ket, Matrix, State, Unitary};
use crate::scalar::Scalar;
use crate::term::{BaseValue, Encode, Term, Value};

/// A Rust value that can stand as a term over the ring `S`.
///
/// `How` is inferred. It only keeps the blanket implementations from overlapping.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be spliced as a term over `{S}`",
    label = "expected a `Term<{S}>`",
    note = "a scalar goes left of `*`, as in `#a * M`; another ring is named first, as in `lam! {{ <Exact> … }}`",
    note = "a type that implements `Encode` splices too, and a list does in a repetition such as `#(#terms)+*`"
)]
pub trait SpliceTerm<S, How = ()> {
    /// The term.
    #[track_caller]
    fn splice(&self) -> Term<S>;
}

/// Through [`Encode`].
#[derive(Debug)]
pub struct Encoded;

/// Through a pointer, and then in the way `How`.
#[derive(Debug)]
pub struct Behind<How>(PhantomData<How>);

#[diagnostic::do_not_recommend]
impl<S, T: Encode<S> + ?Sized> SpliceTerm<S, Encoded> for T {
    fn splice(&self) -> Term<S> {
        self.encode_as_written()
    }
}

macro_rules! pointers {
    ($($pointer:ty $(: ?$sized:ident)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S, How, T: SpliceTerm<S, How> $(+ ?$sized)?> SpliceTerm<S, Behind<How>> for $pointer {
            fn splice(&self) -> Term<S> {
                T::splice(self)
            }
        }
    )*};
}

pointers!(&T: ?Sized, &mut T: ?Sized, Box<T>: ?Sized, Rc<T>: ?Sized, Arc<T>: ?Sized, LazyLock<T>, LazyCell<T>);

macro_rules! terms {
    ($($($from:ty),* => |$value:ident| $term:expr;)*) => {$($(
        impl<S: Scalar> SpliceTerm<S> for $from {
            fn splice(&self) -> Term<S> {
                let $value = self;
                $term
            }
        }
    )*)*};
}

terms! {
    Value<S>, BaseValue<S> => |value| Term::clone(value);
    Evaluation<S> => |result| or_panic(result.to_term(), "this result");
    State<S> => |state| or_panic(state.evaluation().to_term(), "this state");
    Gate => |gate| or_panic(gate.term(), "this gate");
    Matrix<S> => |matrix| matrix.to_term();
    Circuit<S> => |circuit| or_panic(circuit.term(), "this circuit");
}

macro_rules! cps_classes {
    ($($class:ident),*) => {$(
        impl<D, S: Scalar> SpliceTerm<S> for $class<D, S> {
            fn splice(&self) -> Term<S> {
                Term::clone(self)
            }
        }
    )*};
}

cps_classes!(Computation, Suspension, Continuation, CpsValue);

macro_rules! checked_terms {
    ($($class:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const N: usize, S> SpliceTerm<S> for $class<N, S> {
            fn splice(&self) -> Term<S> {
                self.clone().into()
            }
        }
    )*};
}

checked_terms!(Ket, Unitary);

macro_rules! numerals {
    ($($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S: Scalar> SpliceTerm<S> for $integer {
            fn splice(&self) -> Term<S> {
                Term::numeral(or_panic(usize::try_from(i64::from(*self)), "a negative numeral"))
            }
        }
    )*};
}

// Those that do not encode. An integer of no stated type is an `i32`.
numerals!(u8, u16, i8, i16, i32, i64);

#[track_caller]
fn or_panic<T>(result: Result<T, impl Display>, what: &str) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("lam!: cannot splice {what}: {error}"),
    }
}
