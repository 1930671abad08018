//! What an evaluation may use, and why it stopped.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::print::TooLarge;
use crate::scalar::MissingValue;

/// Bounds on one evaluation. The defaults end any divergent term in seconds.
#[derive(Clone, Debug)]
pub struct Limits {
    fuel: u64,
    memory: usize,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl Limits {
    /// The default limits: 300 million units of fuel, and 1 GiB.
    pub fn new() -> Self {
        Self { fuel: 300_000_000, memory: 1 << 30, interrupt: None }
    }

    /// Sets the work allowed. A β-step costs one unit, and other work its share by running time.
    #[must_use]
    pub fn with_fuel(self, fuel: u64) -> Self {
        Self { fuel, ..self }
    }

    /// Sets the memory allowed, by the evaluator's own estimate. Live data may fill about half of
    /// it: the rest is room to copy and to collect garbage in.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Stops the work soon after `flag` is set, by another thread or a signal handler.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// The work allowed.
    pub fn fuel(&self) -> u64 {
        self.fuel
    }

    /// The bytes allowed.
    pub fn memory(&self) -> usize {
        self.memory
    }

    pub(crate) fn check(&self, spent: u64) -> Result<(), EvalError> {
        if spent > self.fuel {
            Err(EvalError::Fuel(self.fuel))
        } else if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(EvalError::Interrupted)
        } else {
            Ok(())
        }
    }
}

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvalError {
    /// This much fuel was not enough.
    Fuel(u64),
    /// This many bytes were not enough.
    Memory(usize),
    /// This much fuel was not enough for the arithmetic of a superposition. That is no sign of
    /// divergence.
    StateFuel(u64),
    /// A superposition does not fit in this many bytes.
    StateMemory(usize),
    /// The interrupt flag was set.
    Interrupted,
    /// A scalar is NaN or infinite.
    NotFinite,
    /// The result was needed as one term, and is too large for that.
    TooLarge,
    /// A symbolic result was instantiated without a value for an unknown.
    MissingValue(MissingValue),
}

impl EvalError {
    /// Whether more fuel or more memory might have helped.
    pub(super) fn is_exhaustion(&self) -> bool {
        matches!(self, Self::Fuel(_) | Self::Memory(_) | Self::StateFuel(_) | Self::StateMemory(_))
    }

    /// The same error, for work that ends but was too much.
    pub(crate) fn blaming_the_state(self) -> Self {
        match self {
            Self::Fuel(fuel) => Self::StateFuel(fuel),
            Self::Memory(bytes) => Self::StateMemory(bytes),
            other => other,
        }
    }
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Fuel(fuel) => write!(
                f,
                "the fuel limit of {fuel} ran out, so the term may diverge; \
                raise it with `--fuel` or `Limits::with_fuel`"
            ),
            Self::Memory(bytes) => write!(
                f,
                "the memory limit of {} MiB was reached, so the term may grow without end; \
                raise it with `--memory` or `Limits::with_memory`",
                *bytes as f64 / f64::from(1 << 20)
            ),
            Self::StateFuel(fuel) => write!(
                f,
                "the state is too large for the fuel limit of {fuel}: too many of its parts are \
                entangled at once; raise the limit with `--fuel` or `Limits::with_fuel`"
            ),
            Self::StateMemory(bytes) => write!(
                f,
                "the state is too large for the memory limit of {} MiB: too many of its parts are \
                entangled at once; raise the limit with `--memory` or `Limits::with_memory`",
                *bytes as f64 / f64::from(1 << 20)
            ),
            Self::Interrupted => f.write_str("interrupted"),
            Self::NotFinite => {
                f.write_str("a scalar overflowed or is NaN; exact scalars do not overflow")
            }
            Self::TooLarge => TooLarge.fmt(f),
            Self::MissingValue(missing) => missing.fmt(f),
        }
    }
}

impl std::error::Error for EvalError {}

impl From<TooLarge> for EvalError {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl From<Box<Self>> for EvalError {
    fn from(error: Box<Self>) -> Self {
        *error
    }
}
