//! Setting text: plain, or as musicians engrave chord symbols and numerals, and always within its room.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Align2, Color32, Galley, Pos2, Rangef, Rect, TextFormat, Vec2};

use super::fonts::{ASCENT, LINE_HEIGHT, font};
use super::{Canvas, Cut};
use crate::theory::{Chord, Notation, Numeral};

/// The I with serifs, which cannot be taken for a bar line.
const ROMAN_ONE: &str = "\u{2160}";
/// No part of a symbol is set smaller than this, in points, unless the whole is.
const SMALLEST_PART: f32 = 9.5;

/// A line of text whose parts may differ in size and height.
#[derive(Clone)]
pub(crate) struct Text {
    parts: Vec<Part>,
    size: f32,
    bold: bool,
    color: Option<Color32>,
}

#[derive(Clone)]
struct Part {
    text: String,
    scale: f32,
    /// How far its baseline is raised, in ems of the whole.
    rise: f32,
    /// Whether it goes under the digit before it.
    stacked: bool,
}

impl Text {
    pub fn new(text: impl Into<String>, size: f32) -> Self {
        Self { parts: Vec::new(), size, bold: false, color: None }.then(text, 1.0, 0.0)
    }

    /// A name that starts with a note, such as a key's, with its accidental raised.
    pub fn note(name: &str, size: f32) -> Self {
        Self::new("", size).bold().then_note(name, 1.0)
    }

    pub fn chord(chord: Chord, notation: Notation, size: f32) -> Self {
        let kind = chord.kind().text(notation).replace('-', "–");
        let symbol = Self::note(&chord.root().text(notation), size);
        let symbol = match kind.strip_prefix('°') {
            Some(rest) => symbol.then("°", 0.9, 0.07).then(rest, 0.64, 0.0),
            None => symbol.then(kind, 0.64, 0.0),
        };
        if chord.bass() == chord.root() {
            return symbol;
        }
        symbol.then("/", 0.8, 0.0).then_note(&chord.bass().text(notation), 0.8)
    }

    pub fn numeral(numeral: Numeral, notation: Notation, size: f32) -> Self {
        let [degree, figures, target] = numeral.parts(notation);
        let roman = |part: &str| {
            if numeral.is_augmented_sixth() { part.into() } else { part.replace('I', ROMAN_ONE) }
        };
        let (degree, sign) = degree.split_at(degree.find(['ø', 'M', '+']).unwrap_or(degree.len()));
        let (accidental, degree) = degree.split_at(degree.find(char::is_alphabetic).unwrap_or(0));
        let text = Self::new("", size).bold().then(accidental, 0.8, 0.1);
        let mut text = text.then(roman(degree), 1.0, 0.0).then(sign, 0.5, 0.38);
        // Two small figures are easier to read side by side than one above the other.
        if figures.len() == 2 && size >= 20.0 {
            text = text.then(&figures[..1], 0.48, 0.41);
            text.parts.push(Part { text: figures[1..].into(), scale: 0.48, rise: -0.02, stacked: true });
        } else {
            text = text.then(figures, 0.5, 0.38);
        }
        text.then(roman(&target), 0.8, 0.0)
    }

    /// Adds a part.
    pub fn then(mut self, text: impl Into<String>, scale: f32, rise: f32) -> Self {
        let text = text.into();
        if !text.is_empty() {
            self.parts.push(Part { text, scale, rise, stacked: false });
        }
        self
    }

    fn then_note(self, name: &str, scale: f32) -> Self {
        let is_sign = |sign| "♯♭𝄪𝄫".contains(sign);
        let (letter, rest) = name.split_at(name.find(is_sign).unwrap_or(name.len()));
        let (signs, rest) = rest.split_at(rest.len() - rest.trim_start_matches(is_sign).len());
        self.then(letter, scale, 0.0).then(signs, scale * 0.66, scale * 0.27).then(rest, scale, 0.0)
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn color(self, color: Color32) -> Self {
        Self { color: Some(color), ..self }
    }

    fn wrapped_in(&self, rect: Rect) -> LayoutJob {
        let max_rows = ((rect.height() / (self.size * LINE_HEIGHT)) as usize).max(1);
        LayoutJob {
            wrap: TextWrapping { max_rows, ..TextWrapping::wrap_at_width(rect.width()) },
            ..self.job()
        }
    }

    fn job(&self) -> LayoutJob {
        let size = font(self.size, self.bold).size;
        let mut job = LayoutJob { first_row_min_height: size * LINE_HEIGHT, ..LayoutJob::default() };
        for part in &self.parts {
            let font_id = font((size * part.scale).max(SMALLEST_PART.min(size)), self.bold);
            // egui has no baseline shift. It centres a glyph in a box that hangs from the top of the line
            // or stands on its bottom, so the height of that box places the glyph.
            let lowered = ((size - font_id.size) * ASCENT - size * part.rise).max(0.0);
            let hanging = font_id.size * LINE_HEIGHT + 2.0 * lowered;
            let standing = 2.0 * size * LINE_HEIGHT - hanging;
            let valign = if hanging <= standing { Align::TOP } else { Align::BOTTOM };
            let line_height = Some(hanging.min(standing));
            let leading_space = if part.stacked { -0.645 * font_id.size } else { 0.0 };
            // Without a colour of its own, one cached layout serves every frame of a fade.
            let format = TextFormat::simple(font_id, Color32::PLACEHOLDER);
            job.append(&part.text, leading_space, TextFormat { line_height, valign, ..format });
        }
        job
    }
}

impl Canvas<'_> {
    pub fn measure(&self, text: &Text) -> Vec2 {
        self.layout_job(text.job()).size()
    }

    fn place(&self, at: Pos2, align: Align2, galley: Arc<Galley>, text: &Text) -> Rect {
        let rect = align.anchor_size(at, galley.size());
        self.galley(rect.min, galley, text.color.unwrap_or(self.theme.text));
        rect
    }

    /// Draws text that is known to have room.
    pub fn write(&self, at: Pos2, align: Align2, text: Text) -> Rect {
        self.place(at, align, self.layout_job(text.job()), &text)
    }

    /// Draws text, smaller if it is wider than `rect`.
    pub fn fit(&self, rect: Rect, align: Align2, mut text: Text) -> Rect {
        let galley = self.shrink(&mut text, rect.width());
        self.place(align.pos_in_rect(&rect), align, galley, &text)
    }

    /// Draws text from the left of `across`, smaller if need be, standing on `baseline` at any size.
    pub fn fit_on_baseline(&self, across: Rangef, baseline: f32, mut text: Text) -> Rect {
        let galley = self.shrink(&mut text, across.span());
        let top = baseline - font(text.size, text.bold).size * ASCENT;
        self.place(Pos2::new(across.min, top), Align2::LEFT_TOP, galley, &text)
    }

    /// The same, but the first letter keeps its size and its place, and only what follows it is made to fit.
    pub fn fit_after_its_letter(&self, across: Rangef, baseline: f32, mut text: Text) {
        let rest = Text { parts: text.parts.split_off(text.parts.len().min(1)), ..text.clone() };
        let letter = self.fit_on_baseline(across, baseline, text);
        self.fit_on_baseline((letter.right()..=across.max.max(letter.right() + 1.0)).into(), baseline, rest);
    }

    fn shrink(&self, text: &mut Text, width: f32) -> Arc<Galley> {
        if text.size > 64.0 {
            // Several glyphs must fit in the font texture at once.
            let most =
                self.ctx().input(|input| input.max_texture_side) as f32 / 4.0 / self.pixels_per_point();
            // Measured small, so that no huge glyph is made only to be rejected.
            let width_per_point = self.measure(&Text { size: 64.0, ..text.clone() }).x / 64.0;
            text.size = text.size.min(most).min(width / width_per_point);
        }
        let mut galley = self.layout_job(text.job());
        while galley.size().x > width && text.size > 6.0 {
            text.size *= (width / galley.size().x).clamp(0.5, 0.97);
            galley = self.layout_job(text.job());
        }
        galley
    }

    /// Draws text, cut short with an ellipsis if it is wider than `rect`. For names that we did not choose.
    pub fn elide(&self, rect: Rect, align: Align2, text: Text) -> Rect {
        let mut job = LayoutJob { wrap: TextWrapping::truncate_at_width(rect.width()), ..text.job() };
        // A file's name may be in any script, and the fonts have only Latin, Greek and Cyrillic.
        if !job.text.is_ascii() && job.sections.len() == 1 {
            let format = job.sections[0].format.clone();
            let drawable = self.drawable(&job.text);
            job = LayoutJob { wrap: job.wrap, ..LayoutJob::single_section(drawable, format) };
        }
        self.place(align.pos_in_rect(&rect), align, self.layout_job(job), &text)
    }

    /// `text` with a dot for each character that the fonts lack.
    pub fn drawable(&self, text: &str) -> String {
        let font = font(12.0, false);
        self.fonts_mut(|fonts| {
            text.chars().map(|sign| if fonts.has_glyph(&font, sign) { sign } else { '·' }).collect()
        })
    }

    /// Draws sentences in as many lines as `rect` holds.
    pub fn paragraph(&self, rect: Rect, align: Align2, text: Text) -> Rect {
        self.place(align.pos_in_rect(&rect), align, self.layout_job(text.wrapped_in(rect)), &text)
    }

    /// Whether a paragraph would be whole in `rect`.
    pub fn has_room(&self, rect: Rect, text: &Text) -> bool {
        rect.height() >= text.size && !self.layout_job(text.wrapped_in(rect)).elided
    }

    /// Draws texts side by side at the left of `row` and takes their room from it, with `gap` after each.
    /// If they do not all fit, it draws none and returns false.
    pub fn flow(&self, row: &mut Rect, gap: f32, texts: impl IntoIterator<Item = Text>) -> bool {
        let laid: Vec<_> = texts.into_iter().map(|text| (self.layout_job(text.job()), text)).collect();
        let fits = laid.iter().map(|(galley, _)| galley.size().x + gap).sum::<f32>() - gap <= row.width();
        for (galley, text) in laid.into_iter().filter(|_| fits) {
            let slot = row.cut_left(galley.size().x + gap);
            self.place(slot.left_center(), Align2::LEFT_CENTER, galley, &text);
        }
        fits
    }
}
