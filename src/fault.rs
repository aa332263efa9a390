//! Faults on demand, so that tests can see what one does to a host.

/// A part of the program that can fail by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Listening,
}

/// Panics in a debug build if `HARMOSCOPE_FAULT` names the part. It does nothing in a release.
pub(crate) fn provoke(part: Part) {
    if cfg!(debug_assertions)
        && std::env::var_os("HARMOSCOPE_FAULT").is_some_and(|name| *name == *format!("{part:?}"))
    {
        panic!("provoked");
    }
}
