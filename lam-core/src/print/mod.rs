//! Terms to text that parses back.

mod binders;
mod layout;
mod printer;

pub(crate) mod names;

pub(crate) use layout::Part;
pub(crate) use printer::display;
pub use printer::{Printer, TooLarge};
