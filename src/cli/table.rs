//! Rows of results, printed in aligned columns or as a JSON array of objects.

use serde::Serialize;
use serde_json::Value;

use super::failure::{Failure, Outcome, print};
use crate::formats::columns;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
}

pub(super) struct Table {
    /// The headings, which are also the JSON fields.
    columns: &'static [&'static str],
    rows: Vec<Vec<Value>>,
}

impl Table {
    pub fn new(columns: &'static [&'static str]) -> Self {
        Self { columns, rows: Vec::new() }
    }

    /// Adds rows, each a JSON array with a value for every column.
    pub fn add(&mut self, rows: impl IntoIterator<Item = Value>) {
        self.rows.extend(
            rows.into_iter().map(|row| if let Value::Array(cells) = row { cells } else { vec![row] }),
        );
    }

    pub fn with(mut self, rows: impl IntoIterator<Item = Value>) -> Self {
        self.add(rows);
        self
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn print(&self, format: Format) -> Outcome {
        match format {
            Format::Text => print(self.text()),
            Format::Json => {
                print_json(&self.rows.iter().map(|row| Object(self.columns, row)).collect::<Vec<_>>())
            }
        }
    }

    pub fn text(&self) -> String {
        let headings = self.columns.iter().map(|heading| heading.replace('_', " ")).collect();
        let lines: Vec<Vec<_>> = [headings]
            .into_iter()
            .chain(self.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect();
        columns(&lines)
    }
}

pub(super) fn print_json(value: &impl Serialize) -> Outcome {
    print(serde_json::to_string(value).map_err(|error| Failure::Failed(error.to_string()))? + "\n")
}

/// A number to three decimals, and a whole one without any.
pub(super) fn number(value: impl Into<f64>) -> Value {
    let rounded = (value.into() * 1000.0).round() / 1000.0;
    if rounded.fract() == 0.0 { (rounded as i64).into() } else { rounded.into() }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        Value::String(text) => text.replace(char::is_control, "\u{fffd}"),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

/// A row with its fields in the order of the columns.
struct Object<'a>(&'a [&'a str], &'a [Value]);

impl Serialize for Object<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1))
    }
}
