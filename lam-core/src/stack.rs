//! Stack safety, in one place, so that recursive functions can read like the paper's equations.

/// Room for the frames between two calls of [`grow`], in an unoptimised build too.
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs `body`, on a new stack segment if this one is nearly used up.
#[inline]
pub(crate) fn grow<R>(body: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, body)
}
