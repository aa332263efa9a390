//! Finds the beats of what is played into the app, a few seconds behind it.

use crate::engine::Readout;
use crate::history::Beat;
use crate::rhythm::BeatTracker;
use crate::synth::Synth;

/// The beats are looked for this often, in this much of the music. The older half only steadies the newer.
const EVERY_SECONDS: f64 = 3.0;
const HEARD_SECONDS: f64 = 60.0;
/// After this much silence the next music is another take, and nothing is done until it begins.
const REST_SECONDS: f64 = 8.0;
/// The tracker hears a note's attack, and need not know when it ends.
const NOTE_SECONDS: f64 = 0.5;

struct Take {
    tracker: BeatTracker,
    synth: Synth,
    /// The engine's time at its start, at its last sound, and when its beats were last looked for.
    start_seconds: f64,
    sounded_seconds: f64,
    tracked_seconds: f64,
}

pub(super) struct LiveBeats {
    sample_rate_hz: f64,
    /// The engine's clock.
    seconds: f64,
    take: Option<Take>,
}

impl LiveBeats {
    /// For an engine that has just been made.
    pub fn new(sample_rate_hz: u32) -> Self {
        Self { sample_rate_hz: sample_rate_hz.into(), seconds: 0.0, take: None }
    }

    fn begin(&mut self) -> &mut Take {
        let take = self.take.get_or_insert_with(|| Take {
            tracker: BeatTracker::new(self.sample_rate_hz),
            synth: Synth::new(self.sample_rate_hz as f32),
            start_seconds: self.seconds,
            sounded_seconds: self.seconds,
            tracked_seconds: self.seconds,
        });
        take.sounded_seconds = self.seconds;
        take
    }

    pub fn strike(&mut self, key: u8, velocity: f32) {
        self.begin().synth.strike(key, velocity, NOTE_SECONDS);
    }

    pub fn hear(&mut self, readout: &Readout) {
        if readout.heard != crate::engine::Heard::Nothing {
            self.begin();
        }
        self.take
            .iter_mut()
            .for_each(|take| take.tracker.hear(readout, readout.seconds - take.start_seconds));
    }

    /// Takes the block that the engine has just heard. Now and then it returns a time on the engine's clock, and
    /// the beats that replace those from there on.
    pub fn push(&mut self, channels: &[&[f32]], frames: usize) -> Option<(f64, Vec<Beat>)> {
        self.seconds += frames as f64 / self.sample_rate_hz;
        self.take.take_if(|take| self.seconds - take.sounded_seconds > REST_SECONDS);
        let take = self.take.as_mut()?;
        let mut notes = vec![0.0; frames];
        take.synth.render(&mut notes);
        take.tracker.push(&[&[&notes[..]], channels].concat());
        if self.seconds - take.tracked_seconds < EVERY_SECONDS {
            return None;
        }
        take.tracked_seconds = self.seconds;
        let length_seconds = self.seconds - take.start_seconds;
        let from = if length_seconds < HEARD_SECONDS {
            take.start_seconds
        } else {
            self.seconds - HEARD_SECONDS / 2.0
        };
        let beats = take.tracker.beats_since(length_seconds - HEARD_SECONDS).into_iter();
        Some((from, beats.map(|beat| Beat { seconds: beat.seconds + take.start_seconds, ..beat }).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Engine;
    use crate::history::History;
    use crate::midi::MidiEvent;

    #[test]
    fn a_waltz_played_after_a_silence_gets_its_tempo_and_bars() {
        let (mut engine, mut history, mut live) =
            (Engine::new(16_000.0).unwrap(), History::rolling(), LiveBeats::new(16_000));
        let bars: [[&[u8]; 2]; 4] =
            [[&[48], &[60, 64, 67]], [&[41], &[60, 65, 69]], [&[43], &[59, 62, 67]], [&[45], &[60, 64, 69]]];
        for beat in -30i32..60 {
            engine.midi(MidiEvent::NoteOff { channel: None, key: None });
            for &key in
                usize::try_from(beat).map_or(&[][..], |beat| bars[beat / 3 % 4][usize::from(beat % 3 > 0)])
            {
                engine.midi(MidiEvent::NoteOn { channel: 0, key, velocity: 0.7 });
                live.strike(key, 0.7);
            }
            engine.process(&[], &[], 6400, |_, readout| {
                history.push(readout, None);
                live.hear(readout);
            });
            live.push(&[], 6400).into_iter().for_each(|(from, beats)| history.revise_beats(from, &beats));
        }
        let (bpm, meter) = history.tempo().unwrap();
        assert_eq!((bpm.round(), meter.to_string()), (150.0, "3/4".to_owned()));
        let (bass, _) = history
            .lone_notes()
            .next()
            .map_or((history.chords()[0].start_seconds, 0), |(at, key)| (at.start, key));
        let count = history.counts().into_iter().find(|count| count.seconds > bass + 2.2).unwrap();
        assert_eq!(count.beat, 1, "{count:?} after {bass}");
    }
}
