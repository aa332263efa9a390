//! How a command ends, and how it says so.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::formats;

/// What every command returns.
pub(crate) type Outcome = Result<(), Failure>;

/// Why a command did not do all that it was asked.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The call itself is wrong: status 2.
    Usage(String),
    /// The call is right, but the work failed: status 1.
    Failed(String),
    /// Some inputs failed, and each has had its line already: status 1.
    Reported,
}

impl From<formats::Error> for Failure {
    fn from(error: formats::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

/// Writes to standard output. A reader that has left, such as `head`, is not a failure.
pub(crate) fn print(output: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes one line to standard error, whatever control characters a file name puts in it.
pub(crate) fn report(level: &str, message: impl Display) {
    let line = message.to_string().replace(char::is_control, "\u{fffd}");
    // With standard error gone too, there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{level}: {line}");
}

/// Reports what was odd in a file, with the flag that overrules it if there is one.
pub(crate) fn warn(path: &Path, warning: &str) {
    let remedy =
        if warning.ends_with(formats::LEFT_OUT_AS_DRUMS) { "; --keep-drum-tracks keeps it" } else { "" };
    report("warning", format_args!("{}: {warning}{remedy}", path.display()));
}

pub(crate) fn exit_status(outcome: Outcome) -> ExitCode {
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    if let Failure::Usage(message) | Failure::Failed(message) = &failure {
        report("error", message);
    }
    ExitCode::from(if matches!(failure, Failure::Usage(_)) { 2 } else { 1 })
}
