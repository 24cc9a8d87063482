//! A shadow map (Williams 1978).

use nalgebra::{Matrix4, Vector3};

use crate::gpu::{PixelFormat, Size, Target};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::fur::spikes;
use crate::passes::prepared::ShadowMap;
use crate::passes::shading::Shading;
use crate::passes::surface::draw;

const SMALLEST_SIDE: u32 = 256;
const LARGEST_SIDE: u32 = 4096;

pub fn draw_map(frame: &Frame) -> DrawResult<ShadowMap> {
    let view = frame.view.seen_from(frame.settings.light.direction_view(), frame.settings.reach());
    let side = (frame.picture.height * 2 / 3).clamp(SMALLEST_SIDE, LARGEST_SIDE).min(frame.gpu().max_texture_side);
    let size = Size::new(side, side);
    let from_light = Frame { view: &view, shader: None, picture: size, tile: size.into(), ..*frame };

    let texture = from_light.target(PixelFormat::Shadow)?;
    let target = Target::Textures { colours: &[], depth: Some(&texture) };
    target.clear(frame.gpu(), &[]);
    let caster = Shading::new("passes/depth_only.frag");
    spikes::draw(&from_light, &caster, target)?;
    draw::casters(&from_light, &caster, target)?;

    let view_to_light = view.model_to_view * frame.view.model_to_view.inverse();
    let clip_to_map = Matrix4::new_scaling(0.5).append_translation(&Vector3::repeat(0.5));
    Ok(ShadowMap { from_view: clip_to_map * from_light.projection() * view_to_light.to_homogeneous(), texture })
}
