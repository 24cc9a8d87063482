//! The shadow where the model stands: its triangles flattened onto the ground along the light (Blinn 1988).
//!
//! The light is raised until the shadow is short, as an illustrator's is. A small blur then closes the gaps that are too
//! fine to draw, and leaves straight edges straight.

use nalgebra::{Matrix4, Vector4};

use crate::geometry::{Point, Vector};
use crate::gpu::{Blend, PixelFormat, Recipe, Size, Target, Texture};
use crate::lines::polyline::bounds;
use crate::lines::{POINTS_HIGH, Vec2};
use crate::passes::error::DrawResult;
use crate::passes::footprint;
use crate::passes::frame::Frame;
use crate::passes::media::artwork;
use crate::passes::prepared::GroundMap;
use crate::passes::settings::light::Grounding;
use crate::passes::shading::Shading;
use crate::passes::surface::draw;

/// In view space.
struct Projection {
    /// Gives a point's height as a share of the model's.
    heights: Vector4<f32>,
    to_light: Vector,
    to_ground: Matrix4<f32>,
}

impl Projection {
    /// `None` unless the model stands on a ground that the eye is above.
    fn new(frame: &Frame) -> Option<Self> {
        /// The least sine of the angle at which the ground is seen.
        const LEAST_SLANT: f32 = 0.02;
        /// The longest shadow, in radii and as a share of the model's height.
        const LONGEST: f32 = 0.55;
        const LONGEST_SHARE: f32 = 0.6;
        /// In radii. A rim of shadow then shows under a flat base, which would seem to float without.
        const SUNK: f32 = 0.014;
        let (view, deform) = (frame.view, &frame.view.deform);
        let ground = frame.mesh.ground(deform.to_upright);
        let up = view.model_to_view.rotation * deform.to_upright.row(1).transpose();
        let middle = view.centre().coords + up * (ground.level * deform.scale.y - SUNK);
        let to_eye = if view.ortho { Vector::z() } else { -middle.normalize() };
        let is_wanted = ground.is_stood_on || frame.settings.tone.ground == Grounding::On;
        let (light, height) = (frame.settings.light.direction_view(), (ground.height * deform.scale.y).max(1e-3));
        let level_part = (light - up * light.dot(&up)) / light.dot(&up).max(1e-3);
        let (lean, plane) = (level_part.cap_magnitude(LONGEST_SHARE.min(LONGEST / height)), up.push(-up.dot(&middle)));
        let to_light = up + fitting(frame, plane, lean);
        (is_wanted && to_eye.dot(&up) > LEAST_SLANT).then(|| Self {
            heights: plane / height,
            to_light: to_light.normalize(),
            to_ground: Matrix4::identity() - to_light.push(0.0) * plane.transpose(),
        })
    }
}

/// The light's `lean`, brought round to the front until the shadow stays within a square picture that just holds the model.
/// It heeds no zoom, or the shadow would move with that.
fn fitting(frame: &Frame, ground: Vector4<f32>, lean: Vector) -> Vector {
    /// As a share of the model's half width.
    const ROOM: f32 = 1.1;
    const MOST_POINTS: usize = 500;
    const HALVINGS: usize = 8;
    let (view, hull, up) = (frame.view, frame.mesh.hull(), ground.xyz());
    let hull =
        Vec::from_iter(hull.iter().step_by(hull.len().div_ceil(MOST_POINTS).max(1)).map(|&point| view.place(point)));
    let seen = |point: Point| point.coords.xy() / if view.ortho { 1.0 } else { (-point.z).max(view.near) };
    let [low, high] =
        hull.iter().fold([f32::MAX, f32::MIN].map(Vec2::repeat), |[low, high], &it| bounds(low, high, seen(it)));
    let (middle, half_side) = ((low + high) / 2.0, ROOM * (high - low).max() / 2.0);
    // From there the shadow falls behind the model.
    let from_the_front = (Vector::z() - up * up.z) * lean.norm();
    let fits = |share: f32| {
        let to_light = up + lean.lerp(&from_the_front, share);
        hull.iter().all(|&it| (seen(it - to_light * ground.dot(&it.to_homogeneous())) - middle).amax() < half_side)
    };
    let halved = |[low, high]: [f32; 2], _| {
        if fits((low + high) / 2.0) { [low, (low + high) / 2.0] } else { [(low + high) / 2.0, high] }
    };
    lean.lerp(&from_the_front, (0..HALVINGS).fold([0.0, 1.0], halved)[0])
}

pub fn map(frame: &Frame) -> DrawResult<Option<GroundMap>> {
    const LONGEST_SIDE: f32 = 2048.0;
    /// Small, so that nothing is clipped near the eye.
    const DEPTH_PER_HEIGHT: f32 = 0.001;
    /// In texels of two points.
    const BLUR_REACHES: [f32; 2] = [3.0, 7.5];
    let Some(Projection { heights, to_light, to_ground }) = Projection::new(frame) else { return Ok(None) };
    let aspect = frame.picture.aspect();
    let height = (POINTS_HIGH / 2.0).min(LONGEST_SIDE / 2.0 / aspect);
    let size = Size::new(((height * aspect) as u32).max(1), (height as u32).max(1));
    let at_size = |size: Size| Frame { shader: None, picture: size, tile: size.into(), ..*frame };

    // The light's view says which sides are drawn.
    let (sharp, view) = (at_size(size.times(2)), frame.view.seen_from(to_light, 0.0));
    let to_view = (frame.view.model_to_view * view.model_to_view.inverse()).to_homogeneous();
    let mut to_clip = sharp.projection() * to_ground * to_view;
    // The lowest triangle wins the test of depth.
    let heights = to_view.transpose() * heights;
    to_clip.set_row(2, &(heights.transpose() * DEPTH_PER_HEIGHT));
    let (cast, lowest) = (sharp.target(PixelFormat::Rgba8)?, sharp.target(PixelFormat::DepthStencil)?);
    let target = Target::Textures { colours: &[&cast], depth: Some(&lowest) };
    target.clear(frame.gpu(), &[[0.0; 4]]);
    let shading = Shading::new("passes/ground_cast.frag")
        .setting("u_projection", to_clip)
        .setting("u_heights", <[f32; 4]>::from(heights));
    draw::undersides(&Frame { view: &view, ..sharp }, &shading, target)?;

    let (small, mut map) = (&at_size(size), GroundMap { texture: cast, to_ground });
    let covered = footprint::of_the_shadow(small, &map, 0.0).rects();
    for reach in BLUR_REACHES {
        let blurred = small.target(PixelFormat::Rgba8)?;
        Target::colours(&[&blurred]).clear(frame.gpu(), &[[0.0; 4]]);
        let pass = small.begin_filter(&Recipe::full_screen("passes/ground_blur.frag"), &blurred, Blend::Replace)?;
        pass.texture("u_cast", &map.texture).set("u_reach", reach).fill_within(&covered);
        map.texture = blurred;
    }
    Ok(Some(map))
}

/// `fragment` draws it in the style's own marks.
pub fn draw(frame: &Frame, fragment: &'static str, output: &Texture, blend: Blend) -> DrawResult {
    let Some(map) = &frame.prepared.ground else { return Ok(()) };
    let pass = frame.begin_filter(&Recipe::full_screen(fragment), output, blend)?;
    if pass.samples("u_noise") {
        pass.texture("u_noise", &*artwork::noise(frame)?);
    }
    pass.texture("u_ground", &map.texture).fill_within(&footprint::of_the_shadow(frame, map, 0.0).rects());
    Ok(())
}
