//! A mesh's primitives as one soup, with its skin weights and morph targets.

use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use serde_json::Value;

use super::accessors::{Accessors, Elements};
use super::materials::Surface;
use crate::asset::{Corner, Deformer, Displacement, Face, Influences, MorphTarget, Soup};
use crate::formats::error::{Cause, invalid};
use crate::geometry::{Point, Vector};
use crate::params::Colour;
use crate::progress::Progress;

const UNUSED: u32 = u32::MAX;

fn attribute(primitive: &Primitive, semantic: Semantic) -> Option<usize> {
    primitive.attributes.get(&Valid(semantic)).map(|index| index.value())
}

/// Points and lines give none.
fn triangles_in(primitive: &Primitive, accessors: &Accessors) -> Result<usize, Cause> {
    let Some(positions) = attribute(primitive, Semantic::Positions) else { return Ok(0) };
    let count = accessors.count(primitive.indices.map_or(positions, |indices| indices.value()))?;
    Ok(match primitive.mode {
        Valid(Mode::Triangles) => count / 3,
        Valid(Mode::TriangleStrip | Mode::TriangleFan) => count.saturating_sub(2),
        _ => 0,
    })
}

pub fn triangle_count(mesh: &gltf_json::Mesh, accessors: &Accessors) -> Result<usize, Cause> {
    mesh.primitives
        .iter()
        .try_fold(0usize, |sum, primitive| Ok(sum.saturating_add(triangles_in(primitive, accessors)?)))
}

pub struct MeshReader<'a> {
    accessors: &'a Accessors<'a>,
    /// The last is for primitives with no material.
    surfaces: &'a [Surface],
    progress: &'a Progress,
    warnings: &'a mut Vec<String>,
    /// For each vertex of the primitive in hand, its index in the soup. Only what was set is cleared again, so that a
    /// primitive costs as much as its own triangles.
    renumbered: Vec<u32>,
}

/// The vertices that a primitive's triangles use.
struct Used {
    /// Into its accessors.
    indices: Vec<usize>,
    /// Where they start in the soup.
    first: usize,
}

impl Used {
    /// Adds a value for each to a list that runs in parallel with the soup's positions.
    fn append<T: Clone>(&self, list: &mut Vec<T>, filler: T, value: impl Fn(usize) -> Option<T>) {
        list.resize(self.first, filler.clone());
        list.extend(self.indices.iter().map(|&index| value(index).unwrap_or(filler.clone())));
    }
}

impl<'a> MeshReader<'a> {
    pub fn new(
        accessors: &'a Accessors,
        surfaces: &'a [Surface],
        progress: &'a Progress,
        warnings: &'a mut Vec<String>,
    ) -> Self {
        Self { accessors, surfaces, progress, warnings, renumbered: Vec::new() }
    }

    /// `keys` is the mesh's own JSON.
    pub fn read(&mut self, mesh: &gltf_json::Mesh, keys: &Value) -> Result<(Soup, Option<Deformer>), Cause> {
        let mut soup = Soup::for_triangles(triangle_count(mesh, self.accessors)?)?;
        let mut deformer = Deformer::default();
        for primitive in &mesh.primitives {
            self.progress.check()?;
            match primitive.mode {
                Valid(Mode::Points) => self.warnings.push("its points are not drawn".into()),
                Valid(Mode::Lines | Mode::LineLoop | Mode::LineStrip) => {
                    self.warnings.push("its lines are not drawn".into())
                }
                _ => self.read_primitive(primitive, &mut soup, &mut deformer)?,
            }
        }
        let count = soup.positions.len();
        if !soup.colours.is_empty() {
            soup.colours.resize(count, [255; 4]);
        }
        if deformer.influences.is_empty() && deformer.targets.is_empty() {
            return Ok((soup, None));
        }
        if !deformer.influences.is_empty() {
            deformer.influences.resize(count, Influences::default());
        }
        deformer.positions.clone_from(&soup.positions);
        deformer.normals.clone_from(&soup.normals);
        deformer.normals.resize(count, Vector::zeros());
        let names = [&keys["extras"], &keys["primitives"][0]["extras"]].map(|extras| &extras["targetNames"]);
        for (index, target) in deformer.targets.iter_mut().enumerate() {
            target.name =
                names.iter().find_map(|names| names[index].as_str()).map_or(format!("target {index}"), Into::into);
        }
        Ok((soup, Some(deformer)))
    }

    fn read_primitive(&mut self, primitive: &Primitive, soup: &mut Soup, deformer: &mut Deformer) -> Result<(), Cause> {
        let count = triangles_in(primitive, self.accessors)?;
        let Some(positions) = attribute(primitive, Semantic::Positions).filter(|_| count > 0) else { return Ok(()) };
        let positions = self.accessors.get(positions)?;
        let material = primitive.material.map_or(usize::MAX, |index| index.value()).min(self.surfaces.len() - 1);
        let used = self.read_triangles(primitive, count, positions.count, Face::of_material(material as u32), soup)?;
        soup.positions.extend(used.indices.iter().map(|&index| Point::from(positions.vector(index))));

        if let Some(normals) = self.optional(attribute(primitive, Semantic::Normals)) {
            used.append(&mut soup.normals, Vector::zeros(), |index| Some(normals.vector(index)));
        }
        if let Some(colours) = self.optional(attribute(primitive, Semantic::Colors(0))) {
            used.append(&mut soup.colours, [255; 4], |index| colours.get(index).map(encoded));
        }
        for (source, list) in self.surfaces[material].uv_sources.iter().zip([&mut soup.uvs, &mut soup.second_uvs]) {
            if let Some(uvs) = self.optional(attribute(primitive, Semantic::TexCoords(source.set))) {
                used.append(list, [0.0; 2], |index| uvs.get(index).map(|uv| source.place(uv)));
            }
        }
        self.read_influences(primitive, &used, deformer);
        if let Err(cause) = self.read_targets(primitive, &used, deformer) {
            self.warnings.push(format!("morph targets are lost: {cause}"));
        }
        Ok(())
    }

    fn read_triangles(
        &mut self,
        primitive: &Primitive,
        count: usize,
        vertex_count: usize,
        face: Face,
        soup: &mut Soup,
    ) -> Result<Used, Cause> {
        let indices = primitive.indices.map(|indices| self.accessors.get(indices.value())).transpose()?;
        let mut used = Used { indices: Vec::new(), first: soup.positions.len() };
        self.renumbered.resize(self.renumbered.len().max(vertex_count), UNUSED);
        for n in 0..count {
            let slots = match primitive.mode {
                Valid(Mode::TriangleStrip) => [n, n + 1 + n % 2, n + 2 - n % 2],
                Valid(Mode::TriangleFan) => [0, n + 1, n + 2],
                _ => [3 * n, 3 * n + 1, 3 * n + 2],
            };
            let corners = slots.map(|slot| {
                indices.as_ref().and_then(|indices| indices.get(slot)).map_or(slot, |[index]| index as usize)
            });
            if let Some(index) = corners.iter().find(|&&index| index >= vertex_count) {
                return Err(invalid(format!("a triangle uses vertex {index}, but its mesh has {vertex_count}")));
            }
            let corner = |index: usize| {
                if self.renumbered[index] == UNUSED {
                    self.renumbered[index] = (used.first + used.indices.len()) as u32;
                    used.indices.push(index);
                }
                Corner::of_vertex(self.renumbered[index])
            };
            soup.push_face(corners.map(corner), face);
        }
        used.indices.iter().for_each(|&index| self.renumbered[index] = UNUSED);
        Ok(used)
    }

    fn read_influences(&mut self, primitive: &Primitive, used: &Used, deformer: &mut Deformer) {
        const PER_SET: usize = 4;
        let set_count = (Influences::MOST / PER_SET) as u32;
        let mut set = |set: u32| {
            let joints = self.optional(attribute(primitive, Semantic::Joints(set)))?;
            Some([joints, self.optional(attribute(primitive, Semantic::Weights(set)))?])
        };
        let sets: Vec<[Elements; 2]> = (0..set_count).map_while(&mut set).collect();
        if attribute(primitive, Semantic::Joints(set_count)).is_some() {
            self.warnings.push(format!("only the first {} joints of a vertex move it", Influences::MOST));
        }
        if sets.is_empty() {
            return;
        }
        used.append(&mut deformer.influences, Influences::default(), |index| {
            let mut influences = Influences::default();
            for (number, [joints, weights]) in sets.iter().enumerate() {
                let slots = PER_SET * number..PER_SET * (number + 1);
                let (joints, weights): ([f64; PER_SET], [f64; PER_SET]) = (joints.get(index)?, weights.get(index)?);
                for (slot, (joint, weight)) in slots.zip(joints.into_iter().zip(weights)) {
                    influences.joints[slot] = joint as u16;
                    influences.weights[slot] = (weight as f32).max(0.0);
                }
            }
            influences.normalised()
        });
    }

    fn read_targets(&mut self, primitive: &Primitive, used: &Used, deformer: &mut Deformer) -> Result<(), Cause> {
        let targets = primitive.targets.as_deref().unwrap_or_default();
        self.accessors.reserve_motion(6 * targets.len() * used.indices.len())?;
        deformer.targets.resize(deformer.targets.len().max(targets.len()), MorphTarget::default());
        for (given, target) in targets.iter().zip(&mut deformer.targets) {
            let lists = [given.positions, given.normals].map(|index| self.optional(index.map(|index| index.value())));
            for (vertex, &index) in (used.first as u32..).zip(&used.indices) {
                let [position, normal] =
                    lists.each_ref().map(|list| list.as_ref().map_or(Vector::zeros(), |list| list.vector(index)));
                if (position.norm_squared() + normal.norm_squared()).is_finite()
                    && [position, normal] != [Vector::zeros(); 2]
                {
                    target.displacements.push(Displacement { vertex, position, normal });
                }
            }
        }
        Ok(())
    }

    /// A fault in anything but the positions and indices costs only that attribute.
    fn optional(&mut self, accessor: Option<usize>) -> Option<Elements<'a>> {
        self.accessors.get(accessor?).map_err(|cause| self.warnings.push(cause.to_string())).ok()
    }
}

fn encoded([r, g, b, alpha]: [f64; 4]) -> [u8; 4] {
    let [r, g, b] = Colour::from_linear([r, g, b].map(|channel| channel as f32)).bytes();
    [r, g, b, (255.0 * alpha).round() as u8]
}
