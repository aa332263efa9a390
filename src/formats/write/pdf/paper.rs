//! Pages to draw on in shades of grey, in points from their top left corners.

use std::collections::BTreeMap;

use pdf_writer::types::LineCapStyle;
use pdf_writer::{Content, Filter, Pdf, Rect, Ref, Str, TextStr};

use super::fonts::{self, Glyph};

/// As wide as A4 and as high as US Letter, so that it prints at full size on either.
pub(super) const PAGE: [f32; 2] = [595.0, 792.0];

pub(super) type Point = [f32; 2];

/// A line of text whose parts may differ in size and height.
#[derive(Clone, Default)]
pub(super) struct Words {
    /// Each with its size and how far it is raised.
    parts: Vec<(Vec<Glyph>, f32, f32)>,
}

impl Words {
    pub fn new(text: &str, size: f32, bold: bool) -> Self {
        Self::default().then(text, size, 0.0, bold)
    }

    pub fn then(mut self, text: &str, size: f32, rise: f32, bold: bool) -> Self {
        self.parts.push((text.chars().filter_map(|sign| fonts::glyph(sign, bold)).collect(), size, rise));
        self
    }

    pub fn width(&self) -> f32 {
        self.parts
            .iter()
            .map(|(glyphs, size, _)| size * glyphs.iter().map(|it| it.advance).sum::<f32>())
            .sum()
    }

    /// Smaller, if it is wider than `width`.
    pub fn within(mut self, width: f32) -> Self {
        let scale = (width / self.width()).min(1.0);
        self.parts.iter_mut().for_each(|(_, size, rise)| (*size, *rise) = (*size * scale, *rise * scale));
        self
    }
}

pub(super) struct Paper {
    pages: Vec<Content>,
    /// The one being drawn on.
    pub page: usize,
    used: BTreeMap<usize, BTreeMap<u16, Glyph>>,
}

impl Paper {
    pub fn new() -> Self {
        Self { pages: vec![Content::new()], page: 0, used: BTreeMap::new() }
    }

    pub fn add_page(&mut self) {
        self.page = self.pages.len();
        self.pages.push(Content::new());
    }

    /// A line with round ends, which is a dot if they meet. `grey` is 0 for black and 1 for white.
    pub fn line(&mut self, from: Point, to: Point, width: f32, grey: f32) {
        let page = self.pages[self.page]
            .set_stroke_gray(grey)
            .set_line_width(width)
            .set_line_cap(LineCapStyle::RoundCap);
        page.move_to(from[0], PAGE[1] - from[1]).line_to(to[0] + 1e-3, PAGE[1] - to[1]).stroke();
    }

    pub fn block(&mut self, [left, top]: Point, [right, bottom]: Point, grey: f32) {
        self.pages[self.page]
            .set_fill_gray(grey)
            .rect(left, PAGE[1] - bottom, right - left, bottom - top)
            .fill_nonzero();
    }

    /// Writes from a point on the baseline.
    pub fn write(&mut self, [x, y]: Point, words: &Words, grey: f32) {
        let page = self.pages[self.page].set_fill_gray(grey).begin_text().next_line(x, PAGE[1] - y);
        for (glyphs, size, rise) in &words.parts {
            for run in glyphs.chunk_by(|a, b| a.file == b.file) {
                self.used.entry(run[0].file).or_default().extend(run.iter().map(|glyph| (glyph.id, *glyph)));
                let ids: Vec<u8> = run.iter().flat_map(|glyph| glyph.id.to_be_bytes()).collect();
                page.set_font(fonts::name(run[0].file), *size).set_rise(*rise).show(Str(&ids));
            }
        }
        page.end_text();
    }

    pub fn into_bytes(self, title: &str) -> Vec<u8> {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalog, tree, information] = [(); 3].map(|()| next.bump());
        let fonts: Vec<_> = self
            .used
            .iter()
            .map(|(&file, used)| (fonts::name(file), fonts::embed(&mut pdf, &mut next, file, used)))
            .collect();
        let mut pages = Vec::new();
        for content in self.pages {
            let [id, stream] = [(); 2].map(|()| next.bump());
            let mut page = pdf.page(id);
            page.parent(tree).media_box(Rect::new(0.0, 0.0, PAGE[0], PAGE[1])).contents(stream);
            page.resources().fonts().pairs(fonts.iter().copied());
            drop(page);
            pdf.stream(stream, &fonts::deflated(&content.finish())).filter(Filter::FlateDecode);
            pages.push(id);
        }
        pdf.pages(tree).count(pages.len() as i32).kids(pages);
        pdf.catalog(catalog).pages(tree);
        pdf.document_info(information).title(TextStr(title)).creator(TextStr("Harmoscope"));
        pdf.finish()
    }
}
