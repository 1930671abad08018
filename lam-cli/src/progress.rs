//! A progress bar on standard error, for long work on a terminal.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Shorter work shows no bar.
const DELAY: Duration = Duration::from_millis(500);

const REDRAW: Duration = Duration::from_millis(100);

/// Runs `work`, which moves a bar from 0 to `length`.
pub(crate) fn with_progress<T>(length: u64, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let bar = &ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::hidden());
    if !stderr().is_terminal() {
        return work(bar);
    }
    thread::scope(|scope| {
        // The channel closes when the work ends, by a panic too. Without a thread there is no bar,
        // where indicatif's own ticker would panic.
        let (_working, end) = mpsc::channel();
        let _ = thread::Builder::new().spawn_scoped(scope, move || show(bar, &end));
        work(bar)
    })
}

fn show(bar: &ProgressBar, end: &Receiver<()>) {
    let outlasts = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !outlasts(DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("{bar:20} {percent:>3}% {elapsed}");
    bar.set_style(style.expect("the template is valid"));
    bar.set_draw_target(ProgressDrawTarget::stderr());
    while outlasts(REDRAW) {
        bar.tick();
    }
    bar.finish_and_clear();
}
