//! Counts work and memory against the limits.

use super::{EvalError, Limits};
use crate::scalar::Scalar;

/// Fuel between two looks at the limits and the interrupt flag.
const BATCH: u64 = 4096;

/// Why a computation inside the engine ended early. It is small, as every call returns one.
#[derive(Debug)]
pub(super) enum Stop {
    Error(Box<EvalError>),
    /// A summary cannot go on without knowing the hole with this number, which is an outer
    /// summary's.
    Blocked(u32),
}

impl From<EvalError> for Stop {
    #[cold]
    fn from(error: EvalError) -> Self {
        Self::Error(Box::new(error))
    }
}

impl From<Stop> for EvalError {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Error(error) => *error,
            Stop::Blocked(_) => unreachable!("the summary that made the hole catches this"),
        }
    }
}

pub(super) type Result<T, E = Stop> = std::result::Result<T, E>;

/// The price of one piece of work: fuel, and the bytes that it leaves in a table.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub(super) fuel: u64,
    pub(super) bytes: usize,
}

impl Price {
    pub(super) const TERM: Self = Self { fuel: 12, bytes: 128 };
    pub(super) const NODE: Self = Self { fuel: 16, bytes: 128 };
    pub(super) const BRANCH: Self = Self { fuel: 4, bytes: 32 };
    pub(super) const MEMO: Self = Self { fuel: 16, bytes: 160 };
    pub(super) const FUNCTION: Self = Self { fuel: 32, bytes: 512 };
    /// A level of the engine's recursion. Its bytes are on the stack, where debug builds use more.
    pub(super) const CALL: Self =
        Self { fuel: 8, bytes: if cfg!(debug_assertions) { 8192 } else { 2048 } };
}

pub(super) struct Meter {
    limits: Limits,
    spent: u64,
    next_check: u64,
    /// Bytes in tables, live or not yet collected.
    pub(super) heap: usize,
    pub(super) stack: usize,
}

impl Meter {
    pub(super) fn new(limits: Limits) -> Self {
        Self { limits, spent: 0, next_check: 0, heap: 0, stack: 0 }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    /// Fuel that can be used before [`spend`](Self::spend) must hear of it.
    pub(super) fn allowance(&self) -> u64 {
        self.next_check.saturating_sub(self.spent) + 1
    }

    #[inline]
    pub(super) fn spend(&mut self, fuel: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(fuel);
        if self.spent > self.next_check { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self) -> Result<()> {
        self.next_check = self.spent.saturating_add(BATCH).min(self.limits.fuel());
        self.require(0)?;
        Ok(self.limits.check(self.spent)?)
    }

    #[inline]
    pub(super) fn pay(&mut self, price: Price, count: usize) -> Result<()> {
        self.heap = self.heap.saturating_add(price.bytes.saturating_mul(count));
        self.spend(price.fuel.saturating_mul(count as u64))
    }

    /// The bytes not yet spoken for.
    pub(super) fn room(&self) -> usize {
        self.limits.memory().saturating_sub(self.heap).saturating_sub(self.stack)
    }

    /// Fails unless `bytes` more would fit.
    pub(super) fn require(&self, bytes: usize) -> Result<()> {
        if bytes < self.room() {
            Ok(())
        } else {
            Err(EvalError::Memory(self.limits.memory()).into())
        }
    }

    #[inline]
    pub(super) fn times<S: Scalar>(&mut self, a: &S, b: &S) -> Result<S> {
        self.operate(a, b, S::times)
    }

    #[inline]
    pub(super) fn plus<S: Scalar>(&mut self, a: &S, b: &S) -> Result<S> {
        self.operate(a, b, S::plus)
    }

    #[inline]
    fn operate<S: Scalar>(&mut self, a: &S, b: &S, operation: impl Fn(&S, &S) -> S) -> Result<S> {
        match a.cost(b) {
            0 => {}
            cost => self.spend(cost)?,
        }
        Some(operation(a, b)).filter(S::is_finite).ok_or_else(|| EvalError::NotFinite.into())
    }
}
