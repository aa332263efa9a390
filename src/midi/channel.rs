//! One MIDI channel: its keys, its dampers and its pitch offset.

use crate::theory::NoteSet;

/// A bent note keeps its name until it is this many semitones from it, so that vibrato and
/// blue notes change nothing and a bend that nearly reaches the next note counts as that note.
const BEND_HYSTERESIS_SEMITONES: f32 = 0.75;

/// The registered parameter number that selects nothing.
pub(super) const NO_PARAMETER: [u8; 2] = [127, 127];

#[derive(Clone)]
pub(super) struct Channel {
    /// The keys that are down.
    pub down: NoteSet,
    /// The keys that are up but still ring.
    pub ringing: NoteSet,
    sustain: bool,
    /// The keys that were down when the sostenuto pedal was, while it stays down.
    sostenuto: Option<NoteSet>,
    /// The pitch wheel, -1 to 1.
    pub bend: f32,
    pub bend_range_semitones: f32,
    pub coarse_tuning_semitones: f32,
    pub fine_tuning_semitones: f32,
    /// The selected registered parameter: its high byte, then its low.
    pub parameter: [u8; 2],
    /// What a bank or system-exclusive message has said about drums, if anything.
    pub drums: Option<bool>,
    /// Whole semitones from every key to its pitch.
    shift: i8,
    /// Further semitones for each key that a note expression has bent.
    note_shifts: [i8; 128],
}

impl Channel {
    pub const fn new() -> Self {
        Self {
            down: NoteSet::EMPTY,
            ringing: NoteSet::EMPTY,
            sustain: false,
            sostenuto: None,
            bend: 0.0,
            bend_range_semitones: 2.0,
            coarse_tuning_semitones: 0.0,
            fine_tuning_semitones: 0.0,
            parameter: NO_PARAMETER,
            drums: None,
            shift: 0,
            note_shifts: [0; 128],
        }
    }

    pub fn press(&mut self, key: u8) {
        self.down.insert(key);
        self.ringing.remove(key);
        if let Some(shift) = self.note_shifts.get_mut(usize::from(key)) {
            *shift = 0;
        }
    }

    pub fn release(&mut self, keys: NoteSet) {
        self.ringing |= self.down & keys;
        self.down = self.down - keys;
        self.damp();
    }

    pub fn silence(&mut self) {
        (self.down, self.ringing) = (NoteSet::EMPTY, NoteSet::EMPTY);
    }

    pub fn set_sustain(&mut self, pressed: bool) {
        self.sustain = pressed;
        self.damp();
    }

    /// Only the first of a stream of "down" values catches keys.
    pub fn set_sostenuto(&mut self, pressed: bool) {
        self.sostenuto = pressed.then(|| self.sostenuto.unwrap_or(self.down));
        self.damp();
    }

    fn damp(&mut self) {
        if !self.sustain {
            self.ringing = self.ringing & self.sostenuto.unwrap_or_default();
        }
    }

    /// What the channel's own wheel and tuning add to its keys.
    pub fn offset_semitones(&self) -> f32 {
        self.bend * self.bend_range_semitones + self.coarse_tuning_semitones + self.fine_tuning_semitones
    }

    /// Moves every key by `semitones`, and says whether that changes their pitches.
    pub fn shift_to(&mut self, semitones: f32) -> bool {
        follow(&mut self.shift, semitones)
    }

    /// Moves one key by `semitones`, and says whether that changes its pitch.
    pub fn shift_note_to(&mut self, key: u8, semitones: f32) -> bool {
        self.note_shifts.get_mut(usize::from(key)).is_some_and(|shift| follow(shift, semitones))
    }

    /// The pitch that `key` sounds, unless it is bent out of the MIDI range.
    pub fn pitch(&self, key: u8) -> Option<u8> {
        let shift = i16::from(self.shift) + i16::from(*self.note_shifts.get(usize::from(key))?);
        u8::try_from(i16::from(key) + shift).ok().filter(|&pitch| pitch < 128)
    }

    pub fn pitches(&self, keys: NoteSet) -> NoteSet {
        keys.iter().filter_map(|key| self.pitch(key)).collect()
    }
}

fn follow(shift: &mut i8, semitones: f32) -> bool {
    let moved = (semitones - f32::from(*shift)).abs() > BEND_HYSTERESIS_SEMITONES;
    if moved {
        *shift = semitones.round() as i8;
    }
    moved
}
