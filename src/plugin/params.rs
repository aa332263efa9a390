//! The ten parameters as hosts see them, and the hooks through which nice-plug saves and loads.

use std::collections::BTreeMap;
use std::sync::Arc;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use super::choice::Choice;
use super::session::Shared;
use super::state::{self, Fields, Values};
use crate::editor::{MidiOut, Parameter, Parameters};
use crate::engine::{KeyMemory, Settings, Source, Vocabulary};
use crate::theory::Key;

/// The lowest step of `Tuning`, just under its range, stands for `Auto`.
const AUTO_TUNING_HZ: f32 = *Settings::TUNING_RANGE_HZ.start() - TUNING_STEP_HZ;
const TUNING_STEP_HZ: f32 = 0.1;

/// Projects refer to parameters by these IDs, so they never change.
const IDS: [(Parameter, &str); 10] = [
    (Parameter::Source, "source"),
    (Parameter::Key, "key"),
    (Parameter::Response, "response"),
    (Parameter::KeyMemory, "key_memory"),
    (Parameter::Vocabulary, "vocabulary"),
    (Parameter::Tuning, "tuning"),
    (Parameter::Pedal, "pedal"),
    (Parameter::Channel10, "channel_10"),
    (Parameter::Hold, "hold"),
    (Parameter::MidiOut, "midi_out"),
];

pub(super) struct HostParams {
    source: Choice<Source>,
    key: Choice<Option<Key>>,
    response: FloatParam,
    key_memory: Choice<KeyMemory>,
    vocabulary: Choice<Vocabulary>,
    tuning: FloatParam,
    follow_pedal: Choice<bool>,
    channel_10_is_drums: Choice<bool>,
    hold: Choice<bool>,
    midi_out: Choice<MidiOut>,
    /// What is saved beside the parameters.
    pub shared: Arc<Shared>,
}

/// A parameter of either kind.
pub(super) enum Control<'a> {
    Stepped(&'a IntParam),
    Smooth(&'a FloatParam),
}

impl Default for HostParams {
    fn default() -> Self {
        use {KeyMemory::*, MidiOut::*, Source::*, Vocabulary::*};
        Self {
            source: Choice::new(
                "Source",
                &[(Auto, "Auto"), (Audio, "Audio"), (Midi, "MIDI"), (AudioAndMidi, "Audio + MIDI")],
            ),
            key: key(),
            response: response(),
            key_memory: Choice::new(
                "Key Memory",
                &[(Section, "Section"), (Phrase, "Phrase"), (Song, "Song")],
            ),
            vocabulary: Choice::new(
                "Vocabulary",
                &[(Extended, "Extended"), (Sevenths, "Sevenths"), (Triads, "Triads")],
            ),
            tuning: tuning(),
            follow_pedal: Choice::new("Pedal", &[(true, "Follow"), (false, "Ignore")]),
            channel_10_is_drums: Choice::new("Channel 10", &[(true, "Drums"), (false, "Notes")]),
            hold: Choice::new("Hold", &[(false, "Off"), (true, "On")]),
            midi_out: Choice::new(
                "MIDI Out",
                &[(Through, "Through"), (Chords, "Chords"), (Bass, "Bass"), (Off, "Off")],
            ),
            shared: Arc::default(),
        }
    }
}

fn key() -> Choice<Option<Key>> {
    let keys: Vec<_> = [None].into_iter().chain(Key::ALL.map(Some)).collect();
    let labels = keys.iter().map(|key| key.map_or("Auto".to_owned(), |key| key.to_string())).collect();
    Choice::with_parser("Key", keys, labels, |text| Some(text.parse::<Key>().ok()?.to_string()))
}

fn response() -> FloatParam {
    let show = |response: f32| match (response * 100.0).round() {
        0.0 => "Fast".to_owned(),
        100.0 => "Steady".to_owned(),
        percent => format!("{percent}%"),
    };
    let read = |text: &str| match text.trim().to_lowercase().as_str() {
        "fast" => Some(0.0),
        "steady" => Some(1.0),
        text => Some(number(text, "%")? / 100.0),
    };
    FloatParam::new("Response", Settings::default().response, FloatRange::Linear { min: 0.0, max: 1.0 })
        .with_value_to_string(Arc::new(show))
        .with_string_to_value(Arc::new(read))
}

fn tuning() -> FloatParam {
    let range = FloatRange::Linear { min: AUTO_TUNING_HZ, max: *Settings::TUNING_RANGE_HZ.end() };
    let show = |hz| tuning_hz(hz).map_or("Auto".to_owned(), |hz| format!("{hz:.1} Hz"));
    let read = |text: &str| match text.trim().to_lowercase().as_str() {
        "auto" => Some(AUTO_TUNING_HZ),
        text => number(text, "hz").filter(|hz| Settings::TUNING_RANGE_HZ.contains(hz)),
    };
    FloatParam::new("Tuning", AUTO_TUNING_HZ, range)
        .with_value_to_string(Arc::new(show))
        .with_string_to_value(Arc::new(read))
}

/// What a place on the `Tuning` slider means, to the step that is shown.
fn tuning_hz(slider_hz: f32) -> Option<f32> {
    let steps_per_hz = TUNING_STEP_HZ.recip();
    Some((slider_hz * steps_per_hz).round() / steps_per_hz)
        .filter(|hz| Settings::TUNING_RANGE_HZ.contains(hz))
}

fn number(text: &str, unit: &str) -> Option<f32> {
    text.trim_end_matches(unit).trim().replace(',', ".").parse().ok().filter(|value: &f32| value.is_finite())
}

impl HostParams {
    pub fn settings(&self) -> Settings {
        Settings {
            source: self.source.value(),
            key: self.key.value(),
            response: self.response.value(),
            key_memory: self.key_memory.value(),
            vocabulary: self.vocabulary.value(),
            tuning_hz: tuning_hz(self.tuning.value()),
            follow_pedal: self.follow_pedal.value(),
            channel_10_is_drums: self.channel_10_is_drums.value(),
            hold: self.hold.value(),
            ..Settings::default()
        }
    }

    pub fn midi_out(&self) -> MidiOut {
        self.midi_out.value()
    }

    pub fn control(&self, parameter: Parameter) -> Control<'_> {
        Control::Stepped(match parameter {
            Parameter::Response => return Control::Smooth(&self.response),
            Parameter::Tuning => return Control::Smooth(&self.tuning),
            Parameter::Source => &self.source.param,
            Parameter::Key => &self.key.param,
            Parameter::KeyMemory => &self.key_memory.param,
            Parameter::Vocabulary => &self.vocabulary.param,
            Parameter::Pedal => &self.follow_pedal.param,
            Parameter::Channel10 => &self.channel_10_is_drums.param,
            Parameter::Hold => &self.hold.param,
            Parameter::MidiOut => &self.midi_out.param,
        })
    }

    /// One of the editor's values, on the host's scale from 0 to 1.
    pub fn normalized(&self, parameter: Parameter, Parameters { settings, midi_out }: Parameters) -> f32 {
        match parameter {
            Parameter::Source => self.source.normalized(settings.source),
            Parameter::Key => self.key.normalized(settings.key),
            Parameter::Response => self.response.preview_normalized(settings.response),
            Parameter::KeyMemory => self.key_memory.normalized(settings.key_memory),
            Parameter::Vocabulary => self.vocabulary.normalized(settings.vocabulary),
            Parameter::Tuning => self.tuning.preview_normalized(settings.tuning_hz.unwrap_or(AUTO_TUNING_HZ)),
            Parameter::Pedal => self.follow_pedal.normalized(settings.follow_pedal),
            Parameter::Channel10 => self.channel_10_is_drums.normalized(settings.channel_10_is_drums),
            Parameter::Hold => self.hold.normalized(settings.hold),
            Parameter::MidiOut => self.midi_out.normalized(midi_out.unwrap_or_default()),
        }
    }

    /// Every parameter's value, without a host's modulation.
    fn values(&self) -> Values {
        let value = |parameter| match self.control(parameter) {
            Control::Stepped(param) => param.unmodulated_plain_value() as f32,
            Control::Smooth(param) => param.unmodulated_plain_value(),
        };
        IDS.iter().map(|&(parameter, id)| (id.to_owned(), value(parameter))).collect()
    }
}

/// `values` as nice-plug takes them, if every parameter is there and within its range. nice-plug itself
/// checks neither.
pub(super) fn checked(values: &Values) -> Option<BTreeMap<String, ParamValue>> {
    let params = HostParams::default();
    let check = |&(parameter, id): &(Parameter, &str)| {
        let value = *values.get(id)?;
        let value = match params.control(parameter) {
            Control::Stepped(param) => (param.preview_plain(param.preview_normalized(value as i32)) as f32
                == value)
                .then_some(ParamValue::I32(value as i32)),
            Control::Smooth(param) => (param.preview_plain(0.0)..=param.preview_plain(1.0))
                .contains(&value)
                .then_some(ParamValue::F32(value)),
        };
        Some((id.to_owned(), value?))
    };
    IDS.iter().map(check).collect()
}

/// nice-plug sets parameters before it shows us the rest of a state. So it gets the copy that our checksum
/// covers, or none if the state is to be refused.
pub(super) fn take_from_fields(host_state: &mut PluginState) {
    host_state.params = state::read(&host_state.fields).map(|saved| saved.parameters).unwrap_or_default();
}

// SAFETY: the pointers are to fields of `self`, which nice-plug keeps in its `Arc` for as long as it uses them.
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let pointer = |parameter| match self.control(parameter) {
            Control::Stepped(param) => param.as_ptr(),
            Control::Smooth(param) => param.as_ptr(),
        };
        IDS.iter().map(|&(parameter, id)| (id.to_owned(), pointer(parameter), String::new())).collect()
    }

    fn serialize_fields(&self) -> Fields {
        self.shared.session().save(&self.values())
    }

    fn deserialize_fields(&self, fields: &Fields) {
        let saved = state::read(fields);
        self.shared.session().restore(saved, fields);
    }
}
