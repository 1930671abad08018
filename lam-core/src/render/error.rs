//! Why a listing stops.

use std::error::Error;
use std::{fmt, io};

use crate::eval::EvalError;
use crate::print::TooLarge;

/// Why a listing ended before a normal form.
#[derive(Debug)]
#[non_exhaustive]
pub enum ListingError {
    /// A limit was hit. What was written up to then is well formed.
    Stopped(EvalError),
    /// Writing failed.
    Io(io::Error),
}

impl fmt::Display for ListingError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Stopped(error) => error.fmt(f),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl Error for ListingError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Stopped(error) => Some(error),
            Self::Io(error) => Some(error),
        }
    }
}

impl From<io::Error> for ListingError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<TooLarge> for ListingError {
    fn from(error: TooLarge) -> Self {
        Self::Stopped(error.into())
    }
}
