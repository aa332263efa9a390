//! Everything that a user can set, each declared once.
//!
//! The host's parameters, the editor's controls, the flags of `analyze` and the saved state are all made
//! from [`Parameter::ALL`]. To add one, give it a field in [`Parameters`] and an entry at the end of that list.

// Each shell reads its own part of a declaration.
#![cfg_attr(not(all(feature = "cli", feature = "plugin")), allow(dead_code))]

mod scale;
#[cfg(test)]
mod tests;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use self::scale::Scale;
pub(crate) use self::scale::{AUTO_TUNING_HZ, key_at, key_number, tuning_at};
use crate::engine::{KeyMemory, Settings, Source, Vocabulary};

/// The value of every parameter. The app saves it under these fields' names, so they never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Parameters {
    #[serde(flatten)]
    pub settings: Settings,
    pub midi_out: MidiOut,
    /// Only a host sets it.
    pub bypass: bool,
    pub key_source: KeySource,
}

impl Parameters {
    /// The settings that the engine hears with. The forced key and Hold change only what is shown.
    pub fn for_engine(&self) -> Settings {
        Settings { key: None, hold: false, ..self.settings }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum MidiOut {
    #[default]
    Through,
    Chords,
    Bass,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum KeySource {
    #[default]
    Own,
    Lead,
    Follow,
}

/// The declaration of one parameter. Its default is its field's.
#[derive(Clone, Copy)]
pub struct Parameter {
    /// Projects refer to it by this, so it never changes.
    pub id: &'static str,
    pub name: &'static str,
    /// What it does, in a sentence.
    pub about: &'static str,
    pub field: Field,
    pub place: Place,
    pub flag: Option<Flag>,
}

/// A field of [`Parameters`] as the number that hosts automate and projects save.
#[derive(Clone, Copy)]
pub struct Field {
    pub scale: Scale,
    get: fn(&Parameters) -> f32,
    set: fn(&mut Parameters, f32),
}

/// Where the editor has a parameter's control.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// In the settings.
    Sheet,
    /// There, but not in the app.
    PluginSheet,
    /// In the settings, and this many points wide along the foot of the window.
    Bar(f32),
    /// The same, but not in the app.
    PluginBar(f32),
    /// Nowhere, since hosts have a control of their own for it.
    Host,
}

/// A parameter on the command line.
#[derive(Clone, Copy)]
pub enum Flag {
    /// `--long VALUE`.
    Value { long: &'static str, value_name: &'static str, help: &'static str },
    /// `--long`, which picks the second of two options.
    Switch { long: &'static str, help: &'static str },
}

/// A [`Field`] of named options, in the order of a menu. Each begins with its number, which is fixed for good.
/// So is their count, since VST3 hosts store automation as a share of the range.
macro_rules! options {
    ($($field:ident).+: $($number:literal $label:literal => $value:expr),+ $(,)?) => {
        Field {
            scale: Scale::Options(&[$(($number, $label)),+]),
            get: |all| {
                let found = [$(($number, $value)),+].into_iter().find(|option| option.1 == all.$($field).+);
                found.map_or(0.0, |(number, _): (u8, _)| number.into())
            },
            set: |all, number| {
                let found = [$(($number, $value)),+].into_iter().find(|option| option.0 == number as u8);
                all.$($field).+ = found.map_or(all.$($field).+, |option| option.1);
            },
        }
    };
}

impl Parameter {
    /// In the order that hosts list them.
    pub const ALL: &[Self] = &[
        Self {
            id: "source",
            name: "Source",
            about: "Which inputs count. Auto uses whatever is playing.",
            field: options!(settings.source:
                0 "Auto" => Source::Auto,
                1 "Audio" => Source::Audio,
                2 "MIDI" => Source::Midi,
                3 "Audio + MIDI" => Source::AudioAndMidi,
            ),
            place: Place::Bar(106.0),
            flag: None,
        },
        Self::KEY,
        Self {
            id: "response",
            name: "Response",
            about: "Left names a chord sooner, right waits until it is sure.",
            field: Field {
                scale: Scale::Share { ends: ["Fast", "Steady"] },
                get: |all| all.settings.response,
                set: |all, share| all.settings.response = share,
            },
            place: Place::Bar(96.0),
            flag: Some(Flag::Value {
                long: "response",
                value_name: "0..1",
                help: "From 0 (fast) to 1 (steady)",
            }),
        },
        Self {
            id: "key_memory",
            name: "Key Memory",
            about: "How much music the key is judged on.",
            field: options!(settings.key_memory:
                1 "Phrase" => KeyMemory::Phrase,
                0 "Section" => KeyMemory::Section,
                2 "Song" => KeyMemory::Song,
            ),
            place: Place::Bar(78.0),
            flag: Some(Flag::Value {
                long: "key-memory",
                value_name: "MEMORY",
                help: "How much music the key is judged on",
            }),
        },
        Self {
            id: "vocabulary",
            name: "Vocabulary",
            about: "How much detail a chord's name may have.",
            field: options!(settings.vocabulary:
                2 "Triads" => Vocabulary::Triads,
                1 "Sevenths" => Vocabulary::Sevenths,
                0 "Extended" => Vocabulary::Extended,
            ),
            place: Place::Bar(88.0),
            flag: Some(Flag::Value {
                long: "vocabulary",
                value_name: "VOCABULARY",
                help: "How much detail a chord's name may have",
            }),
        },
        Self {
            id: "tuning",
            name: "Tuning",
            about: "The pitch of A4. Auto measures it from the audio.",
            field: Field {
                scale: Scale::Tuning,
                get: |all| all.settings.tuning_hz.unwrap_or(AUTO_TUNING_HZ),
                set: |all, hz| all.settings.tuning_hz = tuning_at(hz),
            },
            place: Place::Bar(86.0),
            flag: Some(Flag::Value {
                long: "tuning",
                value_name: "HZ",
                help: "The pitch of A4, from 415 to 466, in place of the estimate",
            }),
        },
        Self {
            id: "pedal",
            name: "Pedal",
            about: "Whether notes held only by a pedal count.",
            field: options!(settings.follow_pedal: 0 "Follow" => true, 1 "Ignore" => false),
            place: Place::Sheet,
            flag: Some(Flag::Switch { long: "ignore-pedal", help: "Count only the MIDI keys that are down" }),
        },
        Self {
            id: "channel_10",
            name: "Channel 10",
            about: "Whether MIDI channel 10 carries drums, which are left out, or notes.",
            field: options!(settings.channel_10_is_drums: 0 "Drums" => true, 1 "Notes" => false),
            place: Place::Sheet,
            flag: Some(Flag::Switch {
                long: "channel-10-notes",
                help: "Take MIDI channel 10 for notes, not drums",
            }),
        },
        Self::HOLD,
        Self {
            id: "midi_out",
            name: "MIDI Out",
            about: "Passes MIDI on, or plays the chords or the bass that are heard.",
            field: options!(midi_out:
                0 "Through" => MidiOut::Through,
                1 "Chords" => MidiOut::Chords,
                2 "Bass" => MidiOut::Bass,
                3 "Off" => MidiOut::Off,
            ),
            place: Place::PluginBar(82.0),
            flag: None,
        },
        Self::BYPASS,
        Self::KEY_SOURCE,
    ];

    // These have names because they matter beyond their own controls.
    pub const KEY: Self = Self {
        id: "key",
        name: "Key",
        about: "Sets the key by hand, in place of the one that is heard.",
        field: Field {
            scale: Scale::Key,
            get: |all| key_number(all.settings.key),
            set: |all, number| all.settings.key = key_at(number),
        },
        place: Place::Bar(90.0),
        flag: Some(Flag::Value {
            long: "key",
            value_name: "KEY",
            help: r#"Read the music in this key, such as "F#m", "Bb major" or "8A""#,
        }),
    };
    pub const HOLD: Self = Self {
        id: "hold",
        name: "Hold",
        about: "Freezes the readout and the chords sent as MIDI. The timeline goes on.",
        field: options!(settings.hold: 0 "Off" => false, 1 "On" => true),
        place: Place::Sheet,
        flag: None,
    };
    pub const BYPASS: Self = Self {
        id: "bypass",
        name: "Bypass",
        about: "Passes audio and MIDI on, and analyses nothing.",
        field: options!(bypass: 0 "Off" => false, 1 "On" => true),
        place: Place::Host,
        flag: None,
    };

    pub const KEY_SOURCE: Self = Self {
        id: "key_source",
        name: "Key Source",
        about: "Lead gives this track's key to every Harmoscope that is set to Follow.",
        field: options!(key_source:
            0 "Own" => KeySource::Own,
            1 "Lead" => KeySource::Lead,
            2 "Follow" => KeySource::Follow,
        ),
        place: Place::PluginSheet,
        flag: None,
    };

    pub fn get(&self, all: &Parameters) -> f32 {
        (self.field.get)(all)
    }

    /// Neither this nor [`get`](Self::get) allocates, so the audio thread may call them.
    pub fn set(&self, all: &mut Parameters, number: f32) {
        (self.field.set)(all, number);
    }

    pub fn default_number(&self) -> f32 {
        self.get(&Parameters::default())
    }
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Parameter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name)
    }
}
