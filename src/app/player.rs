//! Plays a tape through the speakers, or only moves its cursor if there are none.

use std::time::{Duration, Instant};

use ringbuf::traits::{Observer, Producer};

use super::accompaniment::{Accompanist, Cue};
use super::sound::{self, Output};
use super::tape::{CHUNK_FRAMES, Reel, Tape};
use crate::editor::Practice;
use crate::formats;

/// How often speakers that have gone are looked for.
const RETRY: Duration = Duration::from_secs(2);

/// The speakers, and what is on its way there.
struct Speakers {
    output: Output,
    reel: Reel,
    accompanist: Accompanist,
    sent_frames: usize,
}

/// Playing, since a place on the tape and a time on the clock.
struct Motion {
    from_seconds: f64,
    since: Instant,
    speakers: Option<Speakers>,
    /// Whether there were speakers, which may then come back.
    was_heard: bool,
}

pub(super) struct Player {
    tape: Tape,
    seconds: f64,
    motion: Option<Motion>,
    practice: Practice,
    cues: Vec<(f64, Cue)>,
}

impl Player {
    pub fn new(tape: Tape) -> Self {
        Self { tape, seconds: 0.0, motion: None, practice: Practice::default(), cues: Vec::new() }
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn is_playing(&self) -> bool {
        self.motion.is_some()
    }

    /// Whether it plays with no device to be heard through.
    pub fn is_mute(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.speakers.is_none())
    }

    pub fn practice(&self) -> &Practice {
        &self.practice
    }

    /// Goes on in another manner, or with other cues.
    pub fn practise(&mut self, practice: Practice, cues: Vec<(f64, Cue)>) -> Result<(), formats::Error> {
        if (&practice, &cues) == (&self.practice, &self.cues) {
            return Ok(());
        }
        (self.practice, self.cues) = (practice, cues);
        self.go(self.seconds, self.is_playing())
    }

    /// Moves to `seconds`, or to the start of a loop that is elsewhere, and plays from there or waits there.
    pub fn go(&mut self, seconds: f64, play: bool) -> Result<(), formats::Error> {
        let seconds =
            self.practice.looped.as_ref().filter(|it| !it.contains(&seconds)).map_or(seconds, |it| it.start);
        // Closing the device drops what was queued for it, and frees it while nothing plays.
        (self.seconds, self.motion) = (seconds, None);
        if play {
            self.tape.seek(seconds)?;
            let speakers = self.open_speakers();
            self.motion = Some(Motion {
                from_seconds: seconds,
                since: Instant::now(),
                was_heard: speakers.is_some(),
                speakers,
            });
        }
        Ok(())
    }

    fn open_speakers(&self) -> Option<Speakers> {
        let output = sound::open_output().ok()?;
        let reel = Reel::new(&self.tape, self.seconds, &self.practice, output.sample_rate_hz)?;
        Some(Speakers { reel, accompanist: Accompanist::new(output.sample_rate_hz), output, sent_frames: 0 })
    }

    /// Keeps the speakers fed and the cursor moving. Call it many times a second.
    pub fn advance(&mut self) {
        let Some(mut motion) = self.motion.take() else { return };
        let passed_seconds = match &mut motion.speakers {
            Some(speakers) => self.feed(speakers, motion.from_seconds),
            None => Some(motion.since.elapsed().as_secs_f64() * self.practice.speed),
        };
        self.seconds =
            passed_seconds.map_or(self.seconds, |passed| self.on_tape(motion.from_seconds + passed));
        let is_due = motion.was_heard && motion.speakers.is_none() && motion.since.elapsed() > RETRY;
        if passed_seconds.is_none() || is_due {
            let speakers =
                (is_due && self.tape.seek(self.seconds).is_ok()).then(|| self.open_speakers()).flatten();
            motion = Motion { from_seconds: self.seconds, since: Instant::now(), speakers, was_heard: true };
        }
        self.motion = Some(motion);
    }

    /// Where the tape is at a time that takes no account of the loop.
    fn on_tape(&self, seconds: f64) -> f64 {
        self.practice
            .looped
            .as_ref()
            .map_or(seconds, |it| it.start + (seconds - it.start) % (it.end - it.start))
    }

    /// Fills the ring, and returns how many seconds of the tape have been played, unless the device has gone.
    fn feed(&mut self, speakers: &mut Speakers, from_seconds: f64) -> Option<f64> {
        let frame_seconds = speakers.reel.speed() / f64::from(speakers.output.sample_rate_hz);
        // Counted once, so that a device that takes everything at once cannot hold this thread.
        for _ in 0..speakers.output.ring.vacant_len() / CHUNK_FRAMES {
            let (mut frames, sent) = (Vec::with_capacity(CHUNK_FRAMES), speakers.sent_frames);
            speakers.reel.read(&mut self.tape, &mut frames)?;
            let seconds = |index: usize| self.on_tape(from_seconds + (sent + index) as f64 * frame_seconds);
            speakers.accompanist.play(&self.cues, &self.practice, &mut frames, seconds);
            speakers.sent_frames += speakers.output.ring.push_slice(&frames);
        }
        let played_frames = speakers.sent_frames - speakers.output.ring.occupied_len();
        speakers.output.failure().is_none().then_some(played_frames as f64 * frame_seconds)
    }
}
