//! Every command, flag, file name, JSON field and CSV column of a release still works. More may be added.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::music::{self, CADENCE};
use crate::program::Folder;

const RELEASED: &str = include_str!("../fixtures/released/commands.txt");

/// The path of every field, both bare and with its type.
fn gather_fields(value: &Value, path: &str, fields: &mut BTreeSet<String>) {
    fields.insert(path.to_owned());
    let kind = match value {
        Value::Object(object) => {
            return object
                .iter()
                .for_each(|(name, value)| gather_fields(value, &format!("{path}.{name}"), fields));
        }
        Value::Array(items) => {
            fields.insert(format!("{path}[]"));
            return items.iter().for_each(|item| gather_fields(item, &format!("{path}[]"), fields));
        }
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    fields.insert(format!("{path} {kind}"));
}

#[test]
fn a_script_written_for_the_release_still_runs() {
    let folder = Folder::with(&[
        ("song.mid", &music::smf(1, 24, &[b"\0\xff\x03\x04Song", &music::block_chords(&CADENCE)])),
        ("song.keys.lab", b"0\t8\tC major\n"),
        ("take.wav", &music::wav(&CADENCE)),
    ]);
    let (mut call, mut output, mut fields) = ("", String::new(), BTreeSet::new());
    for line in RELEASED.lines().filter(|line| !line.starts_with('#')) {
        match line.split_once(' ').unwrap() {
            ("$", arguments) => {
                (call, output, fields) = (arguments, folder.ok(arguments).stdout, BTreeSet::new());
                gather_fields(&serde_json::from_str(&output).unwrap_or_default(), "", &mut fields);
            }
            ("file", name) => assert!(folder.path(name).is_file(), "{call} does not write {name}"),
            ("field", field) => assert!(fields.contains(field), "{call} has no {field}"),
            ("columns", columns) => {
                let heading = format!("{},", output.lines().next().unwrap());
                assert!(heading.starts_with(&format!("{columns},")), "{call} has the columns {heading}");
            }
            _ => panic!("{line} is no call, file, field or columns"),
        }
    }
}
