//! Algebraic lambda calculi, embedded in Rust.
//!
//! This crate implements Assaf and Perdrix, *Completeness of algebraic CPS simulations* (DCM 2011):
//! two λ-calculi with linear combinations of terms, a CPS translation each way, and their inverses.
//! λalg ([`Alg`]) is call by name. λlin ([`Lin`]) is call by value, and is a language for quantum
//! computation.
//!
//! ```
//! use lam::prelude::*;
//!
//! let copy = lam! { λx. <x, x> };
//! let m: Term = lam! { #copy (y + z) };
//!
//! assert_eq!(Lin.eval(&m)?, Lin.eval(&lam! { <y, y> + <z, z> })?); // no cloning
//! assert_eq!(Alg.eval(&m)?, Alg.eval(&lam! { <y + z, y + z> })?); // cloning
//!
//! let program = Lin.cps(&m); // Computation<Lin>, the term [[m]] k
//! assert_eq!(program.inverse(), m);
//! assert_eq!(m.to_string().parse::<Term>()?, m);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | write a term | [`lam!`], [`Term`], [`syntax`] |
//! | evaluate it | [`Calculus`], [`Evaluation`], [`Limits`] |
//! | take single steps, or look at them | [`rewrite`], [`render`] |
//! | translate to CPS and back | [`cps`] |
//! | check the paper's claims | [`theorems`] |
//! | use exact, symbolic or your own scalars | [`scalar`] |
//! | run quantum programs | [`quantum`], [`qasm`] |

pub use lam_core::*;

/// The names that most programs need.
pub mod prelude {
    pub use lam_core::cps::{Computation, Continuation, CpsValue, Suspension};
    pub use lam_core::{
        Alg, BaseValue, Calculus, Evaluation, Limits, Lin, LinRelaxed, Term, Value,
    };
    pub use lam_core::{Complex64, Exact, Scalar, Symbolic};

    pub use crate::lam;
}

#[doc(hidden)]
pub use lam_macros::lam as __lam;

/// Parses a [`Term`] at compile time. A mistake is a compile error on the offending token.
///
/// ```
/// use lam::prelude::*;
///
/// let hadamard = lam! { |b| {b [|->] [|+>]} };
/// assert_eq!(hadamard, lam!("λb. {b [|−⟩] [|+⟩]}"));
///
/// // `#` splices a Rust term or scalar. It is borrowed, and no binder captures its variables.
/// let (x, weight) = (lam! { x }, 0.5);
/// assert_eq!(lam! { λx. #weight * #x }.to_string(), "λx1. 0.5 * x");
///
/// // The ring comes first. It is `Complex64` by default.
/// let state = lam! { <Exact> use quantum; closed; T (H |0>) };
/// assert_eq!(Lin.eval(&state)?.amplitude(&lam! { <Exact> |1> }).to_string(), "(1+i)/2");
/// # Ok::<(), lam::EvalError>(())
/// ```
///
/// | Form | Written |
/// |---|---|
/// | abstraction, application | `λx y. M`, `λx -> M` or `\|x, y\| M`, and `M N` |
/// | linear combination | `2.M`, `(1 + i) * M`, `0.8i\|1>`, `M / sqrt(2)`, `M + N`, `M - N`, `0` |
/// | pair, tensor, ket, numeral | `<M, N>`, `M ^ N`, `\|011>`, `\|+>`, `3n` |
/// | delay, force | `[M]`, `{M}` |
/// | binding | `let a = M; <b, c> = N in L`, `let rec f = M in N` |
/// | definition | `name = M;`, `rec name = M;`, `name : Unitary<2> = M;` |
/// | before the term | `use quantum;`, `use church;`, `use "file.lam";`, `closed;` |
/// | splice | `#t`, `#(expression)`, and `#[x] t` to bind the `x` in `t` |
/// | repetition | `#(#ts)+*`, `#(#ts)^*`, `<#(#ts),*>`, `f #(#ts)*` |
///
/// A term that ends in `: Ket<2>` or `: Unitary<2>` is checked by the compiler, and is a
/// [`quantum::Ket`] or a [`quantum::Unitary`]. A likely mistake, such as a gate on a register of
/// another width, is a warning, which `#[allow(deprecated)]` silences. The path of a file starts at
/// the crate's manifest.
///
/// Use braces: rustfmt rewrites what is in parentheses. Characters that Rust does not lex, such as
/// `\`, `⟩`, `√`, `⊗` and primes, need the string form, which has no splices. Greek names among
/// bare tokens can set off rustc's lints about confusable identifiers, and in the string form they
/// cannot.
///
/// # Panics
///
/// Two kinds of scalar cannot be checked at compile time: those of a ring of your own, and those
/// computed from a splice, as in `M / #n`. If such a scalar does not exist the macro panics, as
/// `1 / n` does. [`str::parse`] returns an error instead.
///
/// It also panics on a splice that has no term, such as a negative integer or a result with
/// millions of summands, on a repetition whose lists differ in length or leave no term, and on a
/// splice with a free variable under `closed;`.
#[macro_export]
macro_rules! lam {
    ($($tokens:tt)*) => {
        $crate::__lam! { @[$crate] $($tokens)* }
    };
}

/// Runs the Rust in the manual as tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme "../README.md"
        tutorial "../docs/tutorial.md"
        language "../docs/language.md"
        libraries "../docs/libraries.md"
        macro_page "../docs/macro.md"
        quantum "../docs/quantum.md"
        results "../docs/results.md"
        paper "../docs/paper.md"
        departures "../docs/departures.md"
    }
}
