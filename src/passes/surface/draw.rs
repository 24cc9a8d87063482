//! Draws the model's triangles with a style's shading, a material at a time.

use std::collections::BTreeMap;
use std::ops::Range;

use super::buffers::{self, MeshBuffers};
use super::lids::Lids;
use super::materials::{Materials, coverage_defines, shading_defines};
use crate::asset::Material;
use crate::gpu::{Blend, Cull, Gpu, Pass, Primitive, State, Target};
use crate::mesh::Sides;
use crate::mesh::analysis::backs::DrawnSides;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::shading::Shading;
use crate::passes::user_shader::UserShader;

/// Glass this opaque casts a shadow.
const SHADOWING_OPACITY: f32 = 0.6;

/// Which of the surface a draw takes.
#[derive(Clone, Copy, PartialEq)]
enum Portion {
    /// What hides all that is behind it. Part of a translucent material may.
    Solid,
    /// The rest.
    Clear,
    /// What stops the light.
    Casting,
    /// All of the materials that are, or are not, translucent.
    AsGlass { is_translucent: bool },
}

/// Triangles of one material, seen from the same sides.
struct Batch {
    /// In the index buffer.
    triangles: Range<usize>,
    material: usize,
    cull: Cull,
}

pub fn solids(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    fronts_first(frame, shading, target, Portion::Solid)
}

/// Leaves out the backs where they cannot show.
fn fronts_first(frame: &Frame, shading: &Shading, target: Target, portion: Portion) -> DrawResult {
    let culling = |cull| draw(frame, shading, target, State { cull, ..State::solid() }, portion);
    match Lids::of(frame)?.as_ref().as_ref().filter(|_| !sees_within(frame, shading)) {
        None => culling(Cull::Nothing),
        Some(lids) => {
            culling(Cull::Back)?;
            if lids.show(frame, target)? { culling(Cull::Front) } else { Ok(()) }
        }
    }
}

/// A user's shader may move or discard anything.
fn sees_within(frame: &Frame, shading: &Shading) -> bool {
    shading.sees_within || frame.shader.is_some() || frame.view.may_be_within_the_model()
}

/// Whatever is not solid, unblended: only the nearest of it is left.
pub fn clear_parts(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    draw(frame, shading, target, State::solid(), Portion::Clear)
}

/// For a shadow map. `shading` need only discard what is cut away.
pub fn casters(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    // From outside, the back of a closed surface is never the nearest.
    if is_one_solid(frame)? {
        draw(frame, shading, target, State { cull: Cull::Back, ..State::solid() }, Portion::Casting)
    } else {
        fronts_first(frame, shading, target, Portion::Casting)
    }
}

/// As [`casters`], but of a solid the side that is away from the light.
pub fn undersides(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    let cull = if is_one_solid(frame)? { Cull::Front } else { Cull::Nothing };
    draw(frame, shading, target, State { cull, ..State::solid() }, Portion::Casting)
}

/// Then either its fronts or its backs cover all that it does.
fn is_one_solid(frame: &Frame) -> DrawResult<bool> {
    Ok(buffers::is_closed(frame)? && frame.mesh.materials.iter().all(Material::is_opaque))
}

/// Blends the nearest back in and then the nearest front, which needs no sorting (Maričević 2010).
pub fn as_glass(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    // What is inside the model's own glass comes first, or that would be the nearest and hide it.
    for is_translucent in [false, true] {
        for cull in [Cull::Front, Cull::Back] {
            for blend in [Blend::Keep, Blend::Over] {
                draw(
                    frame,
                    shading,
                    target,
                    State { blend, cull, ..State::solid() },
                    Portion::AsGlass { is_translucent },
                )?;
            }
        }
    }
    Ok(())
}

/// Every triangle, with no material.
pub fn bare_triangles(frame: &Frame, pass: &Pass) -> DrawResult {
    pass.draw(&buffers::plain(frame)?.geometry, Primitive::Triangles, 0..3 * frame.mesh.triangles.len());
    Ok(())
}

impl Portion {
    fn takes(self, material: &Material) -> bool {
        match self {
            _ if material.is_invisible() => false,
            Self::Solid => material.may_be_solid(),
            Self::Clear => material.is_translucent(),
            Self::Casting => {
                material.may_be_solid() || material.opacity * (1.0 - material.transmission) > SHADOWING_OPACITY
            }
            Self::AsGlass { is_translucent } => material.is_translucent() == is_translucent,
        }
    }

    fn defines(self, material: &Material, has_second_uvs: bool) -> Vec<&'static str> {
        let is_split = material.is_translucent() && material.may_be_solid();
        let mut defines = match self {
            Self::Casting if material.is_opaque() => Vec::new(),
            Self::Casting => coverage_defines(material),
            _ => shading_defines(material, has_second_uvs),
        };
        match self {
            Self::Solid | Self::Casting if is_split => defines.push("SOLID_PART"),
            Self::Clear if is_split => defines.push("CLEAR_PART"),
            _ => {}
        }
        defines
    }
}

/// `state.cull` is asked of every batch, on top of its own.
fn draw(frame: &Frame, shading: &Shading, target: Target, state: State, portion: Portion) -> DrawResult {
    if !frame.settings.surface.show {
        return Ok(());
    }
    let mesh = frame.mesh;
    // A user's own stages hand on only the first UVs.
    let has_second_uvs = !mesh.second_uvs.is_empty() && frame.shader.is_none_or(UserShader::is_only_a_fragment_shader);
    let mut programs: BTreeMap<(Vec<&str>, Cull), Vec<Batch>> = BTreeMap::new();
    for batch in batches(frame, shading, portion) {
        let material = &mesh.materials[batch.material];
        let cull = match (batch.cull, state.cull) {
            _ if !portion.takes(material) || material.is_backdrop && shading.omits_backdrop => continue,
            (Cull::Nothing, asked) => asked,
            // For a shadow, the asking was only to save time.
            (own, asked) if asked == Cull::Nothing || asked == own || portion == Portion::Casting => own,
            _ => continue,
        };
        programs.entry((portion.defines(material, has_second_uvs), cull)).or_default().push(batch);
    }
    if programs.is_empty() {
        return Ok(());
    }

    let materials = Materials::of(frame)?;
    let plain = buffers::plain(frame)?;
    let special = buffers::special_for(frame, shading)?;
    let MeshBuffers { geometry, order } = special.as_deref().unwrap_or(&plain);
    let may_show = frame.prepared.may_show.as_deref().filter(|_| !sees_within(frame, shading));
    // Each draw numbers its triangles from 0.
    let most_at_once = if frame.numbers_triangles { geometry.element_count() } else { Gpu::TRIANGLES_PER_START };
    let blurred = (shading.blur > 1).then(|| materials.blurred(frame, shading.blur)).transpose()?;
    let shading = frame.shader.into_iter().fold(shading.clone(), Shading::written_by);
    for ((defines, cull), batches) in programs {
        let pass = shading.clone().defining_all(&defines).begin(frame, target, State { cull, ..state })?;
        let is_numbered = pass.reads("u_first_triangle");
        let most_at_once = if is_numbered && !frame.gpu().has_primitive_id { 1 } else { most_at_once };
        for Batch { triangles, material, .. } in batches {
            materials.set_uniforms(frame, &pass, material, blurred.as_deref());
            let shown =
                may_show.map(|may_show| shown_ranges(triangles.clone(), |place| may_show[order[place] as usize]));
            for range in shown.unwrap_or(vec![triangles]) {
                for first in range.clone().step_by(most_at_once) {
                    if is_numbered {
                        pass.set("u_first_triangle", first);
                    }
                    pass.draw(geometry, Primitive::Triangles, 3 * first..3 * range.end.min(first + most_at_once));
                }
            }
        }
    }
    Ok(())
}

/// They hold all of a range that shows.
fn shown_ranges(range: Range<usize>, shows: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    /// Fewer triangles cost less than another draw.
    const LEAST_GAP: usize = 24;
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for place in range.filter(|&place| shows(place)) {
        match ranges.last_mut() {
            Some(last) if place < last.end + LEAST_GAP => last.end = place + 1,
            _ => ranges.push(place..place + 1),
        }
    }
    ranges
}

fn batches(frame: &Frame, shading: &Shading, portion: Portion) -> Vec<Batch> {
    let mesh = frame.mesh;
    let settings = &frame.settings.surface;
    let culls_insides = settings.cull_back && !matches!(portion, Portion::AsGlass { .. });
    let mut batches = Vec::new();
    for (submesh, drawn) in mesh.submeshes.iter().zip(mesh.drawn_sides(settings.backs, sees_within(frame, shading))) {
        let own = |cull| Batch { triangles: submesh.triangles.clone(), material: submesh.material, cull };
        match (submesh.sides, drawn) {
            (Sides::Doubled { material, first_back }, _) => {
                batches.push(own(Cull::Back));
                let first = mesh.triangles.len() + first_back;
                let triangles = first..first + submesh.triangles.len();
                batches.extend((!culls_insides).then_some(Batch { triangles, material, cull: Cull::Front }));
            }
            (_, DrawnSides::Both) => batches.push(own(if culls_insides { Cull::Back } else { Cull::Nothing })),
            (_, DrawnSides::Outside) => batches.push(own(Cull::Back)),
            (_, DrawnSides::Inside) => batches.push(own(Cull::Front)),
            (_, DrawnSides::Neither) => {}
        }
    }
    batches
}
