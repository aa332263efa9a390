//! The saved state's format: named text fields, with a version and a checksum over the rest.

use std::collections::BTreeMap;

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD as BASE64;

use crate::editor::ViewState;
use crate::history::{History, RestoreError};
use crate::migration::Migrations;
use crate::parameters::Parameter;

/// A new parameter, field or view setting needs none, since what is missing takes its default. One is needed
/// when something that was saved changes its meaning.
const MIGRATIONS: Migrations<Fields> = Migrations(&[]);
const CHECKSUM: &str = "checksum";

pub(super) type Fields = BTreeMap<String, String>;
/// Parameters by ID: an option's number, or a number in the parameter's own unit.
pub(super) type Values = BTreeMap<String, f32>;

/// A state that was read whole.
pub(super) struct Saved {
    /// Every parameter, within its range.
    pub numbers: Vec<(Parameter, f32)>,
    pub view: ViewState,
    pub history: History,
}

/// Why a state was not read.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(super) enum Refusal {
    #[error("it was saved by a newer Harmoscope")]
    Newer,
    #[error("its {0} field is damaged")]
    Damaged(&'static str),
}

pub(super) fn write(parameters: &Values, view: &ViewState, history: &History) -> Fields {
    // Neither of these can fail to become JSON, and an empty field would be refused by `read`.
    let fields = [
        ("version", MIGRATIONS.version().to_string()),
        ("parameters", serde_json::to_string(parameters).unwrap_or_default()),
        ("view", serde_json::to_string(view).unwrap_or_default()),
        ("history", BASE64.encode(history.to_bytes_as_heard())),
    ];
    sealed(fields.map(|(name, text)| (name.to_owned(), text)).into())
}

pub(super) fn read(fields: &Fields) -> Result<Saved, Refusal> {
    // The version comes first, since a later one may sum its fields in another way.
    let version = field(fields, "version", |text| text.parse().ok())?.ok_or(Refusal::Damaged("version"))?;
    if version > MIGRATIONS.version() {
        return Err(Refusal::Newer);
    }
    if fields.get(CHECKSUM) != Some(&checksum(fields)) {
        return Err(Refusal::Damaged(CHECKSUM));
    }
    let fields = &MIGRATIONS.apply(version, fields.clone()).ok_or(Refusal::Damaged("version"))?;

    let values = field(fields, "parameters", |text| serde_json::from_str(text).ok())?.unwrap_or_default();
    let numbers = numbers(&values).ok_or(Refusal::Damaged("parameters"))?;
    let mut view: ViewState =
        field(fields, "view", |text| serde_json::from_str(text).ok())?.unwrap_or_default();
    view.sanitize();
    let bytes = field(fields, "history", |text| BASE64.decode(text).ok())?;
    match bytes.map_or_else(|| Ok(History::rolling()), |bytes| History::from_bytes(&bytes)) {
        Ok(history) => Ok(Saved { numbers, view, history }),
        Err(RestoreError::Newer) => Err(Refusal::Newer),
        Err(RestoreError::Damaged) => Err(Refusal::Damaged("history")),
    }
}

/// `None` for a field that the state does not have.
fn field<T>(
    fields: &Fields,
    name: &'static str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>, Refusal> {
    fields.get(name).map(|text| parse(text).ok_or(Refusal::Damaged(name))).transpose()
}

/// Each parameter's saved number, or its default if it is newer than the state. `None` if any is out of range.
fn numbers(values: &Values) -> Option<Vec<(Parameter, f32)>> {
    let number = |parameter: &Parameter| {
        let number = values.get(parameter.id).copied().unwrap_or_else(|| parameter.default_number());
        parameter.field.scale.contains(number).then_some((*parameter, number))
    };
    Parameter::ALL.iter().map(number).collect()
}

fn sealed(mut fields: Fields) -> Fields {
    fields.insert(CHECKSUM.to_owned(), checksum(&fields));
    fields
}

/// CRC-32 of every other field's name and text, in order of name.
fn checksum(fields: &Fields) -> String {
    let mut hasher = crc32fast::Hasher::new();
    for (name, text) in fields.iter().filter(|(name, _)| *name != CHECKSUM) {
        hasher.update(name.as_bytes());
        hasher.update(text.as_bytes());
    }
    format!("{:08x}", hasher.finalize())
}

/// Reads a state made of these parts under a true checksum, which a fuzzer could not guess. Returns its
/// history if it is accepted.
#[cfg(any(test, feature = "internals"))]
pub fn read_parts(parameters: &str, view: &str, history: &[u8]) -> Option<History> {
    let mut fields = write(&Values::new(), &ViewState::default(), &History::rolling());
    let parts = [
        ("parameters", parameters.to_owned()),
        ("view", view.to_owned()),
        ("history", BASE64.encode(history)),
    ];
    fields.extend(parts.map(|(name, text)| (name.to_owned(), text)));
    read(&sealed(fields)).ok().map(|saved| saved.history)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_state_lacks_takes_its_default() {
        let fields = [("version", "1"), ("parameters", r#"{"key": 8}"#)];
        let saved = read(&sealed(fields.map(|(name, text)| (name.into(), text.into())).into())).unwrap();
        assert_eq!(saved.numbers.len(), Parameter::ALL.len());
        for (parameter, number) in saved.numbers {
            assert_eq!(number, if parameter == Parameter::KEY { 8.0 } else { parameter.default_number() });
        }
        assert_eq!(saved.view, ViewState::default());
        assert_eq!(saved.history.to_bytes(), History::rolling().to_bytes());
    }

    #[test]
    fn a_field_that_was_lost_is_damage() {
        let mut fields = write(&Values::new(), &ViewState::default(), &History::rolling());
        fields.remove("history");
        assert_eq!(read(&fields).err(), Some(Refusal::Damaged(CHECKSUM)));
    }

    #[test]
    fn a_true_checksum_does_not_excuse_a_parameter_out_of_range() {
        let history = History::rolling().to_bytes();
        let accepts =
            |id: &str, value: f32| read_parts(&format!("{{{id:?}: {value}}}"), "{}", &history).is_some();
        assert!(accepts("key", 30.0) && accepts("response", 1.0) && accepts("tuning", 466.0));
        for (id, value) in [("key", 31.0), ("key", -1.0), ("key", 1.5), ("response", 1.1), ("tuning", 100.0)]
        {
            assert!(!accepts(id, value), "{id} = {value}");
        }
    }
}
