//! Whether work can be shared among threads.
//!
//! Rayon panics when the system refuses it a thread, so every parallel loop asks here first, and
//! has a plain loop to fall back on.

use std::error::Error;
use std::sync::LazyLock;
use std::thread;

/// Whether rayon has a pool to run on: the caller's own, or the global one.
pub(crate) fn are_available() -> bool {
    static HAS_GLOBAL_POOL: LazyLock<bool> = LazyLock::new(|| can_spawn() && start_global_pool());
    rayon::current_thread_index().is_some() || *HAS_GLOBAL_POOL
}

/// The global pool has only one try at starting. On a target without threads, that try is left to
/// the rest of the program, for which rayon has a fallback of its own.
fn can_spawn() -> bool {
    thread::Builder::new().spawn(|| ()).is_ok_and(|probe| probe.join().is_ok())
}

fn start_global_pool() -> bool {
    // An error that the system did not cause says that the pool is running already.
    rayon::ThreadPoolBuilder::new()
        .build_global()
        .err()
        .is_none_or(|error| error.source().is_none())
}
