//! `harmoscope demo`: the built-in piece in the app, or as a chord chart.

use super::failure::{Failure, Outcome, print};
use crate::demo::Demo;
use crate::formats::Report;
use crate::theory::Notation;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Print the chords, as is done anyway where no window can be opened
    #[arg(long)]
    text: bool,
}

pub(super) fn run(args: Args) -> Outcome {
    let demo = || Demo::new().map_err(|error| Failure::Failed(error.to_string()));
    #[cfg(feature = "app")]
    if !args.text {
        match crate::app::run(crate::app::Start::Demo(demo()?.into())) {
            Ok(()) => return Ok(()),
            Err(crate::app::Error::NoDisplay) => {}
            Err(error) => super::failure::report("warning", error),
        }
    }
    #[cfg(not(feature = "app"))]
    let Args { text: _ } = args;
    print(Report::new("Harmoscope demo", &demo()?.into_history()).notation(Notation::Pop).chart())
}
