//! Easing towards a target, which asks for frames only while something is moving.

use egui::Context;

/// One frame's worth of easing.
pub(crate) struct Motion<'a> {
    ctx: &'a Context,
    share: f32,
}

impl<'a> Motion<'a> {
    /// Covers about two thirds of the distance in `seconds`, at any frame rate.
    pub fn new(ctx: &'a Context, seconds: f32) -> Self {
        let elapsed_seconds = ctx.input(|input| input.stable_dt);
        Self { ctx, share: 1.0 - (-elapsed_seconds / seconds).exp() }
    }

    /// Moves `value`, whose range should be about 1, towards `target`. Returns whether it changed.
    pub fn ease(&self, value: &mut f32, target: f32) -> bool {
        const UNSEEN: f32 = 0.003;
        let changed = *value != target;
        if (target - *value).abs() > UNSEEN {
            *value += (target - *value) * self.share;
            self.ctx.request_repaint();
        } else {
            *value = target;
        }
        changed
    }

    pub fn ease_all(&self, values: &mut [f32], targets: &[f32]) -> bool {
        values
            .iter_mut()
            .zip(targets)
            .fold(false, |changed, (value, target)| changed | self.ease(value, *target))
    }
}
