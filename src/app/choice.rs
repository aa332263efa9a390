//! Which device to listen to, and which of its channels.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::editor::Picker;

/// An audio or MIDI input. Two may have one name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Device {
    pub id: String,
    pub name: String,
}

impl Device {
    /// Whether its ID only says where it is plugged in, as ALSA's `24:0` and `CARD=1` do.
    fn has_moving_id(&self) -> bool {
        let is_number = |text: &str| text.parse::<u16>().is_ok();
        self.id.split(':').all(is_number)
            || self.id.split([':', ',']).any(|part| part.strip_prefix("CARD=").is_some_and(is_number))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Choice {
    /// The system's audio input, or every MIDI input.
    #[default]
    Automatic,
    Off,
    /// As the first release saved it.
    Named(String),
    Device(Device),
}

impl Choice {
    /// Of the one device that is chosen, if it is one.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Automatic | Self::Off => None,
            Self::Named(name) | Self::Device(Device { name, .. }) => Some(name),
        }
    }

    /// That device's place in a list. Another of the same name is never taken for it, if IDs can tell them apart.
    pub fn find(&self, devices: &[Device]) -> Option<usize> {
        let by_name = || devices.iter().position(|device| Some(&*device.name) == self.name());
        match self {
            Self::Device(chosen) if chosen.has_moving_id() => {
                devices.iter().position(|device| device == chosen).or_else(by_name)
            }
            Self::Device(chosen) => devices.iter().position(|device| device.id == chosen.id),
            _ => by_name(),
        }
    }

    /// A chosen device that is unplugged stays in it.
    pub fn menu(&self, automatic: &str, devices: &[Device]) -> Menu<Self> {
        let mut entries = vec![(Self::Automatic, automatic.to_owned()), (Self::Off, "None".to_owned())];
        for (place, device) in devices.iter().enumerate() {
            let name = match devices[..place].iter().filter(|other| other.name == device.name).count() {
                0 => device.name.clone(),
                namesakes => format!("{} ({})", device.name, namesakes + 1),
            };
            entries.push((Self::Device(device.clone()), name));
        }
        let chosen = self.find(devices).map_or(self.clone(), |place| Self::Device(devices[place].clone()));
        Menu::new(entries, chosen, format!("{} (unplugged)", self.name().unwrap_or_default()))
    }
}

/// Numbered from 1, as on an interface's panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Channels {
    #[default]
    All,
    One(u16),
    /// This one and the next.
    Pair(u16),
}

impl Channels {
    /// Numbered from 0.
    pub fn indices(self) -> Range<usize> {
        match self {
            Self::All => 0..usize::MAX,
            Self::One(number) => usize::from(number).saturating_sub(1)..number.into(),
            Self::Pair(number) => usize::from(number).saturating_sub(1)..usize::from(number) + 1,
        }
    }

    /// For a device with `count` channels.
    pub fn menu(self, count: u16) -> Menu<Self> {
        let ones = (1..=count).filter(|_| count > 1).map(Self::One);
        let pairs = (1..count).step_by(2).filter(|_| count > 2).map(Self::Pair);
        let entries = [Self::All].into_iter().chain(ones).chain(pairs).map(|it| (it, it.name()));
        Menu::new(entries.collect(), self, self.name())
    }

    pub fn name(self) -> String {
        match self {
            Self::All => "All channels".to_owned(),
            Self::One(number) => format!("Channel {number}"),
            Self::Pair(number) => format!("Channels {number} + {}", u32::from(number) + 1),
        }
    }
}

/// A picker, and what each of its names stands for.
#[derive(Default)]
pub(super) struct Menu<T> {
    pub picker: Picker,
    pub choices: Vec<T>,
}

impl<T: PartialEq> Menu<T> {
    fn new(mut entries: Vec<(T, String)>, chosen: T, name_if_missing: String) -> Self {
        let chosen = entries.iter().position(|entry| entry.0 == chosen).unwrap_or_else(|| {
            entries.push((chosen, name_if_missing));
            entries.len() - 1
        });
        let (choices, names) = entries.into_iter().unzip();
        Self { picker: Picker { names, chosen }, choices }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn device(id: &str, name: &str) -> Device {
        Device { id: id.into(), name: name.into() }
    }

    #[test]
    fn namesakes_are_told_apart_and_an_unplugged_one_stays_chosen() {
        let devices = [device("alsa:hw:CARD=USB,DEV=0", "USB"), device("alsa:hw:CARD=USB_1,DEV=0", "USB")];
        let menu = Choice::Named("USB".into()).menu("Default", &devices);
        assert_eq!(menu.picker.names, ["Default", "None", "USB", "USB (2)"]);
        assert_eq!(menu.picker.chosen, 2);

        let second = &menu.choices[3];
        assert_eq!((second.find(&devices), second.find(&devices[..1])), (Some(1), None));
        let menu = second.menu("Default", &devices[..1]);
        assert_eq!(menu.picker.names[menu.picker.chosen], "USB (unplugged)");
        assert_eq!(menu.choices[menu.picker.chosen], *second);
    }

    #[test]
    fn a_device_whose_id_is_an_address_is_followed_to_another_socket() {
        for [old, new] in [["24:0", "28:0"], ["alsa:hw:CARD=1,DEV=0", "alsa:hw:CARD=2,DEV=0"]] {
            let choice = Choice::Device(device(old, "Piano"));
            assert_eq!(choice.find(&[device(old, "Pads"), device(new, "Piano")]), Some(1));
            assert_eq!(choice.find(&[device(new, "Piano"), device(old, "Piano")]), Some(1));
            assert_eq!(choice.find(&[device(old, "Pads")]), None);
        }
    }

    #[test]
    fn channels_are_offered_alone_and_in_pairs() {
        let names = |count| Channels::All.menu(count).picker.names.join(", ");
        assert_eq!([names(1), names(2)], ["All channels", "All channels, Channel 1, Channel 2"]);
        assert!(
            names(8).ends_with("Channel 8, Channels 1 + 2, Channels 3 + 4, Channels 5 + 6, Channels 7 + 8")
        );
        assert_eq!([Channels::One(7).indices(), Channels::Pair(3).indices()], [6..7, 2..4]);
    }
}
