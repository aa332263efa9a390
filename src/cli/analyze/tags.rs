//! The flags of `analyze` that write the key and the tempo into its inputs.

use std::path::Path;

use indicatif::ProgressBar;

use crate::cli::failure::report;
use crate::formats::{Field, Tagged, write_tag};
use crate::history::History;
use crate::theory::Notation;

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Tags")]
pub(super) struct Tags {
    /// Write the key and the tempo into each MP3, FLAC, M4A, AIFF or WAV input, where DJ software looks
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
    /// Replace a key or a tempo that a file has already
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
    pub(super) fn write(self, path: &Path, history: &History, bar: &ProgressBar) -> bool {
        if !self.write_tags {
            return true;
        }
        let say = |level: &str, message: String| bar.suspend(|| report(level, message));
        let key = history.piece_key().map(|key| match self.tag_style {
            Style::Name => key.short_text(Notation::Ascii),
            Style::Camelot => key.camelot(),
            Style::OpenKey => key.open_key(),
        });
        // ID3 and M4A hold whole numbers only.
        let tempo = history.tempo().map(|(bpm, _)| bpm.round().to_string());
        if key.is_none() && tempo.is_none() {
            say(
                "warning",
                format!("{}: it was left as it is: it has no key or tempo to write", path.display()),
            );
        }
        [(Field::Key, "key", key), (Field::Tempo, "tempo", tempo)].into_iter().all(|(field, name, text)| {
            let Some(text) = text else { return true };
            let tagged = write_tag(path, field, &text, self.replace_tags);
            match &tagged {
                Ok(Tagged::Written) => {}
                Ok(Tagged::Kept(old)) => {
                    say(
                        "note",
                        format!(
                            "{}: its {name} {old:?} was kept; --replace-tags writes {text}",
                            path.display()
                        ),
                    );
                }
                Err(error) => say("error", error.to_string()),
            }
            tagged.is_ok()
        })
    }
}
