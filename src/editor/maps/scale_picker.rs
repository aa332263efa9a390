//! The panel that adds a scale to the map: a known one, or any set entered on twelve keys.

use egui::{Align2, Rect, Response, Role, Sense, vec2};

use super::keyboard;
use crate::editor::ViewState;
use crate::editor::frame::capitalized;
use crate::editor::kit::{Button, Canvas, Cut, Grid, Text, Theme};
use crate::editor::view_state::{CustomScale, MOST_SCALES};
use crate::theory::{Key, Mode, Notation, NoteName, PitchClass, PitchClassSet, Scale};

/// Beside the modes, as semitones above the root.
const MORE_SCALES: [(&str, &[i32]); 7] = [
    ("pentatonic", &[0, 2, 4, 7, 9]),
    ("min. pentatonic", &[0, 3, 5, 7, 10]),
    ("blues", &[0, 3, 5, 6, 7, 10]),
    ("whole tone", &[0, 2, 4, 6, 8, 10]),
    ("diminished", &[0, 2, 3, 5, 6, 8, 9, 11]),
    ("altered", &[0, 1, 3, 4, 6, 8, 10]),
    ("Hijaz", &[0, 1, 4, 5, 7, 8, 10]),
];

fn known_scales() -> impl Iterator<Item = (&'static str, PitchClassSet)> {
    let modes = Scale::all()
        .map(|scale| (if scale == Scale::Ionian { "major" } else { scale.name() }, scale.tones()));
    modes.chain(
        MORE_SCALES.map(|(name, steps)| (name, steps.iter().map(|&step| PitchClass::new(step)).collect())),
    )
}

/// "Dorian", or for a set without a name its semitones above the root, as set theorists write them: "0146".
pub(super) fn kind_name(scale: CustomScale) -> String {
    let steps = scale.tones.relative_to(scale.root);
    let digits = || steps.iter().map(|step| char::from(b"0123456789TE"[step.index()])).collect();
    known_scales().find(|(_, known)| *known == steps).map_or_else(digits, |(name, _)| name.to_owned())
}

pub(super) fn notes_text(scale: CustomScale, notation: Notation) -> String {
    let root = NoteName::common(scale.root);
    let key = Key::new(root, if scale.tones.contains(scale.root + 4) { Mode::Major } else { Mode::Minor });
    let classes = (0..12).map(|step| scale.root + step).filter(|class| scale.tones.contains(*class));
    // A seven-note scale has each letter once.
    let by_letter = |(degree, class): (usize, PitchClass)| {
        let names = (-6..=6).map(|fifths| NoteName::from_fifths(root.fifths() + fifths));
        let mut names = names.chain([-8, 8].map(|fifths| NoteName::from_fifths(root.fifths() + fifths)));
        let own = names
            .find(|name| name.pitch_class() == class && name.step() == (root.step() + degree as i32) % 7);
        own.filter(|_| scale.tones.len() == 7).unwrap_or(key.spell(class))
    };
    classes.enumerate().map(|entry| by_letter(entry).text(notation)).collect::<Vec<_>>().join(" ")
}

/// The set being entered. Its first key is its root.
#[derive(Default)]
pub(super) struct ScalePicker {
    draft: Option<CustomScale>,
}

impl ScalePicker {
    pub fn show(&mut self, canvas: &Canvas, opener: &Response, view: &mut ViewState) {
        canvas.popup(opener, vec2(420.0, 232.0), |canvas, mut rect| {
            let words = match self.draft {
                Some(scale) => {
                    format!("{} {}", NoteName::common(scale.root).text(view.notation), kind_name(scale))
                }
                None => "Click the root, then more keys or a scale's name.".to_owned(),
            };
            canvas.fit(
                rect.cut_top(22.0).shrink(2.0),
                Align2::LEFT_CENTER,
                Text::new(words, 12.0).color(canvas.theme.dim),
            );
            self.keys(canvas, rect.cut_top(68.0).shrink(2.0), view.notation);
            let buttons = rect.cut_bottom(26.0);
            let grid = Grid { rect: rect.shrink2(vec2(0.0, 6.0)), columns: 4, rows: 4 };
            let root = self.draft.map_or(PitchClass::new(0), |scale| scale.root);
            for (index, (name, steps)) in known_scales().enumerate() {
                let scale = CustomScale { root, tones: steps.transposed(root.into()) };
                if Button::new(&capitalized(name))
                    .on(self.draft == Some(scale))
                    .show(canvas, grid.cell(index))
                    .clicked()
                {
                    self.draft = Some(scale);
                }
            }
            self.buttons(canvas, buttons, view);
        });
    }

    fn keys(&mut self, canvas: &Canvas, rect: Rect, notation: Notation) {
        for (key, rect) in keyboard::keys(rect, 0..=11) {
            let class = PitchClass::new(key.into());
            let name = NoteName::common(class).text(notation);
            let on = self.draft.is_some_and(|scale| scale.tones.contains(class));
            let is_root = self.draft.is_some_and(|scale| scale.root == class);
            let fill = keyboard::paint(
                canvas,
                key,
                rect,
                on.then(|| canvas.theme.heat(if is_root { 0.6 } else { 0.8 })),
            );
            canvas.fit(
                rect.shrink(3.0),
                Align2::CENTER_BOTTOM,
                Text::new(&name, 11.0).color(Theme::ink_on(fill)),
            );
            if canvas.sense(rect, Sense::click(), Role::Button, &name).clicked() {
                self.draft = match self.draft {
                    None => Some(CustomScale { root: class, tones: PitchClassSet::EMPTY.with(class) }),
                    Some(_) if is_root => None,
                    Some(scale) if on => Some(CustomScale { tones: scale.tones.without(class), ..scale }),
                    Some(scale) => Some(CustomScale { tones: scale.tones.with(class), ..scale }),
                };
            }
        }
    }

    fn buttons(&mut self, canvas: &Canvas, mut row: Rect, view: &mut ViewState) {
        let ready = self.draft.filter(|scale| scale.tones.len() > 1);
        for (name, count) in [("Add", 1), ("Add on all roots", 12)] {
            let mut new: Vec<CustomScale> = Vec::new();
            for (scale, step) in ready.into_iter().flat_map(|scale| (0..count).map(move |step| (scale, step)))
            {
                let moved = CustomScale { root: scale.root + step, tones: scale.tones.transposed(step) };
                // A symmetrical scale comes round to the same notes before twelve steps.
                if !view.scales.contains(&moved) && new.iter().all(|other| other.tones != moved.tones) {
                    new.push(moved);
                }
            }
            let fits = view.scales.len() + new.len() <= MOST_SCALES;
            let button =
                Button::new(name).filled().enabled(fits && !new.is_empty()).show_right(canvas, &mut row);
            if button.clicked() {
                view.scales.extend(new);
                self.draft = None;
            } else if !fits {
                button.on_hover_text(format!("The map holds {MOST_SCALES} scales. Remove some first."));
            }
        }
        if Button::new("Remove all")
            .enabled(!view.scales.is_empty())
            .show(canvas, row.cut_left(84.0))
            .clicked()
        {
            view.scales.clear();
        }
    }
}
