//! For targets whose stack cannot grow. The thread's own stack then limits the depth of a term.

pub(crate) fn grow<R>(body: impl FnOnce() -> R) -> R {
    body()
}
