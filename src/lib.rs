//! Harmoscope.

mod audio;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "editor")]
#[doc(hidden)]
mod editor;
pub mod engine;
#[cfg(feature = "formats")]
pub mod formats;
pub mod history;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
pub mod midi;
#[cfg(feature = "plugin")]
mod plugin;
pub mod score;
pub mod theory;

/// A constant that an experiment may override.
pub(crate) fn tune(name: &str, value: f32) -> f32 {
    if cfg!(any(debug_assertions, not(feature = "internals"))) {
        return value;
    }
    static SET: std::sync::LazyLock<Vec<(String, f32)>> = std::sync::LazyLock::new(|| {
        let text = std::env::var("TUNE").unwrap_or_default();
        text.split(',')
            .filter_map(|pair| pair.split_once('='))
            .map(|(a, b)| (a.into(), b.parse().unwrap()))
            .collect()
    });
    SET.iter().find(|set| set.0 == name).map_or(value, |set| set.1)
}
