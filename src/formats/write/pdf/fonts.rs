//! The editor's fonts in a PDF: measuring text, and embedding those that were used.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use crate::typeface::FILES;

/// PDF gives a glyph's measures in thousandths of the text's size.
const UNITS: f32 = 1000.0;
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// A character as one of [`FILES`] has it.
#[derive(Clone, Copy)]
pub(super) struct Glyph {
    pub file: usize,
    pub id: u16,
    /// As a share of the text's size.
    pub advance: f32,
    pub sign: char,
}

/// A character that no font has is a dot.
pub(super) fn glyph(sign: char, bold: bool) -> Option<Glyph> {
    let files: &[usize] = if bold { &[2, 3, 0] } else { &[0, 1] };
    let from = |sign: char, file: usize| {
        let font = FontRef::new(FILES[file].1).ok()?;
        let id = font.charmap().map(sign)?;
        let advance = font.glyph_metrics(Size::new(1.0), LocationRef::default()).advance_width(id)?;
        Some(Glyph { file, id: id.to_u32() as u16, advance, sign })
    };
    [sign, '·'].into_iter().find_map(|sign| files.iter().find_map(|&file| from(sign, file)))
}

/// The name by which a page knows a font.
pub(super) fn name(file: usize) -> Name<'static> {
    Name(FILES[file].0.as_bytes())
}

pub(super) fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

/// Writes one font, whose glyphs are addressed by number, with the characters that they stand for.
pub(super) fn embed(pdf: &mut Pdf, next: &mut Ref, file: usize, used: &BTreeMap<u16, Glyph>) -> Ref {
    let [font, descendant, descriptor, program, characters] = [(); 5].map(|()| next.bump());
    let (bytes, base) = (FILES[file].1, format!("Harmoscope-{}", FILES[file].0));
    let (base, is_postscript) = (Name(base.as_bytes()), bytes.starts_with(b"OTTO"));
    pdf.type0_font(font)
        .base_font(base)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(characters);

    let mut glyphs = pdf.cid_font(descendant);
    glyphs.subtype(if is_postscript { CidFontType::Type0 } else { CidFontType::Type2 });
    glyphs.base_font(base).system_info(IDENTITY).font_descriptor(descriptor);
    if !is_postscript {
        glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
    }
    let (mut widths, mut map) = (glyphs.widths(), UnicodeCmap::new(Name(b"Custom"), IDENTITY));
    for glyph in used.values() {
        widths.consecutive(glyph.id, [glyph.advance * UNITS]);
        map.pair(glyph.id, glyph.sign);
    }
    drop(widths);
    drop(glyphs);
    pdf.cmap(characters, &map.finish());

    let mut measures = pdf.font_descriptor(descriptor);
    measures.name(base).flags(FontFlags::SYMBOLIC).bbox(Rect::new(-200.0, -300.0, 1400.0, 1100.0));
    measures.italic_angle(0.0).ascent(969.0).descent(-241.0).cap_height(727.0).stem_v(90.0);
    measures.pair(Name(if is_postscript { b"FontFile3" } else { b"FontFile2" }), program);
    drop(measures);

    // The outlines alone, which more readers take than a whole OpenType file.
    let outlines = FontRef::new(bytes).ok().and_then(|font| font.table_data(skrifa::Tag::new(b"CFF ")));
    let packed = deflated(outlines.map_or(bytes, |table| table.as_bytes()));
    let mut stream = pdf.stream(program, &packed);
    stream.filter(Filter::FlateDecode);
    if is_postscript {
        stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
    } else {
        stream.pair(Name(b"Length1"), bytes.len() as i32);
    }
    font
}
