//! A layer between real hosts and nice-plug, which aborts or miscounts when a host strays from what was agreed.
//!
//! The guard agrees the channels with the host and passes the sound itself. To nice-plug it is a host that never
//! strays: always the same ports, blocks of a bounded length, events inside their block, and parameters and the
//! transport changing only at a block's first frame.

mod audio;
pub(super) mod clap;
mod layout;
mod slice;
pub(super) mod vst3;

pub(super) use layout::{EFFECT_PORTS, INSTRUMENT_PORTS};
