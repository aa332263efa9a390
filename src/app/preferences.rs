//! What the app remembers between runs.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::choice::{Channels, Choice};
use super::store::set_aside;
use crate::editor::ViewState;
use crate::migration::Migrations;
use crate::parameters::Parameters;

/// A new field needs none, since what is missing takes its default. A file with no `version` is of the first.
const MIGRATIONS: Migrations<Value> = Migrations(&[]);

/// The devices to listen to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Devices {
    pub audio_input: Choice,
    pub audio_channels: Channels,
    pub midi_input: Choice,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    #[serde(flatten)]
    pub devices: Devices,
    #[serde(rename = "settings")]
    pub parameters: Parameters,
    pub view: ViewState,
}

impl Preferences {
    /// Where the app keeps everything.
    pub fn folder() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("harmoscope"))
    }

    /// The defaults if there is no file. One that cannot be read is set aside, never written over.
    pub fn load(path: &Path) -> Result<Self, String> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Self::default()),
            bytes => bytes,
        };
        let mut preferences =
            bytes.and_then(|bytes| Self::parse(&bytes)).map_err(|error| set_aside(path, error))?;
        preferences.view.sanitize();
        // A readout that opens frozen would look broken.
        preferences.parameters.settings.hold = false;
        Ok(preferences)
    }

    fn parse(bytes: &[u8]) -> io::Result<Self> {
        let json: Value = serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))?;
        let version = json.get("version").map_or(Ok(1), u32::deserialize)?;
        if version > MIGRATIONS.version() {
            return Err(io::Error::other("it was saved by a newer Harmoscope"));
        }
        let json = MIGRATIONS.apply(version, json).ok_or_else(|| io::Error::other("it is damaged"))?;
        Ok(serde_json::from_value(json)?)
    }

    pub fn save(&self, path: &Path) -> io::Result<()> {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder)?;
        // By way of text, in which a single-precision number stays short.
        let mut json: Value = serde_json::from_str(&serde_json::to_string(self)?)?;
        json["version"] = MIGRATIONS.version().into();
        let file = tempfile::NamedTempFile::new_in(folder)?;
        serde_json::to_writer_pretty(&file, &json)?;
        file.persist(path)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::choice::Device;

    #[test]
    fn inputs_and_settings_are_remembered() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/app.json");
        let mut preferences = Preferences::load(&path).unwrap();
        (preferences.devices.audio_input, preferences.devices.midi_input) =
            (Choice::Device(Device { id: "jack:input".into(), name: "JACK".into() }), Choice::Off);
        preferences.devices.audio_channels = Channels::Pair(3);
        preferences.parameters.settings.key = "Eb minor".parse().ok();
        preferences.save(&path).unwrap();
        assert_eq!(Preferences::load(&path), Ok(preferences));
    }

    #[test]
    fn what_the_first_release_saved_opens_whole() {
        let folder = tempfile::tempdir().unwrap();
        let (path, text) =
            (folder.path().join("app.json"), fs::read("tests/fixtures/released/app.json").unwrap());
        fs::write(&path, &text).unwrap();
        let Preferences { devices, parameters, view } = Preferences::load(&path).unwrap();
        assert_eq!(
            (devices.audio_input, devices.midi_input),
            (Choice::Off, Choice::Named("Stage piano".into()))
        );

        // A later version may have more to say, but not less.
        let released: Value = serde_json::from_slice(&text).unwrap();
        let opened = [serde_json::to_string(&parameters).unwrap(), serde_json::to_string(&view).unwrap()];
        for (part, opened) in ["settings", "view"].into_iter().zip(opened) {
            let opened: Value = serde_json::from_str(&opened).unwrap();
            for (name, value) in released[part].as_object().unwrap() {
                assert_eq!(opened[name], *value, "{name}");
            }
        }
    }

    #[test]
    fn a_damaged_file_is_named_and_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("app.json");
        fs::write(&path, "{\"view\": ").unwrap();
        assert!(Preferences::load(&path).unwrap_err().contains("app.json could not be read"));
        assert_eq!(fs::read_to_string(folder.path().join("app.unread-1.json")).unwrap(), "{\"view\": ");
    }
}
