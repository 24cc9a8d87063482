//! Spikes (Maričević 2010): a geometry shader raises them, and transform feedback keeps them as triangles that are
//! then drawn like the surface itself.

use std::rc::Rc;

use super::capture;
use crate::geometry::{Triangle, Vector};
use crate::gpu::{Attribute, Buffer, Cull, Geometry, Pass, Primitive, Sampling, State, Target, Texture};
use crate::limits;
use crate::mesh::Vertex;
use crate::mesh::analysis::scatter;
use crate::passes::error::{DrawError, DrawResult};
use crate::passes::frame::Frame;
use crate::passes::settings::fur::{Layout, SpikeSettings};
use crate::passes::settings::pattern::Colouring;
use crate::passes::shading::Shading;
use crate::passes::surface::buffers;
use crate::passes::surface::materials::Materials;
use crate::textures::pattern::{Pattern, PatternKind};

/// As `thorns.geom` emits them.
const TRIANGLES_PER_THORN: usize = 48;
/// Half a cell of the skin. The corners of a triangle with no longer side can carry the skin themselves.
const FINE_SIDE: f32 = 0.042;
/// Position, normal, UV and colour, as `lib/spike.glsl` writes them.
const VERTEX_LAYOUT: [usize; 4] = [3, 3, 2, 4];

#[derive(PartialEq)]
struct SkinKey {
    seed: u32,
}

#[derive(Clone, Copy, PartialEq)]
struct SpotKey {
    spacing: f32,
    seed: u32,
}

#[derive(PartialEq)]
struct SpikeKey {
    settings: SpikeSettings,
    direction_model: Vector,
    seed: u32,
    colouring: Colouring,
}

pub struct Spikes {
    pub geometry: Geometry,
    pub triangle_count: usize,
    /// From this triangle on, the skin is not in the captured colours, and is read for each pixel.
    skinless_from: usize,
}

pub fn draw(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    if !frame.settings.spikes.show {
        return Ok(());
    }
    let spikes = Spikes::of(frame)?;
    // A spike's inside can be seen only from under the surface.
    let is_sealed = frame.settings.surface.show && buffers::is_closed(frame)? && !frame.view.may_be_within_the_model();
    let state =
        State { cull: if is_sealed && frame.shader.is_none() { Cull::Back } else { Cull::Nothing }, ..State::solid() };
    let shading = shading.clone().defining("SPIKES");
    let split = 3 * spikes.skinless_from;
    shading.begin(frame, target, state)?.draw(&spikes.geometry, Primitive::Triangles, 0..split);
    if spikes.skinless_from < spikes.triangle_count {
        let pass = shading.defining("SKIN").sampling("u_skin", skin(frame)?).begin(frame, target, state)?;
        pass.draw(&spikes.geometry, Primitive::Triangles, split..3 * spikes.triangle_count);
    }
    Ok(())
}

impl Spikes {
    pub fn of(frame: &Frame) -> DrawResult<Rc<Self>> {
        let settings = frame.settings;
        let key = SpikeKey {
            settings: settings.spikes.clone(),
            direction_model: direction_model(frame),
            seed: settings.general.seed,
            colouring: settings.colouring(),
        };
        frame.pose_cache.get(key, || match settings.spikes.roots {
            Layout::Triangle => raise_pyramids(frame),
            Layout::Spots => raise_thorns(frame),
        })
    }
}

fn direction_model(frame: &Frame) -> Vector {
    frame.view.model_to_upright.inverse() * frame.settings.spikes.direction
}

fn skin(frame: &Frame) -> DrawResult<Rc<Texture>> {
    let seed = frame.settings.general.seed;
    frame.resources.cache.get(SkinKey { seed }, || {
        let image = Pattern { kind: PatternKind::Worley, ..Pattern::default() }.image(256, 256, seed.into());
        Ok(Texture::from_image(frame.gpu(), &image, Sampling::REPEATED)?)
    })
}

fn raise_pyramids(frame: &Frame) -> DrawResult<Spikes> {
    let mesh = frame.mesh.at_rest();
    let is_fine = |triangle: &Triangle| {
        let [a, b, c] = triangle.map(|corner| mesh.vertices[corner as usize].position);
        [b - a, c - b, a - c].iter().all(|side| side.norm() < FINE_SIDE)
    };
    let picks = scatter::every_triangle(mesh, &scatter::surroundings(mesh));
    let (fine, coarse): (Vec<Triangle>, Vec<Triangle>) =
        picks.iter().flatten().map(|&triangle| mesh.shaded_triangles[triangle as usize]).partition(is_fine);
    let split = 3 * fine.len();
    let count = split + 3 * coarse.len();
    let indices = Buffer::new(frame.gpu(), &[fine, coarse].concat())?;
    let roots = Geometry::new(frame.gpu(), buffers::plain(frame)?.geometry.attributes().to_vec(), Some(indices))?;
    let skin = skin(frame)?;
    let spikes = raise(frame, "passes/spikes.geom", count, |pass| {
        pass.texture("u_skin", &skin).set("u_skin_share", 1.0).draw(&roots, Primitive::Triangles, 0..split);
        pass.set("u_skin_share", 0.0).draw(&roots, Primitive::Triangles, split..count);
    })?;
    Ok(Spikes { skinless_from: split, ..spikes })
}

fn raise_thorns(frame: &Frame) -> DrawResult<Spikes> {
    let (mesh, rest) = (frame.mesh, frame.mesh.at_rest());
    let key = SpotKey { spacing: frame.settings.spikes.spacing, seed: frame.settings.general.seed };
    let spots = frame.mesh_cache.get(key, || {
        let bald = scatter::bald_submeshes(rest, &scatter::glossy_details(rest));
        Ok(scatter::spaced_points(rest, key.spacing, &bald, &mut fastrand::Rng::with_seed(key.seed.into())))
    })?;
    let feet_on = |mesh| {
        let feet: Vec<Vertex> = spots.iter().map(|spot| spot.vertex(mesh)).collect();
        buffers::attributes_of(frame.gpu(), &feet, &[])
    };
    let mut attributes = feet_on(mesh)?;
    if let Some(turns) = capture::turns(frame, spots.iter().map(|spot| mesh.turn_of(spot.triangle)))? {
        attributes.push(turns);
        attributes.extend(buffers::as_rest(&feet_on(rest)?));
    }
    let geometry = Geometry::new(frame.gpu(), attributes, None)?;
    let materials = Materials::of(frame)?;
    raise(frame, "passes/thorns.geom", TRIANGLES_PER_THORN * spots.len(), |pass| {
        let mut first = 0;
        for run in spots.chunk_by(|a, b| a.submesh == b.submesh) {
            materials.set_uniforms(frame, pass, mesh.submeshes[run[0].submesh].material, None);
            pass.draw(&geometry, Primitive::Points, first..first + run.len());
            first += run.len();
        }
    })
}

/// Captures what `draws` sends through the geometry shader, which is at most `most` triangles.
fn raise(frame: &Frame, shader: &'static str, most: usize, draws: impl FnOnce(&Pass)) -> DrawResult<Spikes> {
    let total = most + frame.mesh.triangles.len();
    if total > limits::TRIANGLES {
        return Err(DrawError::TooMany { what: "triangles with spikes", wanted: total, limit: limits::TRIANGLES });
    }
    let stride = 4 * VERTEX_LAYOUT.iter().sum::<usize>();
    let buffer = Buffer::with_capacity(frame.gpu(), 3 * most.max(1) * stride)?;
    let pass = capture::begin(frame, shader, &["spike_position", "spike_normal", "spike_uv", "spike_colour"])?;
    pass.set("u_direction_model", direction_model(frame));
    let triangle_count = pass.capture(&buffer, Primitive::Triangles, || draws(&pass))?;
    let geometry = Geometry::new(frame.gpu(), Attribute::interleaved_floats(&buffer, &VERTEX_LAYOUT), None)?;
    Ok(Spikes { geometry, triangle_count, skinless_from: triangle_count })
}
