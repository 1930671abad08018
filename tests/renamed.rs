//! The macro needs nothing in scope, not even its own crate under its own name.

#![deny(warnings)]
#![no_implicit_prelude]

// Without the prelude, `lam` is not in scope under its own name.
extern crate lam as calculus;

mod facade {
    pub(crate) use crate::calculus::lam as term;
}

#[derive(calculus::Encode, calculus::Decode)]
#[lam(crate = calculus)]
enum Chain {
    End,
    Link(::std::boxed::Box<Self>),
}

fn main() {
    let end = facade::term! { #(Chain::End) };
    ::std::assert!(::std::matches!(end.decode(), ::std::result::Result::Ok(Chain::End)));

    let x = facade::term! { |x| x };
    ::std::assert_eq!(facade::term! { 2.#x }, calculus::lam!("2.λy. y"));
}
