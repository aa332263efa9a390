//! Paints egui's triangles on the CPU as its OpenGL painter does, so that no display is needed.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use egui::epaint::{ClippedPrimitive, Primitive, Vertex};
use egui::{Color32, ColorImage, ImageData, Pos2, Rect, TextureFilter, TextureId, TexturesDelta, Vec2};

type Rgba = [f32; 4];

/// The textures that egui has made. Clones share them.
#[derive(Clone, Default)]
pub struct Textures(Rc<RefCell<HashMap<TextureId, (ColorImage, TextureFilter)>>>);

impl egui_kittest::TestRenderer for Textures {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        let mut textures = self.0.borrow_mut();
        for (id, patch) in
            delta.set.iter().flat_map(|(id, patches)| patches.iter().map(move |patch| (id, patch)))
        {
            let ImageData::Color(image) = &patch.image;
            match patch.pos.zip(textures.get_mut(id)) {
                Some(([left, top], (whole, _))) => {
                    for (index, pixel) in image.pixels.iter().enumerate() {
                        whole[(left + index % image.width(), top + index / image.width())] = *pixel;
                    }
                }
                None => drop(textures.insert(*id, (ColorImage::clone(image), patch.options.magnification))),
            }
        }
        delta.clear();
    }
}

impl Textures {
    /// The RGB bytes of a picture of `size` pixels.
    pub fn paint(&self, primitives: &[ClippedPrimitive], size: [usize; 2], pixels_per_point: f32) -> Vec<u8> {
        let mut pixels = vec![[0.0; 4]; size[0] * size[1]];
        let screen = Rect::from_min_size(Pos2::ZERO, Vec2::new(size[0] as f32, size[1] as f32));
        let textures = self.0.borrow();
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let (texture, filter) = &textures[&mesh.texture_id];
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let clip = (*clip_rect * pixels_per_point).intersect(screen);
                cover(corners.map(|corner| corner.pos * pixels_per_point), clip, |x, y, weights| {
                    let source = shade(&corners, weights, texture, *filter);
                    let pixel: &mut Rgba = &mut pixels[y * size[0] + x];
                    *pixel =
                        std::array::from_fn(|channel| source[channel] + pixel[channel] * (1.0 - source[3]));
                });
            }
        }
        pixels.iter().flat_map(|pixel| &pixel[..3]).map(|value| (value * 255.0).round() as u8).collect()
    }
}

/// Visits each pixel whose centre lies in the triangle, with its barycentric weights.
fn cover(corners: [Pos2; 3], clip: Rect, mut visit: impl FnMut(usize, usize, [f32; 3])) {
    let bounds = Rect::from_points(&corners).expand(0.5).intersect(clip);
    let [a, b, c] = corners.map(|corner| (f64::from(corner.x), f64::from(corner.y)));
    let cross =
        |p: (f64, f64), q: (f64, f64), r: (f64, f64)| (q.0 - p.0) * (r.1 - p.1) - (q.1 - p.1) * (r.0 - p.0);
    let area = cross(a, b, c);
    for y in bounds.top().round() as usize..(bounds.bottom() + 0.5) as usize {
        for x in bounds.left().round() as usize..(bounds.right() + 0.5) as usize {
            // Slightly off centre, so that a pixel on a shared edge belongs to one triangle alone.
            let centre = (x as f64 + 0.500_013, y as f64 + 0.500_007);
            let weights = [cross(b, c, centre), cross(c, a, centre), cross(a, b, centre)]
                .map(|part| (part / area) as f32);
            if weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
                visit(x, y, weights);
            }
        }
    }
}

fn shade(corners: &[Vertex; 3], weights: [f32; 3], texture: &ColorImage, filter: TextureFilter) -> Rgba {
    let uv = corners
        .iter()
        .zip(weights)
        .fold(Vec2::ZERO, |sum, (corner, weight)| sum + corner.uv.to_vec2() * weight);
    let at = uv * Vec2::new(texture.width() as f32, texture.height() as f32) - Vec2::splat(0.5);
    let at = if filter == TextureFilter::Nearest { at.round() } else { at };
    let texel = |x: f32, y: f32| {
        texture[((x as usize).min(texture.width() - 1), (y as usize).min(texture.height() - 1))]
    };
    let (Vec2 { x, y }, share) = (at.floor(), at - at.floor());
    let sampled = blend([
        (texel(x, y), (1.0 - share.x) * (1.0 - share.y)),
        (texel(x + 1.0, y), share.x * (1.0 - share.y)),
        (texel(x, y + 1.0), (1.0 - share.x) * share.y),
        (texel(x + 1.0, y + 1.0), share.x * share.y),
    ]);
    let tint = blend([0, 1, 2].map(|corner| (corners[corner].color, weights[corner])));
    std::array::from_fn(|channel| sampled[channel] * tint[channel])
}

fn blend<const N: usize>(parts: [(Color32, f32); N]) -> Rgba {
    std::array::from_fn(|channel| {
        parts.iter().map(|(color, weight)| f32::from(color[channel]) / 255.0 * weight).sum()
    })
}
