//! A progress bar on standard error, for long work on a terminal.

use std::io::{IsTerminal, Write, stderr};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{process, thread};

/// Shorter work shows no bar.
const DELAY: Duration = Duration::from_millis(500);

const REDRAW: Duration = Duration::from_millis(100);

const CELLS: usize = 20;

/// Blanks the bar, its figures, and the `^C` that a terminal may have echoed after them.
const LINE: usize = CELLS + 16;

/// What a shell reports for a command that Ctrl-C ended.
pub(crate) const INTERRUPTED: i32 = 130;

/// How much of the work is done.
#[derive(Default)]
pub(crate) struct Bar(AtomicU64);

impl Bar {
    pub(crate) fn set_position(&self, position: u64) {
        self.0.store(position, Ordering::Relaxed);
    }

    pub(crate) fn inc(&self, step: u64) {
        self.0.fetch_add(step, Ordering::Relaxed);
    }
}

/// Runs `work`, which moves a bar from 0 to `length`.
pub(crate) fn with_progress<T>(length: u64, work: impl FnOnce(&Bar) -> T) -> T {
    let bar = &Bar::default();
    if !stderr().is_terminal() {
        return work(bar);
    }
    thread::scope(|scope| {
        // The channel closes when the work ends, by a panic too. Without a thread there is no bar.
        let (_working, end) = mpsc::channel();
        let _ = thread::Builder::new().spawn_scoped(scope, move || draw(bar, length, &end));
        work(bar)
    })
}

fn draw(bar: &Bar, length: u64, end: &Receiver<()>) {
    let start = Instant::now();
    let outlasts = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !outlasts(DELAY) {
        return;
    }
    // This fails if there is a handler already: this one, or the prompt's, which ends the work.
    let _ = ctrlc::set_handler(|| {
        let _no_more_drawing = stderr().lock();
        erase();
        process::exit(INTERRUPTED)
    });
    while outlasts(REDRAW) {
        let done = (bar.0.load(Ordering::Relaxed) as f64 / length.max(1) as f64).min(1.0);
        let cells = "█".repeat((done * CELLS as f64) as usize);
        let line =
            format!("\r{cells:░<CELLS$} {:3.0}% {} s", 100.0 * done, start.elapsed().as_secs());
        let _ = stderr().write_all(line.as_bytes());
    }
    erase();
}

fn erase() {
    let _ = write!(stderr(), "\r{:LINE$}\r", "");
}
