//! What a parameter's numbers mean, and how they are written and read.

use std::ops::RangeInclusive;

use crate::engine::Settings;
use crate::theory::Key;

const TUNING_STEP_HZ: f32 = 0.1;
/// The lowest step of the tuning, just under its range, stands for `Auto`.
pub(crate) const AUTO_TUNING_HZ: f32 = *Settings::TUNING_RANGE_HZ.start() - TUNING_STEP_HZ;

#[derive(Clone, Copy)]
pub enum Scale {
    /// Labels, each with its number. The numbers run from 0 with no gap.
    Options(&'static [(u8, &'static str)]),
    /// 0 for `Auto`, and then [`Key::ALL`].
    Key,
    /// From 0 to 1, with a name for each end.
    Share { ends: [&'static str; 2] },
    /// The pitch of A4 in hertz, or `Auto`.
    Tuning,
}

impl Scale {
    pub fn range(self) -> RangeInclusive<f32> {
        match self {
            Self::Options(options) => 0.0..=options.len() as f32 - 1.0,
            Self::Key => 0.0..=Key::ALL.len() as f32,
            Self::Share { .. } => 0.0..=1.0,
            Self::Tuning => AUTO_TUNING_HZ..=*Settings::TUNING_RANGE_HZ.end(),
        }
    }

    /// Whether it has whole numbers alone.
    pub fn is_stepped(self) -> bool {
        matches!(self, Self::Options(_) | Self::Key)
    }

    pub fn contains(self, number: f32) -> bool {
        self.range().contains(&number) && (!self.is_stepped() || number.fract() == 0.0)
    }

    /// The nearest number that [`text`](Self::text) tells from its neighbours, where a host's slider is finer.
    pub fn snapped(self, number: f32) -> f32 {
        let steps_per_hz = TUNING_STEP_HZ.recip();
        if matches!(self, Self::Tuning) { (number * steps_per_hz).round() / steps_per_hz } else { number }
    }

    pub fn text(self, number: f32) -> String {
        let or_auto = |text: Option<String>| text.unwrap_or_else(|| "Auto".to_owned());
        match self {
            Self::Options(options) => options
                .iter()
                .find(|option| f32::from(option.0) == number)
                .map_or("", |option| option.1)
                .into(),
            Self::Key => or_auto(key_at(number).map(|key| key.to_string())),
            Self::Share { ends: [low, high] } => match (number * 100.0).round() {
                0.0 => low.to_owned(),
                100.0 => high.to_owned(),
                percent => format!("{percent}%"),
            },
            Self::Tuning => or_auto(tuning_at(self.snapped(number)).map(|hz| format!("{hz:.1} Hz"))),
        }
    }

    /// Reads what [`text`](Self::text) writes, in any case, and the other ways in which people type it.
    pub fn parse(self, text: &str) -> Option<f32> {
        let text = text.trim();
        let is = |label: &str| label.eq_ignore_ascii_case(text);
        let number = |unit: &str| {
            let digits = text.to_lowercase().trim_end_matches(unit).trim().replace(',', ".");
            digits.parse().ok().filter(|number: &f32| number.is_finite())
        };
        match self {
            Self::Options(options) => {
                options.iter().find(|option| is(option.1)).map(|option| option.0.into())
            }
            Self::Key if is("Auto") => Some(key_number(None)),
            Self::Key => {
                let named = Key::ALL.into_iter().find(|key| is(&key.to_string()));
                Some(key_number(Some(named.or_else(|| text.parse().ok())?)))
            }
            Self::Share { ends: [low, _] } if is(low) => Some(0.0),
            Self::Share { ends: [_, high] } if is(high) => Some(1.0),
            Self::Share { .. } => Some(number("%")? / 100.0),
            Self::Tuning if is("Auto") => Some(AUTO_TUNING_HZ),
            Self::Tuning => tuning_at(number("hz")?),
        }
    }
}

pub(crate) fn key_at(number: f32) -> Option<Key> {
    Key::ALL.get((number as usize).checked_sub(1)?).copied()
}

pub(crate) fn key_number(key: Option<Key>) -> f32 {
    Key::ALL.iter().position(|&known| Some(known) == key).map_or(0.0, |index| index as f32 + 1.0)
}

pub(crate) fn tuning_at(hz: f32) -> Option<f32> {
    Settings::TUNING_RANGE_HZ.contains(&hz).then_some(hz)
}
