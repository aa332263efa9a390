//! The fonts, as egui knows them.

use egui::{Context, FontData, FontDefinitions, FontFamily, FontId};

use crate::typeface::FILES;

const REGULAR: FontFamily = FontFamily::Proportional;
/// Nothing is set in a monospace, and egui clones this family without allocating, unlike a named one.
const BOLD: FontFamily = FontFamily::Monospace;

/// From the top of a line to its baseline, in ems.
pub(super) const ASCENT: f32 = 0.969;
/// The height of a line, in ems.
pub(super) const LINE_HEIGHT: f32 = 1.21;

pub(crate) fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in FILES {
        fonts.font_data.insert(name.to_owned(), FontData::from_static(bytes).into());
    }
    fonts.families.insert(REGULAR, ["text-regular", "signs-regular"].map(String::from).into());
    fonts.families.insert(BOLD, ["text-bold", "signs-bold", "text-regular"].map(String::from).into());
    ctx.set_fonts(fonts);
}

/// Sizes come in steps, because egui keeps a picture of every glyph at every size that it has met.
pub(super) fn font(size: f32, bold: bool) -> FontId {
    let step = if size < 16.0 { 0.5 } else { (size / 32.0).ceil() };
    FontId::new(((size / step).floor() * step).max(1.0), if bold { BOLD } else { REGULAR })
}
