//! `lam repl`: reading lines, with editing, history and completion.

mod completion;
mod session;

use std::io::{IsTerminal, Write, stdin};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use completion::Completion;
use lam_core::{Limits, Scalar};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};
use session::{Flow, Session};

use crate::args::Settings;
use crate::failure::{Failure, Result};
use crate::input::Text;
use crate::output::Output;
use crate::with_ring;

/// What outlives a change of ring.
struct Prompt {
    editor: Editor<Completion, DefaultHistory>,
    interrupt: Arc<AtomicBool>,
    history: Option<PathBuf>,
    settings: Settings,
    /// Every text that defined something, to be read again in another ring.
    definitions: Vec<Text>,
}

pub(crate) fn run(files: &[PathBuf], settings: &Settings, output: &mut Output) -> Result {
    let interrupt = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&interrupt);
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))
        .map_err(|error| Failure::new("io", error))?;
    let config =
        Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
    let mut editor = Editor::with_config(config).map_err(|error| Failure::new("io", error))?;
    let history = std::env::home_dir()
        .filter(|_| stdin().is_terminal())
        .map(|home| home.join(".lam_history"));
    // A history that cannot be read or written is no reason to stop.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    if stdin().is_terminal() {
        output.line(concat!(
            "lam ",
            env!("CARGO_PKG_VERSION"),
            ". Type a term, a definition or :help. Ctrl-D leaves."
        ))?;
    }
    let definitions = files.iter().map(|path| Text::read(Some(path))).collect::<Result<_>>()?;
    let mut prompt = Prompt { editor, interrupt, history, settings: settings.clone(), definitions };
    while with_ring!(prompt.settings.scalars, converse(&mut prompt, output))? == Flow::SwitchRing {}
    // At a terminal, a mistake was seen and dealt with. In a script it fails the run.
    output.has_failed &= !stdin().is_terminal();
    Ok(())
}

/// Answers lines until the ring changes or the input ends.
fn converse<S: Scalar>(prompt: &mut Prompt, output: &mut Output) -> Result<Flow> {
    let Prompt { editor, interrupt, history, settings, definitions } = prompt;
    let mut session = Session::<S>::resume(
        settings,
        definitions,
        Limits::new().with_interrupt(Arc::clone(interrupt)),
        output,
    );
    loop {
        session.output.flush()?;
        editor.set_helper(Some(Completion::new(session.names())));
        let line = match editor.readline(&session.prompt()) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Flow::Quit),
            Err(error) => return Err(Failure::new("io", error)),
        };
        let _ = history.as_ref().map(|path| editor.append_history(path));
        interrupt.store(false, Ordering::Relaxed);
        match session.answer(line.trim()) {
            Ok(Flow::Continue) => {}
            Err(failure) if !failure.is_closed_pipe => session.output.report(&failure),
            ended => return ended,
        }
    }
}
