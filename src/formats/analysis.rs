//! Plays a whole file through the engine, as the plugin would hear it.

use std::ops::{ControlFlow, RangeInclusive};
use std::path::{Path, PathBuf};

use super::write::{Report, Source};
use super::{AudioFile, Cause, Error, FileKind, Labels, MidiFile, hmidi};
use crate::engine::{Engine, Settings};
use crate::history::{Beat, Counting, History, Meter};
use crate::rhythm::BeatTracker;
use crate::score::{self, Score};
use crate::synth::Performer;
use crate::theory::NoteName;

/// The rate at which MIDI files are played. Their events fall on the nearest sample.
const MIDI_RATE_HZ: f32 = 48_000.0;
/// How much of a silent stretch of MIDI is played between reports of progress.
const MIDI_BLOCK_FRAMES: u64 = 1 << 16;
/// The rate at which notes are sounded for the beat tracker, which hears nothing above half of it.
const SOUNDED_RATE_HZ: u32 = 16_000;

/// How to analyse a file. Start from the default and change the fields that matter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AnalysisOptions {
    /// The engine's settings.
    pub settings: Settings,
    /// Where the chords and keys come from.
    pub labels: Labels,
    /// Takes for notes the MIDI tracks that would be left out as drums by their names or their playing.
    pub keep_drum_tracks: bool,
    /// The tempo to count at, in beats a minute: dotted ones in compound time. Music within 3% of it is followed.
    /// It is held within [`AnalysisOptions::TEMPOS_BPM`].
    pub tempo_bpm: Option<f64>,
    /// The meter to count in.
    pub meter: Option<Meter>,
}

impl AnalysisOptions {
    /// The tempos that can be given.
    pub const TEMPOS_BPM: RangeInclusive<f64> = 30.0..=300.0;

    fn beats(&self, tracker: BeatTracker, length_seconds: f64) -> (Vec<Beat>, Counting) {
        let (slowest, fastest) = Self::TEMPOS_BPM.into_inner();
        let bpm = self.tempo_bpm.filter(|bpm| !bpm.is_nan()).map(|bpm| bpm.clamp(slowest, fastest));
        let (mut beats, meter) =
            (tracker.finish(length_seconds, bpm), self.meter.filter(|meter| meter.is_valid()));
        // With both given, the beats are the meter's own, and are not to be grouped or divided.
        if let Some(meter) = meter.filter(|_| bpm.is_some()) {
            beats.iter_mut().for_each(|beat| beat.thirds = if meter.is_compound() { 1.0 } else { -1.0 });
        }
        (beats, Counting { meter, ..Counting::default() })
    }
}

/// All that was found in one audio or MIDI file.
pub struct Analysis {
    path: PathBuf,
    labels: Labels,
    duration_seconds: f64,
    history: History,
    midi: Option<Notes>,
    warnings: Vec<String>,
}

/// What only a MIDI file has.
struct Notes {
    file: MidiFile,
    score: Score,
    /// One for each note of the score.
    spelling: Vec<NoteName>,
}

type Progress<'a> = &'a mut dyn FnMut(f32) -> ControlFlow<()>;

impl Analysis {
    /// Analyses a file. `progress` is called often with the share done, from 0 to 1, and may stop the work.
    ///
    /// ```no_run
    /// use harmoscope::formats::{Analysis, AnalysisOptions};
    /// use std::ops::ControlFlow;
    ///
    /// let analysis = Analysis::of("song.flac", &AnalysisOptions::default(), |_| ControlFlow::Continue(()))?;
    /// println!("{}", analysis.report().chart());
    /// # Ok::<(), harmoscope::formats::Error>(())
    /// ```
    pub fn of(
        path: impl AsRef<Path>,
        options: &AnalysisOptions,
        mut progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let history = if options.labels == Labels::Live { History::live() } else { History::new() };
        let mut analysis = Self {
            path: path.to_owned(),
            labels: options.labels,
            duration_seconds: 0.0,
            history,
            midi: None,
            warnings: Vec::new(),
        };
        if FileKind::of(path).map_err(|cause| cause.at(path))? == FileKind::Midi {
            let file = MidiFile::open_with(path, options.keep_drum_tracks)?;
            analysis.hear_midi(file, options, &mut progress).map_err(|cause| cause.at(path))?;
        } else {
            analysis.hear_audio(AudioFile::open(path)?, options, &mut progress)?;
        }
        let history = &analysis.history;
        if history.chords().is_empty() && history.keys().is_empty() && history.note().is_none() {
            analysis.warnings.push("no chord or key was found in it".to_owned());
        }
        Ok(analysis)
    }

    /// The same, of a file that goes by another name.
    #[cfg(feature = "cli")]
    pub(crate) fn renamed(self, path: &Path) -> Self {
        Self { path: path.to_owned(), ..self }
    }

    /// The chords, keys and chromagram.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// The same, to keep.
    pub fn into_history(self) -> History {
        self.history
    }

    /// What the user should know, such as that the file is cut off.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The result, ready to be written in any format.
    pub fn report(&self) -> Report<'_> {
        self.spelled_report(&self.history, self.midi.as_ref().map_or(&[], |midi| &midi.spelling))
    }

    /// The same for `history`, which is this analysis's own with the user's corrections and forced key.
    #[cfg(feature = "editor")]
    pub(crate) fn report_of<T>(&self, history: &History, write: impl FnOnce(Report) -> T) -> T {
        let spelling = self.midi.as_ref().map(|midi| score::spell(&midi.score, history)).unwrap_or_default();
        write(self.spelled_report(history, &spelling))
    }

    fn spelled_report<'a>(&'a self, history: &'a History, spelling: &'a [NoteName]) -> Report<'a> {
        let midi = self.midi.as_ref().map(|midi| (&midi.file, &midi.score, spelling));
        let source = Source { path: &self.path, labels: self.labels, warnings: &self.warnings, midi };
        Report::of_file(source, history, self.duration_seconds)
    }

    /// The settings to hear with. The key is forced on the history afterwards, as the editor forces it, unless
    /// the labels are to stay as they were first given.
    fn for_engine(&self, settings: Settings) -> Settings {
        Settings { key: settings.key.filter(|_| self.labels == Labels::Live), hold: false, ..settings }
    }

    fn finish(&mut self, settings: Settings) {
        self.history.finish();
        self.history.force_key(settings.key.filter(|_| self.labels != Labels::Live));
    }

    fn hear_audio(
        &mut self,
        mut file: AudioFile,
        options: &AnalysisOptions,
        progress: Progress,
    ) -> Result<(), Error> {
        let settings = options.settings;
        let failed = |cause: Cause| cause.at(&self.path);
        match self.labels {
            Labels::Annotations => return Err(failed(Cause::NotAnnotated)),
            Labels::Method(method) if method.needs_notes() => {
                return Err(failed(Cause::unsupported("that method needs a MIDI file")));
            }
            _ => {}
        }
        let mut engine = engine(file.sample_rate_hz() as f32, self.for_engine(settings)).map_err(failed)?;
        let duration_seconds = file.duration_seconds().unwrap_or(f64::INFINITY);
        let mut tracker = BeatTracker::new(file.sample_rate_hz().into());
        while let Some(block) = file.read()? {
            let channels: Vec<&[f32]> = block.iter().map(Vec::as_slice).collect();
            engine.process(&channels, &[], block[0].len(), |_, readout| {
                self.history.push(readout, None);
                tracker.hear(readout, readout.seconds);
            });
            tracker.push(&channels);
            advance(progress, file.position_seconds() / duration_seconds).map_err(failed)?;
        }
        self.finish(settings);
        self.duration_seconds = file.position_seconds();
        // A one-shot has no tempo, whatever its sound repeats.
        if self.history.note().is_none() || options.tempo_bpm.is_some() {
            let (beats, counting) = options.beats(tracker, self.duration_seconds);
            self.history.set_beats(beats, counting);
        }
        if self.labels != Labels::Live {
            self.history.settle_on_beats();
        }
        self.warnings.extend(file.warning());
        self.apply_method(None).map_err(|cause| cause.at(&self.path))
    }

    fn hear_midi(
        &mut self,
        file: MidiFile,
        options: &AnalysisOptions,
        progress: Progress,
    ) -> Result<(), Cause> {
        let settings = options.settings;
        let score = file.score(settings.channel_10_is_drums);
        let mut engine = engine(MIDI_RATE_HZ, self.for_engine(settings))?;
        let mut listening = None;
        if follows_its_beats(&score) && options.tempo_bpm.is_none() && options.meter.is_none() {
            self.history.set_grid(score.grid().clone());
        } else {
            listening = Some((
                BeatTracker::new(SOUNDED_RATE_HZ.into()),
                Performer::at(score.clone(), SOUNDED_RATE_HZ),
            ));
        }

        let frame_at = |seconds: f64| (seconds * f64::from(MIDI_RATE_HZ)).round() as u64;
        let end = frame_at(file.duration_seconds());
        let events = file.events().iter().map(|&(seconds, event)| (frame_at(seconds), Some(event)));
        let mut now = 0;
        for (frame, event) in events.chain([(end, None)]) {
            while now < frame {
                let frames = (frame - now).min(MIDI_BLOCK_FRAMES);
                engine.process(&[], &[], frames as usize, |_, readout| {
                    self.history.push(readout, None);
                    listening.iter_mut().for_each(|(tracker, _)| tracker.hear(readout, readout.seconds));
                });
                now += frames;
                if let Some((tracker, performer)) = &mut listening {
                    let due_seconds = now as f64 / f64::from(MIDI_RATE_HZ) - performer.seconds();
                    let mut sound = vec![0.0; (due_seconds * f64::from(SOUNDED_RATE_HZ)) as usize];
                    performer.render(&mut sound);
                    tracker.push(&[&sound]);
                }
                advance(progress, now as f64 / end as f64)?;
            }
            if let Some(event) = event {
                engine.midi(event);
            }
        }
        self.finish(settings);
        self.duration_seconds = file.duration_seconds();
        if let Some((tracker, _)) = listening {
            let (beats, counting) = options.beats(tracker, self.duration_seconds);
            self.history.set_beats(beats, counting);
        }
        self.warnings.extend(file.warnings().map(str::to_owned));
        self.apply_method(Some(&score))?;

        if self.labels == Labels::Hindsight && settings.key.is_none() {
            score::spell_keys(&score, &mut self.history);
        }
        let spelling = match self.labels {
            Labels::Live => score::spell_live(&score, &self.history),
            Labels::Annotations => hmidi::restore(&file, &score, &mut self.history)?,
            _ => score::spell(&score, &self.history),
        };
        self.midi = Some(Notes { file, score, spelling });
        Ok(())
    }

    fn apply_method(&mut self, score: Option<&Score>) -> Result<(), Cause> {
        if let Labels::Method(method) = self.labels {
            self.history =
                method.apply(&self.history, score).map_err(|why| Cause::unsupported(why.to_string()))?;
        }
        Ok(())
    }
}

fn engine(sample_rate_hz: f32, settings: Settings) -> Result<Engine, Cause> {
    let mut engine = Engine::new(sample_rate_hz).map_err(|why| Cause::unsupported(why.to_string()))?;
    engine.set_settings(settings);
    Ok(engine)
}

fn advance(progress: Progress, share: f64) -> Result<(), Cause> {
    match progress(share.min(1.0) as f32) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Cause::Cancelled),
    }
}

/// Whether the notes keep to the file's beats. A performance recorded without a click does not, and its
/// bar lines would mislead.
fn follows_its_beats(score: &Score) -> bool {
    /// The mean cosine of the onsets' phase is 1 on an exact grid, and near 0 for unrelated times.
    const LEAST_AGREEMENT: f64 = 0.25;
    let agreement = |parts_of_a_beat: f64| {
        let phases =
            score.notes().iter().map(|note| std::f64::consts::TAU * parts_of_a_beat * note.onset_beats);
        phases.map(f64::cos).sum::<f64>()
    };
    [1.0, 2.0, 3.0, 4.0, 6.0, 8.0]
        .into_iter()
        .any(|parts| agreement(parts) >= LEAST_AGREEMENT * score.notes().len() as f64)
}
