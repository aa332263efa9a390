//! Turns a history and a spelling into HarmonicMIDI events, and puts them into their file.

use std::collections::HashMap;

use super::annotation::{Annotation, ChordSection, Declaration};
use super::splice::{self, Insertions};
use super::vocabulary::{self, BUILT_IN};
use crate::formats::midi::smf::{Message, Smf};
use crate::formats::{Cause, MidiFile};
use crate::history::{ChordSpan, History};
use crate::score::Score;
use crate::theory::{ChordType, Key, NoteName, Scale};

/// The bytes of `file` with annotations in place of any that it had.
pub(crate) fn annotate(
    file: &MidiFile,
    history: &History,
    score: &Score,
    spelling: &[NoteName],
) -> Result<Vec<u8>, Cause> {
    let plain = splice::strip_annotations(file.bytes())?;
    let smf = Smf::parse(&plain)?;
    let mut insertions: Vec<Insertions> = smf.tracks.iter().map(|_| Insertions::default()).collect();

    let mut sections = Sections { file, declarations: Declarations::default(), events: Vec::new() };
    sections.add_keys(history);
    sections.add_chords(history);
    sections.events.sort_by_key(|(tick, _)| *tick);
    let opening = [Annotation::Tag].into_iter().chain(sections.declarations.events()).map(|event| (0, event));
    for (tick, event) in opening.chain(sections.events) {
        let track = file.conductor_at(tick);
        insertions[track].timed.push((tick - file.track_start(track), event.encode()));
    }

    let mut accidentals = HashMap::new();
    for (note, name) in score.notes().iter().zip(spelling) {
        // The key that a reader will find, whose changes lie on ticks.
        let tick = file.tick(note.onset_seconds);
        let started = history.keys().partition_point(|span| file.tick(span.start_seconds) <= tick);
        let key = history.keys()[..started].last().filter(|span| file.tick(span.end_seconds) > tick);
        let fifths = name.fifths() - key.map_or(Key::C_MAJOR, |span| span.key).signature();
        if !(-1..=5).contains(&fifths) {
            accidentals.insert((usize::from(note.track), tick, note.channel, note.key), name.sharps() as i8);
        }
    }
    for (track, insertions) in insertions.iter_mut().enumerate() {
        insertions.attached.extend(smf.events(track).filter_map(|event| {
            let Message::Channel([status @ 0x90..0xa0, key, 1..=127]) = event.message else { return None };
            let sharps = accidentals.get(&(track, file.track_start(track) + event.tick, status & 15, key))?;
            Some((event.delta.start, Annotation::Enharmonic(*sharps).encode()))
        }));
    }
    splice::insert(&smf, &insertions)
}

/// The events that begin and end chords, keys and scales, with their ticks.
struct Sections<'a> {
    file: &'a MidiFile,
    declarations: Declarations,
    events: Vec<(u64, Annotation)>,
}

impl Sections<'_> {
    fn add_keys(&mut self, history: &History) {
        for span in history.keys() {
            let seconds = [span.start_seconds, span.end_seconds];
            self.add(seconds, Annotation::Key(Some(span.key)), Annotation::Key(None));
            // The key signature says all there is to say of the plain major and minor.
            if let Some(scale) =
                history.scale(span).filter(|scale| !matches!(scale, Scale::Ionian | Scale::Aeolian))
            {
                let id = place_in(&mut self.declarations.scales, scale);
                self.add(
                    seconds,
                    Annotation::ScaleKey(Some((span.key.tonic(), id))),
                    Annotation::ScaleKey(None),
                );
            }
        }
    }

    fn add_chords(&mut self, history: &History) {
        for &ChordSpan { start_seconds, end_seconds, chord, key, .. } in history.chords() {
            let chord = chord.with_kind(self.declarations.with_room_for(chord.kind()));
            let stack = vocabulary::stack(chord.kind());
            let bass = chord.bass().pitch_class().above(chord.root().pitch_class());
            let inversion =
                stack.iter().position(|&tone| usize::from(tone % 12) == bass).map(|place| place as u8);
            let kind = match BUILT_IN[..11].iter().position(|(built_in, _)| *built_in == stack) {
                Some(id) => id as u8,
                None => BUILT_IN.len() as u8 + place_in(&mut self.declarations.chord_types, chord.kind()),
            };
            let section = Annotation::Chord(Some(ChordSection { root: chord.root(), kind, inversion }));
            if let (Some(tick), Some(key)) =
                (self.add([start_seconds, end_seconds], section, Annotation::Chord(None)), key)
            {
                let degree = (chord.root().step() - key.tonic().step()).rem_euclid(7);
                self.events.insert(self.events.len() - 1, (tick, Annotation::Function(degree as u8)));
            }
        }
    }

    /// Adds a section, unless it is shorter than a tick, and returns where it starts. One that ends just
    /// there needs no event to say so.
    fn add(&mut self, seconds: [f64; 2], opening: Annotation, closing: Annotation) -> Option<u64> {
        let [start, end] = seconds.map(|seconds| self.file.tick(seconds));
        (start < end).then(|| {
            let recent = self.events.len().saturating_sub(3);
            if let Some(index) =
                self.events[recent..].iter().position(|(tick, event)| *tick == start && *event == closing)
            {
                self.events.remove(recent + index);
            }
            self.events.extend([(start, opening), (end, closing)]);
            start
        })
    }
}

/// What the file has to define, in the order of their numbers.
#[derive(Default)]
struct Declarations {
    chord_types: Vec<ChordType>,
    scales: Vec<Scale>,
}

impl Declarations {
    /// `kind`, or its stem once a file has so many types that their one-byte numbers could run out.
    fn with_room_for(&self, kind: ChordType) -> ChordType {
        let has_room =
            BUILT_IN.len() + self.chord_types.len() + ChordType::all().count() < usize::from(u8::MAX);
        if has_room || self.chord_types.contains(&kind) { kind } else { kind.stem() }
    }

    fn events(&self) -> impl Iterator<Item = Annotation> {
        let chords = self.chord_types.iter().zip(BUILT_IN.len() as u8..).map(|(&kind, id)| {
            let steps = vocabulary::steps(&vocabulary::stack(kind));
            Annotation::ChordType(Declaration { id, steps, name: kind.to_string() })
        });
        chords.chain(self.scales.iter().zip(0..).map(|(&scale, id)| {
            Annotation::ScaleType(Declaration {
                id,
                steps: vocabulary::scale_steps(scale),
                name: scale.to_string(),
            })
        }))
    }
}

/// Where `item` is in `list`, which it joins if it is new.
fn place_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> u8 {
    let place = list.iter().position(|known| *known == item).unwrap_or(list.len());
    list.extend((place == list.len()).then_some(item));
    place as u8
}
