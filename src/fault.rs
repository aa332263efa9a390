//! Keeps a panic inside the part of the program where it happened, and words it for the user.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;

/// A part of the program that can fail by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(all(feature = "app", feature = "plugin")), allow(dead_code))]
pub(crate) enum Part {
    Listening,
    History,
    Editor,
    Saving,
    /// The window system's side of the editor.
    Window,
    Dialog,
    Analysis,
    /// The app's inputs and playback.
    Devices,
    /// Asking the other instances, and comparing them.
    Mix,
}

/// A panic that was caught. The panic hook has logged where it happened.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{} stopped because of a fault in Harmoscope: {cause}.", part.subject())]
pub(crate) struct Fault {
    part: Part,
    cause: String,
}

impl Part {
    fn subject(self) -> &'static str {
        match self {
            Self::Listening => "Listening",
            Self::History => "The timeline",
            Self::Editor => "Drawing",
            Self::Saving => "Saving",
            Self::Window => "The last window",
            Self::Dialog => "The file dialog",
            Self::Analysis => "The analysis",
            Self::Mix => "The Mix layout",
            Self::Devices => "Listening and playing",
        }
    }
}

impl Fault {
    pub fn new(part: Part, panic: &(dyn Any + Send)) -> Self {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(|it| &**it));
        let cause = text.and_then(|text| text.lines().next()).unwrap_or("no reason was given");
        Self { part, cause: cause.trim_end_matches('.').to_owned() }
    }
}

/// Does some of a part's work. After a fault, the caller must not trust what `work` was changing.
pub(crate) fn contain<T>(part: Part, work: impl FnOnce() -> T) -> Result<T, Fault> {
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        assert!(!is_provoked(part), "provoked");
        work()
    }));
    outcome.map_err(|panic| Fault::new(part, &*panic))
}

#[cfg(test)]
thread_local!(pub(crate) static PROVOKED: std::cell::Cell<Option<Part>> = const { std::cell::Cell::new(None) });

static NAMED: OnceLock<String> = OnceLock::new();

/// So that tests can see what a fault does to a host, makes a debug build fail in the part whose
/// subject is in `HARMOSCOPE_FAULT`.
pub(crate) fn obey_environment() {
    if cfg!(debug_assertions) {
        NAMED.get_or_init(|| std::env::var("HARMOSCOPE_FAULT").unwrap_or_default());
    }
}

fn is_provoked(part: Part) -> bool {
    #[cfg(test)]
    if PROVOKED.get() == Some(part) {
        return true;
    }
    NAMED.get().is_some_and(|name| name == part.subject())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_one_sentence() {
        assert_eq!(contain(Part::History, || 1), Ok(1));
        let fault = contain(Part::History, || assert_eq!(1 + 1, 3, "bar {}", 9)).unwrap_err();
        assert_eq!(
            fault.to_string(),
            "The timeline stopped because of a fault in Harmoscope: assertion `left == right` failed: bar 9."
        );
    }
}
