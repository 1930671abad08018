//! `#[derive(Encode, Decode)]`: an enum as declared data, with a constructor for each variant.

mod generate;
mod parse;

pub(crate) use generate::{decode, encode};
pub(crate) use parse::Data;
