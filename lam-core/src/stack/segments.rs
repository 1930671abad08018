//! A stack that grows, a segment at a time.
//!
//! `stacker` does the same, but what its build script needs takes longer to compile than this
//! crate.

use std::cell::{Cell, RefCell};

use corosensei::stack::{DefaultStack, Stack};

/// Room for the frames between two calls of [`grow`], in an unoptimised build too.
const RED_ZONE: usize = 128 << 10;

/// How much of the caller's own stack is used, at most.
const BORROWED: usize = 384 << 10;

const SEGMENT: usize = 4 << 20;

/// How many segments a thread keeps for reuse. Calls can go back and forth across the end of one,
/// and touching fresh pages takes longer than most recursions do.
const MAX_SPARES: usize = 16;

thread_local! {
    /// The lowest address that may be used, or zero outside all calls of [`grow`].
    static LIMIT: Cell<usize> = const { Cell::new(0) };
    static SPARES: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) };
}

/// Runs `body`, on a new stack segment if this one is nearly used up.
pub(crate) fn grow<R>(body: impl FnOnce() -> R) -> R {
    if (RED_ZONE..=SEGMENT).contains(&position().wrapping_sub(LIMIT.get())) {
        return body();
    }
    // Through `dyn`, the rare path is compiled once and not for every caller, as `Option::map`
    // would be.
    let (mut body, mut result) = (Some(body), None);
    with_room(&mut || {
        if let Some(body) = body.take() {
            result = Some(body());
        }
    });
    result.expect("the body has run")
}

fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

#[inline(never)]
fn with_room(body: &mut dyn FnMut()) {
    let outer = Restore(LIMIT.get());
    if outer.0 == 0 {
        LIMIT.set(position().saturating_sub(BORROWED));
        return body();
    }
    let spare = SPARES.try_with(|spares| spares.borrow_mut().pop()).ok().flatten();
    let mut segment = spare.unwrap_or_else(|| DefaultStack::new(SEGMENT).expect("out of memory"));
    LIMIT.set(segment.base().get() - SEGMENT);
    corosensei::on_stack(&mut segment, body);
    let _ = SPARES.try_with(|spares| {
        let mut spares = spares.borrow_mut();
        spares.truncate(MAX_SPARES - 1);
        spares.push(segment);
    });
}

/// Puts the limit back, after a panic too.
struct Restore(usize);

impl Drop for Restore {
    fn drop(&mut self) {
        LIMIT.set(self.0);
    }
}
