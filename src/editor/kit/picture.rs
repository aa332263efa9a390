//! A texture that is made when it is first drawn.

use egui::{ColorImage, Context, TextureHandle, TextureId, TextureOptions};

#[derive(Default)]
pub(crate) struct Picture(Option<TextureHandle>);

impl Picture {
    pub fn set(&mut self, ctx: &Context, image: ColorImage, options: TextureOptions) {
        match &mut self.0 {
            Some(texture) => texture.set(image, options),
            None => self.0 = Some(ctx.load_texture("picture", image, options)),
        }
    }

    pub fn id(&self) -> TextureId {
        self.0.as_ref().map(TextureHandle::id).unwrap_or_default()
    }
}
