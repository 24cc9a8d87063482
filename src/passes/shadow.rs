//! A shadow map (Williams 1978): the model's depth as the light sees it.

use nalgebra::{Matrix4, Vector3};

use super::{DrawResult, Frame, Shading};
use crate::gpu::{PixelFormat, Size, Target};

impl Frame<'_> {
    pub(super) fn cast_shadows(&self, shading: Shading) -> DrawResult<Shading> {
        let view = self.view.seen_from(self.settings.light.direction_view(), self.settings.reach());
        let view_to_light = view.model_to_view * self.view.model_to_view.inverse();
        let side = (self.picture.height * 2 / 3).clamp(256, 4096).min(self.gpu().max_texture_side);
        let from_light = Frame {
            view,
            shader: None,
            picture: Size::new(side, side),
            tile: Size::new(side, side).into(),
            ..self.clone()
        };

        let map = from_light.texture(PixelFormat::Shadow)?;
        let target = Target::Textures { colours: &[], depth: Some(&map) };
        target.clear(self.gpu(), &[]);
        let mut caster = Shading::new("passes/depth_only.frag");
        caster.is_caster = true;
        from_light.draw_solids(&caster, target)?;

        let clip_to_map = Matrix4::new_scaling(0.5).append_translation(&Vector3::repeat(0.5));
        let view_to_map = clip_to_map * from_light.projection() * view_to_light.to_homogeneous();
        Ok(shading
            .sampling("u_shadow_map", map)
            .setting("u_view_to_shadow", view_to_map)
            .setting("u_shadow_texel", 1.0 / side as f32))
    }
}
