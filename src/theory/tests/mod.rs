//! The theory values, tested in note names.

mod keys;
mod numerals;
mod round_trips;
mod typed;
mod voicings;

use std::fmt::Debug;
use std::str::FromStr;

fn read<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}
