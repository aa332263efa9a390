//! A small piano-like synthesiser, which sounds the demo, MIDI files and chords in the app, and lets the beat
//! tracker hear notes.

use std::f32::consts::TAU;

use crate::score::Score;

const TABLE_SAMPLES: usize = 2048;
/// The strengths of the first harmonics at the strike. All but the first fade early.
const HARMONICS: [f32; 6] = [1.0, 0.55, 0.3, 0.18, 0.08, 0.04];
const MOST_VOICES: usize = 48;
const ATTACK_SECONDS: f32 = 0.004;
const DECAY_SECONDS: f32 = 2.2;
const BRIGHTNESS_SECONDS: f32 = 1.2;
const RELEASE_SECONDS: f32 = 0.06;
const GAIN: f32 = 0.14;
const INAUDIBLE: f32 = 1e-4;

struct Voice {
    /// In table samples.
    phase: f32,
    step: f32,
    attack: f32,
    level: f32,
    brightness: f32,
    held_frames: usize,
}

pub(crate) struct Synth {
    sample_rate_hz: f32,
    /// One cycle of the fundamental and of the other harmonics, with the first sample again at the end.
    table: Vec<[f32; 2]>,
    voices: Vec<Voice>,
}

impl Synth {
    pub fn new(sample_rate_hz: f32) -> Self {
        let sample = |index: usize| {
            let angle = TAU * index as f32 / TABLE_SAMPLES as f32;
            let upper = HARMONICS
                .iter()
                .zip(1_u8..)
                .skip(1)
                .map(|(strength, n)| strength * (f32::from(n) * angle).sin());
            [angle.sin(), upper.sum()]
        };
        Self { sample_rate_hz, table: (0..=TABLE_SAMPLES).map(sample).collect(), voices: Vec::new() }
    }

    /// Starts a MIDI note, at a velocity from 0 to 1.
    pub fn strike(&mut self, key: u8, velocity: f32, held_seconds: f64) {
        let cycles = 440.0 * ((f32::from(key) - 69.0) / 12.0).exp2() / self.sample_rate_hz;
        if self.voices.len() == MOST_VOICES {
            self.voices.remove(0);
        }
        self.voices.push(Voice {
            phase: 0.0,
            step: cycles.min(0.5) * TABLE_SAMPLES as f32,
            attack: 0.0,
            level: GAIN * velocity,
            // Harmonics above half the sample rate would alias.
            brightness: f32::from(cycles * (HARMONICS.len() as f32) < 0.5),
            held_frames: (held_seconds * f64::from(self.sample_rate_hz)) as usize,
        });
    }

    /// Fills `out` with what sounds next.
    pub fn render(&mut self, out: &mut [f32]) {
        let [decay, dulling, release] = [DECAY_SECONDS, BRIGHTNESS_SECONDS, RELEASE_SECONDS]
            .map(|seconds| (-1.0 / (seconds * self.sample_rate_hz)).exp());
        let attack = 1.0 / (ATTACK_SECONDS * self.sample_rate_hz);
        out.fill(0.0);
        for voice in &mut self.voices {
            for sample in out.iter_mut() {
                let (index, share) = (voice.phase as usize, voice.phase.fract());
                let [before, after] = [self.table[index], self.table[index + 1]]
                    .map(|[low, high]| low + voice.brightness * high);
                *sample += voice.attack * voice.level * (before + share * (after - before));
                voice.phase += voice.step;
                if voice.phase >= TABLE_SAMPLES as f32 {
                    voice.phase -= TABLE_SAMPLES as f32;
                }
                voice.attack = (voice.attack + attack).min(1.0);
                voice.level *= if voice.held_frames > 0 { decay } else { release };
                voice.brightness *= dulling;
                voice.held_frames = voice.held_frames.saturating_sub(1);
            }
        }
        self.voices.retain(|voice| voice.level > INAUDIBLE);
        // A dense file is squeezed, not clipped.
        out.iter_mut().for_each(|sample| *sample /= (1.0 + *sample * *sample).sqrt());
    }
}

/// Plays a score through a [`Synth`].
pub(crate) struct Performer {
    score: Score,
    synth: Synth,
    next_note: usize,
    frame: u64,
}

impl Performer {
    pub const SAMPLE_RATE_HZ: u32 = 48_000;

    pub fn new(score: Score) -> Self {
        Self::at(score, Self::SAMPLE_RATE_HZ)
    }

    pub fn at(score: Score, sample_rate_hz: u32) -> Self {
        Self { score, synth: Synth::new(sample_rate_hz as f32), next_note: 0, frame: 0 }
    }

    /// The time of the next sample.
    pub fn seconds(&self) -> f64 {
        self.frame as f64 / f64::from(self.synth.sample_rate_hz)
    }

    /// Goes on from `seconds`, striking again the notes that are held there.
    pub fn seek(&mut self, seconds: f64) {
        self.frame = self.frame_at(seconds);
        self.next_note =
            self.score.notes().partition_point(|note| self.frame_at(note.onset_seconds) < self.frame);
        self.synth.voices.clear();
        for note in &self.score.notes()[..self.next_note] {
            let left_seconds = note.onset_seconds + note.duration_seconds - seconds;
            if left_seconds > 0.0 {
                self.synth.strike(note.key, note.velocity, left_seconds);
            }
        }
    }

    /// Fills `out` with what sounds next: silence, after the end.
    pub fn render(&mut self, mut out: &mut [f32]) {
        while !out.is_empty() {
            let next = self.score.notes().get(self.next_note);
            let wait =
                next.map_or(u64::MAX, |note| self.frame_at(note.onset_seconds).saturating_sub(self.frame));
            if let (0, Some(note)) = (wait, next) {
                self.synth.strike(note.key, note.velocity, note.duration_seconds);
                self.next_note += 1;
            } else {
                let (now, later) = out.split_at_mut(wait.min(out.len() as u64) as usize);
                self.synth.render(now);
                self.frame += now.len() as u64;
                out = later;
            }
        }
    }

    fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.synth.sample_rate_hz)).round() as u64
    }
}
