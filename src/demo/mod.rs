//! The demo: the program plays a piece of its own, and the engine hears it as audio.

mod piece;

use crate::engine::{Engine, Readout, Settings, UnsupportedRate};
use crate::history::{History, Meter, Transport};
use crate::synth::Performer;

const BLOCK_FRAMES: usize = 480;

/// The piece, and an engine that listens to it.
pub struct Demo {
    performer: Performer,
    engine: Engine,
}

impl Demo {
    /// The length of the piece.
    pub const SECONDS: f64 = piece::SECONDS;

    /// A demo at the start of its piece.
    pub fn new() -> Result<Self, UnsupportedRate> {
        let engine = Engine::new(Performer::SAMPLE_RATE_HZ as f32)?;
        Ok(Self { performer: Self::performer(), engine })
    }

    /// The whole piece, heard as fast as it can be.
    pub fn into_history(mut self) -> History {
        let mut history = History::new();
        self.hear_until(Self::SECONDS, Settings::default(), |readout, transport| {
            history.push(readout, Some(transport))
        });
        history.finish();
        history
    }

    pub(crate) fn performer() -> Performer {
        Performer::new(piece::score())
    }

    /// Plays the engine the piece up to `seconds`, from its start again if that lies behind. Returns
    /// the peak of what was played.
    pub fn hear_until(
        &mut self,
        seconds: f64,
        settings: Settings,
        mut show: impl FnMut(&Readout, Transport),
    ) -> f32 {
        if seconds + 1.0 < self.performer.seconds() {
            self.performer.seek(0.0);
        }
        self.engine.set_settings(settings);
        let (mut block, mut peak) = ([0.0; BLOCK_FRAMES], 0.0_f32);
        while self.performer.seconds() < seconds.min(Self::SECONDS) {
            let start_seconds = self.performer.seconds();
            self.performer.render(&mut block);
            peak = block.iter().fold(peak, |peak, sample| peak.max(sample.abs()));
            self.engine.process(&[&block], &[], BLOCK_FRAMES, |offset, readout| {
                show(
                    readout,
                    transport(start_seconds + offset as f64 / f64::from(Performer::SAMPLE_RATE_HZ)),
                );
            });
        }
        peak
    }
}

fn transport(seconds: f64) -> Transport {
    let beats = seconds * piece::BPM / 60.0;
    let bar_start_beats = beats - beats % piece::BAR_BEATS;
    Transport {
        playing: true,
        beats,
        tempo_bpm: piece::BPM,
        meter: Meter::default(),
        bar_start_beats,
        bar_number: None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_engine_hears_the_root_of_every_bar_and_both_key_signatures() {
        let history = Demo::new().unwrap().into_history();
        let middle = |bar: usize| (bar as f64 + 0.5) * piece::BAR_BEATS * 60.0 / piece::BPM;
        let root =
            |bar| history.chord_at(middle(bar)).map_or("N".to_owned(), |span| span.chord.root().to_string());
        assert_eq!(
            (0..24).map(root).collect::<Vec<_>>().join(" "),
            "C A F G C E A F D G C Bb Eb Ab Bb Eb F Bb Eb Ab F Bb Eb G"
        );
        assert_eq!(history.key_at(middle(3)).unwrap().key.to_string(), "C major");
        assert_eq!(history.key_at(middle(17)).unwrap().key.signature(), -3);
    }

    #[test]
    fn the_second_time_round_is_shown_right_from_the_first_beat_of_each_bar() {
        let (mut demo, mut history) = (Demo::new().unwrap(), History::rolling());
        let mut hear_until = |seconds: f64, history: &mut History| {
            demo.hear_until(seconds, Settings::default(), |readout, transport| {
                history.push(readout, Some(transport))
            })
        };
        hear_until(Demo::SECONDS, &mut history);
        let (first, bar_seconds) = (history.clone(), piece::BAR_BEATS * 60.0 / piece::BPM);
        for start in (0..24).map(|bar| f64::from(bar) * bar_seconds) {
            hear_until(start + 0.1, &mut history);
            let shown = history.shown();
            let known = first.chord_at(start + bar_seconds / 2.0).map(|span| span.chord.root());
            assert_eq!(shown.readout.chord().map(|chord| chord.root()), known, "at {start} s");
            assert_eq!(shown.readout.key, history.key_at(shown.seconds).map(|span| span.key), "at {start} s");
        }
    }
}
