//! Hosts for both formats that pass a plugin whatever a test gives them, agreed or not.

mod clap;
mod vst3;

use std::ptr;

pub use clap::Clap;
pub use vst3::Vst3;

/// Channels of the input, the sidechain and the output.
pub type Layout = [usize; 3];

/// A port as a host passes it. `None` is a missing array of channels.
pub struct Port {
    pub count: usize,
    pub channels: Option<Vec<*mut f32>>,
}

impl Port {
    pub fn new(channels: &mut [Vec<f32>]) -> Self {
        Self { count: channels.len(), channels: Some(channels.iter_mut().map(Vec::as_mut_ptr).collect()) }
    }

    fn pointer(&self) -> *mut *mut f32 {
        self.channels.as_ref().map_or(ptr::null_mut(), |channels| channels.as_ptr().cast_mut())
    }
}

/// A place in a song that is playing at 120 beats a minute.
#[derive(Clone, Copy)]
pub struct Place {
    pub beats: f64,
    pub bar_start_beats: f64,
    /// From 0.
    pub bar: i32,
    pub beats_a_bar: u16,
}

#[derive(Clone, Copy)]
pub enum Event {
    Key {
        key: i16,
        down: bool,
    },
    /// Moves `Response`.
    Automation(f64),
    /// CLAP only.
    Transport(Place),
}

#[derive(Default)]
pub struct Block {
    pub frames: usize,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub place: Option<Place>,
    pub events: Vec<(i32, Event)>,
}

pub trait Format: Sized {
    /// An active plugin that was promised blocks of 512 frames, or `None` if it declines the layout.
    fn open(layout: Layout) -> Option<Self>;
    /// Returns the frame and key of each note that the plugin sent.
    fn process(&mut self, block: &Block) -> Vec<(u32, i16)>;
    /// Deactivates the plugin, and returns its state in CLAP's form.
    fn finish(self) -> Vec<u8>;
}

/// Runs generic tests once for each format.
macro_rules! for_both_formats {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn clap() {
                super::$test::<crate::raw::Clap>();
            }
            #[test]
            fn vst3() {
                super::$test::<crate::raw::Vst3>();
            }
        }
    )*};
}
pub(crate) use for_both_formats;

/// An array as a host passes it: null if it is empty.
fn first<T>(items: &mut [T]) -> *mut T {
    if items.is_empty() { ptr::null_mut() } else { items.as_mut_ptr() }
}
