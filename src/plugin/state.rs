//! The saved state's format: named text fields, with a version and a checksum over the rest.

use std::collections::BTreeMap;

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD as BASE64;
use nice_plug::plugin::ParamValue;

use super::params;
use crate::editor::ViewState;
use crate::history::{History, RestoreError};

/// Raised whenever this version's reader would misread, or lose part of, what a later one writes.
const VERSION: u32 = 1;
const CHECKSUM: &str = "checksum";

pub(super) type Fields = BTreeMap<String, String>;
/// Parameters by ID: an option's place in its list, or a number in the parameter's own unit.
pub(super) type Values = BTreeMap<String, f32>;

/// A state that was read whole.
pub(super) struct Saved {
    pub parameters: BTreeMap<String, ParamValue>,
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
        ("version", VERSION.to_string()),
        ("parameters", serde_json::to_string(parameters).unwrap_or_default()),
        ("view", serde_json::to_string(view).unwrap_or_default()),
        ("history", BASE64.encode(history.to_bytes())),
    ];
    sealed(fields.map(|(name, text)| (name.to_owned(), text)).into())
}

pub(super) fn read(fields: &Fields) -> Result<Saved, Refusal> {
    fn field<T>(
        fields: &Fields,
        name: &'static str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<T, Refusal> {
        fields.get(name).and_then(|text| parse(text)).ok_or(Refusal::Damaged(name))
    }
    // The version comes first, since a later one may sum its fields in another way.
    if field(fields, "version", |text| text.parse::<u32>().ok())? > VERSION {
        return Err(Refusal::Newer);
    }
    field(fields, CHECKSUM, |text| (text == checksum(fields)).then_some(()))?;
    let mut view: ViewState = field(fields, "view", |text| serde_json::from_str(text).ok())?;
    view.sanitize();
    Ok(Saved {
        parameters: field(fields, "parameters", |text| params::checked(&serde_json::from_str(text).ok()?))?,
        view,
        history: History::from_bytes(&field(fields, "history", |text| BASE64.decode(text).ok())?).map_err(
            |error| if error == RestoreError::Newer { Refusal::Newer } else { Refusal::Damaged("history") },
        )?,
    })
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
    use nice_plug::prelude::Params;

    use super::*;

    #[test]
    fn a_true_checksum_does_not_excuse_a_parameter_out_of_range() {
        let fields = params::HostParams::default().serialize_fields();
        let history = History::rolling().to_bytes();
        let accepts = |id: &str, value| {
            let mut values: Values = serde_json::from_str(&fields["parameters"]).unwrap();
            values.insert(id.to_owned(), value);
            read_parts(&serde_json::to_string(&values).unwrap(), &fields["view"], &history).is_some()
        };
        assert!(accepts("key", 30.0) && accepts("response", 1.0) && accepts("tuning", 466.0));
        for (id, value) in [("key", 31.0), ("key", -1.0), ("key", 1.5), ("response", 1.1), ("tuning", 100.0)]
        {
            assert!(!accepts(id, value), "{id} = {value}");
        }
    }
}
