//! The flags of `analyze` that write the key into its inputs.

use std::path::Path;

use indicatif::ProgressBar;

use crate::cli::failure::report;
use crate::formats::{Tagged, write_key};
use crate::theory::{Key, Notation};

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Tags")]
pub(super) struct Tags {
    /// Write the key into each MP3, FLAC, M4A, AIFF or WAV input, where DJ software looks
    #[arg(long)]
    pub write_tags: bool,
    /// How the key is written
    #[arg(
        long,
        value_enum,
        default_value_t,
        value_name = "STYLE",
        ignore_case = true,
        requires = "write_tags"
    )]
    tag_style: Style,
    /// Replace a key that a file has already
    #[arg(long, requires = "write_tags")]
    replace_tags: bool,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Style {
    /// Am
    #[default]
    Name,
    /// 8A
    Camelot,
    /// 1m
    OpenKey,
}

impl Tags {
    /// Tags one file if that was asked for, and reports why not. False if it could not be done.
    pub(super) fn write(self, path: &Path, key: Option<Key>, bar: &ProgressBar) -> bool {
        let say = |level: &str, message: String| bar.suspend(|| report(level, message));
        let text = match (key, self.tag_style) {
            _ if !self.write_tags => return true,
            (None, _) => {
                say("warning", format!("{}: it was left as it is: it has no key to write", path.display()));
                return true;
            }
            (Some(key), Style::Name) => key.short_text(Notation::Ascii),
            (Some(key), Style::Camelot) => key.camelot(),
            (Some(key), Style::OpenKey) => key.open_key(),
        };
        let tagged = write_key(path, &text, self.replace_tags);
        match &tagged {
            Ok(Tagged::Written) => {}
            Ok(Tagged::Kept(old)) => {
                say(
                    "note",
                    format!("{}: its key {old:?} was kept; --replace-tags writes {text}", path.display()),
                );
            }
            Err(error) => say("error", error.to_string()),
        }
        tagged.is_ok()
    }
}
