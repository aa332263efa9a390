//! The editor's drawing kit: one theme, and the text, icons and controls that every view is made of.
//!
//! Views place everything in rectangles that they cut themselves, not with egui's flowing layouts, so that
//! nothing moves when a name changes length.

mod canvas;
mod controls;
mod field;
mod fonts;
mod icons;
mod menus;
mod motion;
mod picture;
mod scroller;
mod text;
mod theme;

pub(super) use canvas::{Canvas, Cut};
pub(super) use controls::Button;
pub(crate) use field::is_typing;
pub(super) use fonts::install as install_fonts;
pub(super) use icons::Icon;
pub(super) use menus::Grid;
pub(super) use motion::Motion;
pub(super) use picture::Picture;
pub(super) use scroller::Scroller;
pub(super) use text::Text;
pub(super) use theme::{Theme, mix};
