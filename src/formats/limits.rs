//! The largest files that are read. Each limit is far above real use, and is checked before the work.

use super::Cause;

const MAX_HOURS: f64 = 24.0;
/// A long symphony has about 100,000.
pub(super) const MAX_NOTES: usize = 1_000_000;
pub(super) const MAX_EVENTS: usize = 8_000_000;
/// Bounds the bar lines of a file with an absurd tempo.
pub(super) const MAX_QUARTERS: usize = 1_000_000;
/// MIDI files are read whole, unlike audio.
pub(super) const MAX_MIDI_BYTES: usize = 64_000_000;
/// Recordings joined end to end. A day of radio has a few hundred.
#[cfg(feature = "decode")]
pub(super) const MAX_LINKS: usize = 10_000;

#[cfg(feature = "decode")]
pub(super) fn check_links(count: usize) -> Result<(), Cause> {
    if count > MAX_LINKS {
        return Err(Cause::OverLimit(format!("more than {MAX_LINKS} recordings are joined in it")));
    }
    Ok(())
}

pub(super) fn check_length(seconds: f64) -> Result<(), Cause> {
    let hours = seconds / 3600.0;
    if hours > MAX_HOURS {
        return Err(Cause::OverLimit(format!("it lasts {hours:.1} hours, and the most is {MAX_HOURS}")));
    }
    Ok(())
}

pub(super) fn check_count(count: usize, most: usize, what: &str) -> Result<(), Cause> {
    if count > most {
        return Err(Cause::OverLimit(format!("it has more than {} million {what}", most / 1_000_000)));
    }
    Ok(())
}
