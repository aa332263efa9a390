//! The writers: a [`Report`] of a history, rendered in any [`Format`].

mod chart;
mod chord_row;
mod chordpro;
mod chords_midi;
mod csv;
mod harmony;
mod json;
mod lab;
mod musicxml;
mod pdf;
mod summary;
#[cfg(feature = "cli")]
mod summary_table;
mod svg;
mod text;
mod xml;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

pub(crate) use self::summary::Summary;
pub(crate) use self::text::{clock_time, columns, printable, rounded};
use super::{Cause, Error, Labels, MidiFile, hmidi, save};
use crate::chart::{HIGHEST_CAPO, Instrument, Numbers};
use crate::history::{ChordSpan, History};
use crate::score::{Note, Score};
use crate::theory::{Notation, NoteName, Pitch};

/// A kind of result file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A chord chart for people.
    Text,
    /// Everything, for programs.
    Json,
    /// One row a chord, for spreadsheets.
    Csv,
    /// Start, end and Harte label, as `mir_eval` reads them.
    Lab,
    /// Block chords with markers, on the song's tempo map.
    ChordsMidi,
    /// A MIDI file with HarmonicMIDI events: the one analysed, or else the block chords.
    Hmidi,
    /// A lead sheet.
    MusicXml,
    /// A one-page report.
    Svg,
    /// A chart to print, with diagrams.
    Pdf,
    /// A chart for songbook apps.
    ChordPro,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Text,
        Self::Json,
        Self::Csv,
        Self::Lab,
        Self::ChordsMidi,
        Self::Hmidi,
        Self::MusicXml,
        Self::Svg,
        Self::Pdf,
        Self::ChordPro,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    /// What follows a file's stem and a dot, such as `chords.mid`.
    pub fn suffix(self) -> &'static str {
        self.words()[1]
    }

    /// The last part of the [suffix](Self::suffix), such as `mid`.
    pub fn extension(self) -> &'static str {
        self.suffix().rsplit_once('.').map_or(self.suffix(), |(_, last)| last)
    }

    /// Its name in a menu.
    pub fn title(self) -> &'static str {
        self.words()[2]
    }

    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Text => ["text", "chords.txt", "Chord chart"],
            Self::Json => ["json", "json", "JSON"],
            Self::Csv => ["csv", "csv", "CSV table"],
            Self::Lab => ["lab", "chords.lab", "Lab file"],
            Self::ChordsMidi => ["chords-midi", "chords.mid", "Chords as MIDI"],
            Self::Hmidi => ["hmidi", "hmidi.mid", "HarmonicMIDI"],
            Self::MusicXml => ["musicxml", "musicxml", "Lead sheet"],
            Self::Svg => ["svg", "svg", "SVG report"],
            Self::Pdf => ["pdf", "pdf", "PDF chart"],
            Self::ChordPro => ["chordpro", "cho", "ChordPro"],
        }
    }
}

/// What is known of a history that came from a file.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub labels: Labels,
    pub warnings: &'a [String],
    /// The file, its notes, and a spelling for each.
    pub midi: Option<(&'a MidiFile, &'a Score, &'a [NoteName])>,
}

/// A history with a title, ready to be written.
pub struct Report<'a> {
    title: String,
    history: Cow<'a, History>,
    is_excerpt: bool,
    /// By how many semitones the history has been moved.
    semitones: i32,
    capo: u8,
    numbers: Option<Numbers>,
    diagrams: Option<Instrument>,
    duration_seconds: f64,
    notation: Notation,
    source: Option<Source<'a>>,
}

impl<'a> Report<'a> {
    /// A report of the whole of `history`, in pop notation.
    pub fn new(title: &str, history: &'a History) -> Self {
        Self {
            title: printable(title),
            history: Cow::Borrowed(history),
            is_excerpt: false,
            semitones: 0,
            capo: 0,
            numbers: None,
            diagrams: Some(Instrument::default()),
            duration_seconds: history.end_seconds() - history.start_seconds(),
            notation: Notation::Pop,
            source: None,
        }
    }

    pub(super) fn of_file(source: Source<'a>, history: &'a History, duration_seconds: f64) -> Self {
        let title = source.path.file_stem().unwrap_or_default().to_string_lossy();
        Self { source: Some(source), duration_seconds, ..Self::new(&title, history) }
    }

    /// Narrows the report to `seconds`. Times and bar numbers stay those of the whole.
    pub fn range(self, seconds: Range<f64>) -> Self {
        let excerpt = self.history.excerpt(seconds);
        let duration_seconds = excerpt.end_seconds() - excerpt.start_seconds();
        Self { history: Cow::Owned(excerpt), is_excerpt: true, duration_seconds, ..self }
    }

    /// Sets how names are written in the chart, the PDF and the SVG. The other formats are always ASCII.
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Moves every chord, key and note so many semitones higher.
    pub fn transposed(self, semitones: i32) -> Self {
        match semitones.clamp(-127, 127) {
            0 => self,
            by => Self {
                history: Cow::Owned(self.history.transposed(by)),
                semitones: self.semitones + by,
                ..self
            },
        }
    }

    /// Names the chords as they are fingered with a capo on `fret`, up to the eleventh, in the formats that
    /// are played from: the chart, PDF, ChordPro and MusicXML.
    pub fn capo(self, fret: u8) -> Self {
        Self { capo: fret.min(HIGHEST_CAPO), ..self }
    }

    /// Sets how a chord's place in its key is written for people. With `None`, PDF and ChordPro have no numbers,
    /// and the other formats have Roman ones.
    pub fn numbers(self, numbers: Option<Numbers>) -> Self {
        Self { numbers, ..self }
    }

    #[cfg(any(feature = "cli", feature = "editor"))]
    pub(crate) fn diagrams(self, diagrams: Option<Instrument>) -> Self {
        Self { diagrams, ..self }
    }

    /// The chords alone as a MIDI file that begins with them, to be dropped on a track.
    #[cfg(feature = "editor")]
    pub(crate) fn clip(&self) -> Result<Vec<u8>, Cause> {
        chords_midi::render_from(self, if self.is_excerpt { self.history.start_seconds() } else { 0.0 })
    }

    /// The chord chart.
    pub fn chart(&self) -> String {
        chart::render(self)
    }

    /// The bytes of a file in `format`. For [`Format::Lab`] that is the chords' file.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Cause> {
        Ok(match format {
            Format::Text => self.chart().into_bytes(),
            Format::Json => json::render(self)?,
            Format::Csv => csv::render(self)?,
            Format::Lab => lab::chords(&self.history).into_bytes(),
            Format::ChordsMidi => chords_midi::render(self)?,
            Format::Hmidi => match self.midi() {
                Some(_) if self.semitones != 0 => {
                    return Err(Cause::unsupported("its own notes cannot be annotated in another key"));
                }
                Some((file, score, spelling)) => hmidi::annotate(file, &self.history, score, spelling)?,
                None => {
                    let file = MidiFile::from_bytes(chords_midi::render(self)?)?;
                    let score = file.score(true);
                    hmidi::annotate(
                        &file,
                        &self.history,
                        &score,
                        &crate::score::spell(&score, &self.history),
                    )?
                }
            },
            Format::MusicXml => musicxml::render(self)?,
            Format::Svg => svg::render(self)?,
            Format::Pdf => pdf::render(self),
            Format::ChordPro => chordpro::render(self).into_bytes(),
        })
    }

    /// Writes the file in `format` to `path`, replacing what is there all at once or not at all. The file
    /// that was analysed is never replaced.
    pub fn save(&self, format: Format, path: &Path) -> Result<(), Error> {
        let source = self.source.and_then(|source| source.path.canonicalize().ok());
        if source.is_some() && source == path.canonicalize().ok() {
            return Err(Cause::IsAnInput.at(path));
        }
        save(path, &self.render(format).map_err(|cause| cause.at(path))?)
    }

    /// Every file of `format`, each with its suffix. Only lab has more than one.
    #[cfg(feature = "cli")]
    pub(crate) fn files(&self, format: Format) -> Result<Vec<(&'static str, Vec<u8>)>, Cause> {
        let mut files = vec![(format.suffix(), self.render(format)?)];
        if format == Format::Lab {
            files.extend(lab::companions(self).map(|(suffix, text)| (suffix, text.into_bytes())));
        }
        Ok(files)
    }

    /// The key, tuning and main chords.
    pub(crate) fn summary(&self) -> Summary {
        Summary::of(self)
    }

    /// The history with its chords named as they are fingered behind the capo.
    fn as_fingered(&self) -> Cow<'_, History> {
        match self.capo {
            0 => Cow::Borrowed(&self.history),
            fret => Cow::Owned(self.history.transposed(-i32::from(fret))),
        }
    }

    /// The summary's facts, and the capo's, for the head of a chart.
    fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = self.summary().facts(self.notation);
        if self.capo > 0 {
            let shapes =
                self.as_fingered().piece_key().map(|key| format!(", shapes of {}", key.text(self.notation)));
            facts.push(("Capo", format!("fret {}{}", self.capo, shapes.unwrap_or_default())));
        }
        facts
    }

    /// What stands under a chord in the formats that always have numbers.
    fn number(&self, span: &ChordSpan, notation: Notation) -> Option<String> {
        self.numbers.unwrap_or(Numbers::Roman).text(span, notation)
    }

    fn seconds(&self) -> Range<f64> {
        self.history.start_seconds()..self.history.end_seconds()
    }

    fn midi(&self) -> Option<(&'a MidiFile, &'a Score, &'a [NoteName])> {
        self.source?.midi
    }

    /// The notes of a MIDI file, each with its spelling.
    fn notes(&self) -> Option<impl Iterator<Item = (&Note, Pitch)>> {
        let (_, score, spelling) = self.midi()?;
        let notes = score.notes().iter().zip(spelling);
        let notes =
            notes.filter(|(note, _)| !self.is_excerpt || self.seconds().contains(&note.onset_seconds));
        Some(notes.filter_map(|(note, &name)| {
            let key = u8::try_from(i32::from(note.key) + self.semitones).ok().filter(|&key| key < 128)?;
            // The name moves along the line of fifths as far as its key did.
            let now =
                self.history.key_at(note.onset_seconds).map(|span| span.key).or(self.history.piece_key());
            let name = match now {
                _ if self.semitones % 12 == 0 => name,
                Some(now) => {
                    let near = now.spell(name.pitch_class() + self.semitones).fifths();
                    let moved = name.fifths() + now.signature() - now.transposed(-self.semitones).signature();
                    NoteName::from_fifths(if (moved - now.tonic().fifths()).abs() > 11 {
                        near
                    } else {
                        moved
                    })
                }
                None => NoteName::common(name.pitch_class() + self.semitones),
            };
            Some((note, Pitch::from_midi(key, name)))
        }))
    }

    /// The name that a MIDI file gives its piece.
    fn subtitle(&self) -> Option<String> {
        self.midi()?.0.title().map(printable)
    }
}
