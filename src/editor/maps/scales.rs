//! The heat map over scales and sets that the user has chosen.

use egui::{Align2, Pos2, Rect, Role, Sense, vec2};

use super::heat::HeatMap;
use super::scale_picker::{ScalePicker, kind_name, notes_text};
use super::torus::names_button;
use super::{Room, label_size, likeness};
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Icon, Text};
use crate::editor::view_state::CustomScale;
use crate::theory::NoteName;

#[derive(Default)]
pub(super) struct Scales {
    /// The scales that `spots` and `heat` were made for.
    laid_out: Option<Vec<CustomScale>>,
    spots: Vec<Pos2>,
    heat: HeatMap,
    picker: ScalePicker,
}

impl Scales {
    pub fn show(&mut self, canvas: &Canvas, mut room: Room, frame: &mut Frame) {
        let scales = frame.view.scales.clone();
        if self.laid_out.as_ref() != Some(&scales) {
            self.spots = likeness::lay_out(&scales);
            self.heat = HeatMap::new(&self.spots, false);
            self.laid_out = Some(scales.clone());
        }
        let context = frame.contexts().last().unwrap_or_default();
        let fits: Vec<f32> = scales.iter().map(|scale| likeness::fit(*scale, &context)).collect();
        self.heat.show(canvas, room.body, &fits);
        names_button(canvas, &mut room, frame);
        let add = Button::new("Add scales").icon(Icon::Plus).labelled(room.toolbar.width() > 300.0);
        self.picker.show(canvas, &add.show_right(canvas, &mut room.toolbar), frame.view);
        if scales.is_empty() {
            let advice = Text::new("Add scales with the + above.", 12.0).color(canvas.theme.dim);
            canvas.fit(room.body, Align2::CENTER_CENTER, advice);
        }
        if !frame.view.heat_map_names {
            return;
        }

        let notation = frame.view.notation;
        let root_text = |scale: CustomScale| NoteName::common(scale.root).text(notation);
        let full_name = |scale: CustomScale| format!("{} {}", root_text(scale), kind_name(scale));
        let (columns, rows) = likeness::grid(scales.len());
        let extent = room.body.size() / vec2(columns as f32, rows as f32);
        let size = label_size(room.body).min(extent.y / 2.7);
        let mut pointed = None;
        for (index, (&scale, &spot)) in scales.iter().zip(&self.spots).enumerate() {
            let (canvas, ink) = (canvas.scope(index), self.heat.ink(canvas, spot));
            let cell =
                Rect::from_center_size(room.body.lerp_inside(spot.to_vec2()), extent).shrink2(vec2(2.0, 0.0));
            let mut lines = cell.band(size * 2.5);
            canvas.fit(
                lines.cut_top(size * 1.4),
                Align2::CENTER_CENTER,
                Text::new(root_text(scale), size * 1.15).bold().color(ink),
            );
            let kind = Text::new(kind_name(scale), (size * 0.85).max(8.0)).color(ink);
            // Where a cell is too narrow for the scale's name, pointing at it still gives that.
            if canvas.measure(&kind).x * 0.8 <= lines.width() {
                canvas.fit(lines, Align2::CENTER_CENTER, kind);
            }
            let response = canvas.sense(cell, Sense::hover(), Role::Label, &full_name(scale));
            if response.contains_pointer() {
                pointed = Some(scale);
                response.on_hover_text(format!("{}:  {}", full_name(scale), notes_text(scale, notation)));
                let corner = Rect::from_min_size(cell.right_top() + vec2(-18.0, 1.0), vec2(18.0, 18.0));
                if Button::new("Remove")
                    .icon(Icon::Close)
                    .labelled(false)
                    .filled()
                    .show(&canvas, corner)
                    .clicked()
                {
                    frame.view.scales.retain(|kept| *kept != scale);
                }
            }
        }
        let best = scales.iter().zip(&fits).filter(|(_, fit)| **fit > 0.0).max_by(|a, b| a.1.total_cmp(b.1));
        if let Some(scale) = pointed {
            room.caption(canvas, &[("Notes", notes_text(scale, notation))]);
        } else if let Some((&scale, _)) = best {
            room.caption(canvas, &[("Best fit", full_name(scale))]);
        }
    }
}
