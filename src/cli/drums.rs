//! The flag that overrules the finding of drum tracks, for every command that reads MIDI.

#[derive(Clone, Copy, clap::Args)]
pub(super) struct Drums {
    /// Take for notes the MIDI tracks that seem to be drums by their names or their playing
    #[arg(long)]
    pub keep_drum_tracks: bool,
}
