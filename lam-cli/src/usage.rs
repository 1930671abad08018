//! Ending the command because of how it was called.

use clap::CommandFactory;
use clap::error::ErrorKind;

use crate::args::Args;
use crate::failure::Failure;
use crate::output::Output;

/// Refuses options that parse, but do not go together.
pub(crate) fn misuse(message: &str) -> ! {
    exit(&Args::command().error(ErrorKind::InvalidValue, message))
}

/// Prints help or a usage error, and exits.
pub(crate) fn exit(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        Output::new(true).report(&Failure::new("usage", error.render().to_string().trim()));
    }
    error.exit()
}
