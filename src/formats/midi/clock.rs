//! Converts between a MIDI file's ticks, quarter notes and seconds.

use super::smf::Division;

/// 120 beats a minute, which holds until a file says otherwise.
pub(super) const DEFAULT_QUARTER_SECONDS: f64 = 0.5;

/// One moment, in each unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    pub tick: u64,
    pub seconds: f64,
    pub quarters: f64,
}

/// A stretch at one tempo.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    start: Moment,
    tick_seconds: f64,
    tick_quarters: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    division: Division,
    /// Never empty, and in order.
    stretches: Vec<Stretch>,
}

impl Clock {
    pub(super) fn new(division: Division) -> Self {
        let mut clock = Self { division, stretches: Vec::new() };
        clock.start_stretch(Moment::default(), DEFAULT_QUARTER_SECONDS);
        clock
    }

    /// Changes the tempo from `tick` on, which must not be before the last change.
    pub(super) fn set_tempo(&mut self, tick: u64, quarter_seconds: f64) {
        self.start_stretch(self.moment(tick), quarter_seconds);
    }

    fn start_stretch(&mut self, start: Moment, quarter_seconds: f64) {
        let tick_seconds = match self.division {
            Division::TicksPerQuarter(ticks) => quarter_seconds / ticks,
            Division::TicksPerSecond(ticks) => 1.0 / ticks,
        };
        let tick_quarters = match self.division {
            Division::TicksPerQuarter(ticks) => 1.0 / ticks,
            Division::TicksPerSecond(_) => tick_seconds / quarter_seconds,
        };
        self.stretches.pop_if(|last| last.start.tick == start.tick);
        self.stretches.push(Stretch { start, tick_seconds, tick_quarters });
    }

    fn last_stretch(&self, started: impl Fn(&Moment) -> bool) -> Stretch {
        self.stretches[self.stretches.partition_point(|stretch| started(&stretch.start)).saturating_sub(1)]
    }

    pub(crate) fn moment(&self, tick: u64) -> Moment {
        let Stretch { start, tick_seconds, tick_quarters } = self.last_stretch(|start| start.tick <= tick);
        let ticks = (tick - start.tick) as f64;
        Moment {
            tick,
            seconds: start.seconds + ticks * tick_seconds,
            quarters: start.quarters + ticks * tick_quarters,
        }
    }

    /// The tick nearest to a time.
    pub(crate) fn tick(&self, seconds: f64) -> u64 {
        let Stretch { start, tick_seconds, .. } = self.last_stretch(|start| start.seconds <= seconds);
        start.tick + ((seconds - start.seconds) / tick_seconds).round() as u64
    }

    /// Each tempo's start, and the length of its quarter note in seconds.
    pub(crate) fn tempos(&self) -> impl Iterator<Item = (Moment, f64)> {
        self.stretches.iter().map(|stretch| (stretch.start, stretch.tick_seconds / stretch.tick_quarters))
    }
}
