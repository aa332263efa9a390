//! MIDI files, read into timed events for the engine and into notes for the whole-piece methods.

mod clock;
mod drums;
mod performance;
pub(super) mod smf;
mod text;

use std::fs;
use std::path::Path;

use self::clock::{Clock, DEFAULT_QUARTER_SECONDS, Moment};
use self::performance::{FileNote, Merged, Performance};
use self::smf::{Message, Smf};
use super::{Cause, Error, FileKind, limits};
use crate::history::{Grid, Meter};
use crate::midi::MidiEvent;
use crate::score::{Note, Score};
use crate::theory::{Key, Mode};

/// How each warning about a drum track ends.
pub(crate) const LEFT_OUT_AS_DRUMS: &str = "was taken for drums and left out";

/// A Standard MIDI File of type 0, 1 or 2, a `.kar` file or a RIFF MIDI file.
///
/// A track that is drums by its name or its playing is left out, whatever its channel.
#[derive(Clone, Debug)]
pub struct MidiFile {
    bytes: Vec<u8>,
    clock: Clock,
    performance: Performance,
    /// Time and key signatures, each with the quarter note at which it begins.
    meters: Vec<(f64, Meter)>,
    signatures: Vec<(f64, Key)>,
    title: Option<String>,
    /// The tick at which each track starts, which is 0 but in type 2.
    track_starts: Vec<u64>,
    end: Moment,
    warning: Option<String>,
    /// A sentence for each part that was left out.
    drum_warnings: Vec<String>,
}

impl MidiFile {
    /// Reads a file. What precedes damage or a cut is kept, with a [warning](Self::warning).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path.as_ref(), false)
    }

    pub(crate) fn open_with(path: &Path, keep_drum_tracks: bool) -> Result<Self, Error> {
        read_bytes(path).and_then(|bytes| Self::read(bytes, keep_drum_tracks)).map_err(|cause| cause.at(path))
    }

    /// Reads a file's bytes.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Cause> {
        Self::read(bytes, false)
    }

    fn read(bytes: Vec<u8>, keep_drum_tracks: bool) -> Result<Self, Cause> {
        let smf = Smf::parse(&bytes)?;
        let Tracks { mut merged, starts, end_tick, damaged } = Tracks::merge(&smf)?;

        let mut clock = Clock::new(smf.division);
        let (mut meters, mut signatures) = (Vec::new(), Vec::new());
        for event in &merged {
            match event.message {
                Message::Meta(smf::META_TEMPO, &[high, middle, low, ..]) if high | middle | low != 0 => {
                    clock.set_tempo(event.tick, f64::from(u32::from_be_bytes([0, high, middle, low])) * 1e-6);
                }
                Message::Meta(smf::META_TIME_SIGNATURE, &[beats @ 1..=255, power @ ..7, ..]) => {
                    meters.push((
                        clock.moment(event.tick).quarters,
                        Meter { numerator: beats, denominator: 1 << power },
                    ));
                }
                Message::Meta(smf::META_KEY_SIGNATURE, &[sharps, minor, ..]) => {
                    signatures.extend(
                        signature_key(sharps, minor).map(|key| (clock.moment(event.tick).quarters, key)),
                    );
                }
                Message::Meta(smf::META_END_OF_TRACK, _) if smf.sequential && event.tick < end_tick => {
                    clock.set_tempo(event.tick, DEFAULT_QUARTER_SECONDS);
                    meters.push((clock.moment(event.tick).quarters, Meter::default()));
                }
                _ => {}
            }
        }
        let end = clock.moment(end_tick);
        limits::check_length(end.seconds)?;
        limits::check_count(end.quarters as usize, limits::MAX_QUARTERS, "quarter notes of time")?;

        let mut performance = performance::perform(&merged, &clock, end);
        let drums = if keep_drum_tracks {
            Vec::new()
        } else {
            drums::find(&performance.notes, |track| names(&smf, track))
        };
        if !drums.is_empty() {
            merged.retain(|event| match event.message {
                Message::Channel([status @ ..0xa0, ..]) => {
                    drums.binary_search(&(event.track, status & 15)).is_err()
                }
                _ => true,
            });
            performance = performance::perform(&merged, &clock, end);
        }
        let drum_warnings = drums.into_iter().map(|part| drum_warning(&smf, part)).collect();
        let title = title(&smf);
        let warning = match damaged {
            _ if smf.cut_off => Some("the file is cut off, and was read up to the cut".to_owned()),
            Some(track) => Some(format!("track {} is damaged, and was read up to the damage", track + 1)),
            None => None,
        };
        Ok(Self {
            clock,
            performance,
            meters,
            signatures,
            title,
            track_starts: starts,
            end,
            warning,
            drum_warnings,
            bytes,
        })
    }

    /// Every event that bears on pitch, with its time in seconds, in order.
    pub fn events(&self) -> &[(f64, MidiEvent)] {
        &self.performance.events
    }

    /// The time at which the last track ends.
    pub fn duration_seconds(&self) -> f64 {
        self.end.seconds
    }

    /// What was wrong with the file, if anything.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// All that the user should know: the [warning](Self::warning), and each track that was taken for drums.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warning.iter().chain(&self.drum_warnings).map(String::as_str)
    }

    /// The name of the piece, where the file gives one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The pitched notes, with the bars and beats. Channel 10 is left out if `channel_10_is_drums`,
    /// unless a GS, XG or MPE message gives it notes.
    pub fn score(&self, channel_10_is_drums: bool) -> Score {
        let mut grid = Grid::new();
        self.clock
            .tempos()
            .for_each(|(start, quarter_seconds)| grid.set_tempo(start.quarters, 60.0 / quarter_seconds));
        self.meters.iter().for_each(|&(quarters, meter)| grid.set_meter(quarters, meter));
        let is_pitched = |note: &&FileNote| !note.drums || note.channel == 9 && !channel_10_is_drums;
        let notes = self.performance.notes.iter().filter(is_pitched).map(|note| Note {
            onset_seconds: note.start.seconds,
            duration_seconds: note.end.seconds - note.start.seconds,
            onset_beats: note.start.quarters,
            duration_beats: note.end.quarters - note.start.quarters,
            key: note.key,
            velocity: note.velocity,
            channel: note.channel,
            track: note.track,
        });
        Score::new(notes.collect(), grid).with_signatures(self.signatures.clone())
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The tick within the file that is nearest to a time.
    pub(super) fn tick(&self, seconds: f64) -> u64 {
        self.clock.tick(seconds).min(self.end.tick)
    }

    #[cfg(feature = "decode")]
    pub(super) fn seconds(&self, tick: u64) -> f64 {
        self.clock.moment(tick).seconds
    }

    pub(super) fn track_start(&self, track: usize) -> u64 {
        self.track_starts[track]
    }

    /// The track that speaks for the whole file at a tick: the first, or in type 2 the one that is playing.
    pub(super) fn conductor_at(&self, tick: u64) -> usize {
        let started = &self.track_starts[..self.track_starts.partition_point(|&start| start <= tick)];
        started.partition_point(|start| Some(start) < started.last())
    }
}

/// The key of a key signature's two bytes.
pub(super) fn signature_key(sharps: u8, minor: u8) -> Option<Key> {
    let mode = [Mode::Major, Mode::Minor].get(usize::from(minor))?;
    (-7..=7).contains(&(sharps as i8)).then(|| Key::from_signature((sharps as i8).into(), *mode))
}

/// The first track's name, unless that track is one instrument among several.
fn title(smf: &Smf) -> Option<String> {
    let has_notes = || smf.events(0).any(|event| matches!(event.message, Message::Channel([0x90..0xa0, ..])));
    let name = smf.events(0).find_map(|event| match event.message {
        Message::Meta(smf::META_TRACK_NAME, name) => text::decode(name),
        _ => None,
    });
    name.filter(|_| smf.tracks.len() == 1 || !has_notes())
}

/// The names of a track and of its instrument.
fn names(smf: &Smf, track: u16) -> Vec<String> {
    let names = smf.events(track.into()).filter_map(|event| match event.message {
        Message::Meta(smf::META_TRACK_NAME | smf::META_INSTRUMENT_NAME, name) => text::decode(name),
        _ => None,
    });
    names.take(2).collect()
}

fn drum_warning(smf: &Smf, (track, channel): drums::Part) -> String {
    let name = names(smf, track).first().map(|name| format!(" ({name:?})")).unwrap_or_default();
    format!("track {}{name} on channel {} {LEFT_OUT_AS_DRUMS}", track + 1, channel + 1)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Cause> {
    match FileKind::of(path)? {
        FileKind::Midi => {}
        FileKind::Unknown => return Err(Cause::NotMusic),
        FileKind::Audio(_) => {
            return Err(Cause::unsupported("it is audio, where MIDI is needed"));
        }
    }
    let bytes = usize::try_from(fs::metadata(path)?.len()).unwrap_or(usize::MAX);
    limits::check_count(bytes, limits::MAX_MIDI_BYTES, "bytes of MIDI")?;
    Ok(fs::read(path)?)
}

/// All tracks on one line of time.
struct Tracks<'a> {
    merged: Vec<Merged<'a>>,
    starts: Vec<u64>,
    end_tick: u64,
    /// The first track that could not be read to its end.
    damaged: Option<usize>,
}

impl<'a> Tracks<'a> {
    fn merge(smf: &Smf<'a>) -> Result<Self, Cause> {
        let mut tracks = Self { merged: Vec::new(), starts: Vec::new(), end_tick: 0, damaged: None };
        let mut notes = 0;
        for track in 0..smf.tracks.len() {
            let start = if smf.sequential { tracks.end_tick } else { 0 };
            tracks.starts.push(start);
            let mut events = smf.events(track);
            for smf::Event { tick, message, .. } in &mut events {
                notes += usize::from(matches!(message, Message::Channel([0x90..0xa0, _, 1..=127])));
                limits::check_count(notes, limits::MAX_NOTES, "notes")?;
                limits::check_count(tracks.merged.len() + 1, limits::MAX_EVENTS, "MIDI events")?;
                tracks.end_tick = tracks.end_tick.max(start + tick);
                tracks.merged.push(Merged { tick: start + tick, track: track as u16, message });
            }
            tracks.damaged = tracks.damaged.or(events.damaged.then_some(track));
        }
        // The sort is stable, so simultaneous events keep the file's order.
        tracks.merged.sort_by_key(|event| event.tick);
        Ok(tracks)
    }
}
