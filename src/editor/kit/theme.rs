//! Every colour in the editor, dark and light.
//!
//! Controls are grey, so that a hue always says something about the music.

use egui::{Color32, Context, CornerRadius, Margin, Shadow, Stroke, TextStyle, Visuals};

use super::fonts::font;
use crate::theory::Function;

pub(crate) struct Theme {
    pub dark: bool,
    pub window: Color32,
    pub card: Color32,
    /// Controls and menus, which stand on a card.
    pub raised: Color32,
    pub line: Color32,
    pub text: Color32,
    pub dim: Color32,
    /// The weakest colour that text may have.
    pub faint: Color32,
    /// Tonic, subdominant and dominant: Okabe and Ito's (2008) sky blue, bluish green and orange, which
    /// stay apart in every common kind of colour blindness, adjusted in lightness to the card.
    functions: [Color32; 3],
    /// Notes outside the key, and warnings.
    pub foreign: Color32,
    /// Even steps from the farthest key to the nearest.
    heat: [Color32; 6],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

impl Theme {
    pub const DARK: Self = Self {
        dark: true,
        window: rgb(0x0b0d12),
        card: rgb(0x14171e),
        raised: rgb(0x20242e),
        line: rgb(0x2d323e),
        text: rgb(0xeef0f5),
        dim: rgb(0xa5adbc),
        faint: rgb(0x7a8394),
        functions: [rgb(0x5cb8f5), rgb(0x34c79a), rgb(0xf7ae3c)],
        foreign: rgb(0xf383b8),
        heat: [rgb(0x0f1119), rgb(0x171a33), rgb(0x2a2a63), rgb(0x55409e), rgb(0xa268cc), rgb(0xf6cdee)],
    };

    pub const LIGHT: Self = Self {
        dark: false,
        window: rgb(0xe7e9ee),
        card: rgb(0xfbfbfd),
        raised: rgb(0xeceef3),
        line: rgb(0xd3d7e0),
        text: rgb(0x171a21),
        dim: rgb(0x4b5363),
        faint: rgb(0x6b7383),
        functions: [rgb(0x0b6fbd), rgb(0x00825f), rgb(0xab5800)],
        foreign: rgb(0xbd2d78),
        heat: [rgb(0xf5f6fa), rgb(0xe9eaf8), rgb(0xd2d0f3), rgb(0xada0e8), rgb(0x8560cf), rgb(0x53248f)],
    };

    /// A chord with no function, or no key to have one in, is grey.
    pub fn function(&self, function: Option<Function>) -> Color32 {
        match function {
            Some(Function::Tonic) => self.functions[0],
            Some(Function::Subdominant) => self.functions[1],
            Some(Function::Dominant) => self.functions[2],
            _ => self.dim,
        }
    }

    /// The heat maps' colour for `level`, from 0 to 1.
    pub fn heat(&self, level: f32) -> Color32 {
        let place = level.clamp(0.0, 1.0) * (self.heat.len() - 1) as f32;
        let step = (place as usize).min(self.heat.len() - 2);
        mix(self.heat[step], self.heat[step + 1], place - step as f32)
    }

    /// Near-black or near-white, whichever is more legible on `background`.
    pub fn ink_on(background: Color32) -> Color32 {
        if background.intensity() > 0.56 { Self::DARK.window } else { Self::LIGHT.card }
    }

    pub fn shadow(&self) -> Shadow {
        let color = Color32::from_black_alpha(if self.dark { 130 } else { 45 });
        Shadow { offset: [0, 6], blur: 20, spread: 0, color }
    }

    /// Styles what egui draws itself: tooltips, and the frames of menus.
    pub fn apply(&self, ctx: &Context) {
        let fill = mix(self.card, self.raised, if self.dark { 0.6 } else { 0.0 });
        if ctx.global_style().visuals.window_fill == fill {
            return;
        }
        ctx.all_styles_mut(|style| {
            style.visuals = Visuals {
                override_text_color: Some(self.text),
                window_fill: fill,
                window_stroke: Stroke::new(1.0, self.line),
                menu_corner_radius: CornerRadius::same(8),
                popup_shadow: self.shadow(),
                ..if self.dark { Visuals::dark() } else { Visuals::light() }
            };
            style.text_styles.insert(TextStyle::Body, font(12.0, false));
            style.spacing.menu_margin = Margin::same(6);
            style.spacing.tooltip_width = 280.0;
            style.interaction.selectable_labels = false;
        });
    }
}

/// The colour that lies `share` of the way from one to the other.
pub(crate) fn mix(from: Color32, to: Color32, share: f32) -> Color32 {
    from.lerp_to_gamma(to, share.clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// WCAG 2's contrast ratio.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let luminance = |color: Color32| {
            let linear = egui::Rgba::from(color);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        };
        (luminance(a) / luminance(b)).max(luminance(b) / luminance(a))
    }

    #[test]
    fn every_text_colour_meets_wcag_aa_on_a_card() {
        for theme in [Theme::DARK, Theme::LIGHT] {
            for color in [theme.text, theme.dim, theme.faint, theme.foreign].iter().chain(&theme.functions) {
                assert!(contrast(*color, theme.card) >= 4.5, "{color:?} on {:?}", theme.card);
            }
        }
    }
}
