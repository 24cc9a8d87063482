//! Draws hair. Every frame, `hair.vert` reads the captured points by index and widens them into ribbons that face the eye.

use nalgebra::Vector3;

use super::roots::{BATCH, Batch, LAYERS};
use super::strands::{Lock, POINTS_PER_STRAND, Strands};
use crate::gpu::{Blend, Buffer, Geometry, Gpu, Primitive, State, Target};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::settings::fur::Roots;
use crate::passes::shading::Shading;

/// A strand narrower than this, in samples, cannot be told from its neighbours.
const DISTINCT_WIDTH_PX: f32 = 2.4;
/// A strand shorter than this, in pixels, shows no corners with three segments.
const COARSE_LENGTH_PIXELS: f32 = 20.0;

pub struct Detail {
    /// How many of the coat's layers are drawn.
    pub layers: usize,
    /// Three segments a strand, and not seven.
    is_coarse: bool,
}

#[derive(PartialEq)]
struct RibbonKey;

pub fn draw(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    let hair = &frame.settings.hair;
    if !hair.show {
        return Ok(());
    }
    let strands = Strands::of(frame)?;
    let detail = Detail::of(frame);
    let ribbons = frame
        .resources
        .cache
        .get_numbered(detail.is_coarse.into(), RibbonKey, || ribbon_indices(frame.gpu(), detail.is_coarse))?;
    let shading = shading.clone().with_vertex("passes/hair.vert").defining("HAIR");
    let shading = if hair.wind > 0.0 { shading.defining("WIND") } else { shading };
    let pass = shading.begin(frame, target, State { blend: Blend::Over, ..State::solid() })?;
    let from_upright = frame.view.model_to_upright.inverse();
    let from_view = frame.view.model_to_view.rotation.inverse();
    pass.set("u_direction_model", from_upright * hair.direction)
        .set("u_pull_model", from_upright * frame.hair_swing + from_view * Vector3::new(0.0, -hair.gravity, 0.0))
        .set("u_wind_model", from_view * Vector3::new(hair.wind, 0.0, 0.0))
        .set("u_gust_rate", gust_rate(frame.clip_seconds))
        .set("u_widening", LAYERS as f32 / detail.layers as f32);
    for Lock { points, batches } in &strands.locks {
        pass.texture("u_points", &points.texture);
        for batch in batches.iter().filter(|batch| batch.layer < detail.layers && may_see(frame, batch)) {
            pass.set("u_first_point", POINTS_PER_STRAND * (batch.strands.start - batches[0].strands.start));
            pass.draw(&ribbons, Primitive::Triangles, 0..ribbons.element_count() / BATCH * batch.strands.len());
        }
    }
    Ok(())
}

/// Whole gusts fit into a clip, so that it loops.
fn gust_rate(clip_seconds: f32) -> f32 {
    if clip_seconds > 0.0 { clip_seconds.round().max(1.0) / clip_seconds } else { 1.0 }
}

impl Detail {
    /// By how large a strand is at the model's nearest point. The picture's size counts, and never a tile's.
    pub fn of(frame: &Frame) -> Self {
        let hair = &frame.settings.hair;
        let depth = (-frame.view.centre().z - frame.view.deform.scale.max() / 2.0).max(0.01);
        let samples_per_radius = frame.picture.height as f32 / (2.0 * frame.view.half_size_at(depth).y);
        let width_px = 0.001 * hair.width * samples_per_radius;
        let is_thinned = hair.thinning && hair.roots == Roots::Area;
        let distinct_layers = ((width_px / DISTINCT_WIDTH_PX * LAYERS as f32).ceil() as usize).clamp(1, LAYERS);
        Self {
            layers: if is_thinned { distinct_layers } else { LAYERS },
            is_coarse: hair.thinning && hair.length * samples_per_radius < COARSE_LENGTH_PIXELS * frame.aa as f32,
        }
    }
}

/// False only if the batch's strands are all outside the tile.
pub fn may_see(frame: &Frame, batch: &Batch) -> bool {
    let hair = &frame.settings.hair;
    let centre = frame.view.place(batch.centre).to_homogeneous();
    let projection = frame.projection();
    let reach = 3.0 * hair.reach() + hair.length * 2.0 * frame.hair_pull() + 0.05;
    let radius = frame.view.deform.most_stretch() * (batch.radius + reach);
    let mut planes =
        (0..2).flat_map(|axis| [1.0, -1.0].map(|sign| (projection.row(3) + projection.row(axis) * sign).transpose()));
    planes.all(|plane| plane.dot(&centre) > -radius * plane.xyz().norm())
}

/// Vertices 2i and 2i + 1 are the two sides of point i.
fn ribbon_indices(gpu: &Gpu, is_coarse: bool) -> DrawResult<Geometry> {
    let stops: &[u32] = if is_coarse { &[0, 3, 5, 7] } else { &[0, 1, 2, 3, 4, 5, 6, 7] };
    let quad = |[from, to]: [u32; 2]| [2 * from, 2 * from + 1, 2 * to, 2 * to, 2 * from + 1, 2 * to + 1];
    let starts = (0..(BATCH * POINTS_PER_STRAND) as u32).step_by(POINTS_PER_STRAND);
    let indices: Vec<u32> = starts
        .flat_map(|start| stops.windows(2).flat_map(move |pair| quad([start + pair[0], start + pair[1]])))
        .collect();
    Ok(Geometry::new(gpu, Vec::new(), Some(Buffer::new(gpu, &indices)?))?)
}
