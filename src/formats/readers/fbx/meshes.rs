//! A mesh, with its skin and blend shapes.

use rustc_hash::FxHashMap;

use super::space::{matrix, vector};
use crate::asset::{Deformer, Displacement, Face, Influences, MorphTarget, Skin, Soup};
use crate::formats::common::vertices::{Attributes, Vertices};
use crate::formats::error::{Cause, invalid};
use crate::geometry::Vector;
use crate::params::Colour;

pub struct Read {
    pub soup: Soup,
    pub deformer: Option<Deformer>,
    pub skin: Option<Skin>,
}

/// One for each morph target.
pub fn channels(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendChannel> {
    mesh.blend_deformers.iter().flat_map(|deformer| deformer.channels.iter()).map(|channel| &**channel)
}

/// `materials` has the asset's index for each of the mesh's own. `uv_set` names the UVs that its textures are on.
pub fn read(mesh: &ufbx::Mesh, materials: &[u32], uv_set: &str, warnings: &mut Vec<String>) -> Result<Read, Cause> {
    if mesh.num_line_faces + mesh.num_point_faces > 0 {
        warnings.push("its lines and points are not drawn".into());
    }
    let vertices =
        vertices(mesh, materials, uv_set).ok_or_else(|| invalid("a face uses a vertex that its mesh lacks"))?;
    let position = |index: usize| vector(mesh.vertices[index]);
    let given_skin = mesh.skin_deformers.first();
    let skin = given_skin.and_then(|given| skin(given));
    if given_skin.is_some() && skin.is_none() {
        warnings.push(format!("the skin of {} is damaged, and lost", mesh.element.name));
    }
    if skin.is_none() && channels(mesh).next().is_none() {
        return Ok(Read { soup: vertices.into_soup(position), deformer: None, skin });
    }

    let pulled = given_skin.filter(|_| skin.is_some());
    let influences =
        pulled.into_iter().flat_map(|given| vertices.sources.iter().map(|&source| influences(given, source))).collect();
    let mut vertices_of: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    if channels(mesh).next().is_some() {
        (0..).zip(&vertices.sources).for_each(|(vertex, &source)| vertices_of.entry(source).or_default().push(vertex));
    }
    let targets = channels(mesh).map(|channel| target(channel, &vertices_of)).collect();
    if channels(mesh).any(|channel| channel.keyframes.len() > 1) {
        warnings.push("its in-between shapes are left out".into());
    }
    let soup = vertices.into_soup_in_place(position);
    let mut normals = soup.normals.clone();
    normals.resize(soup.positions.len(), Vector::zeros());
    Ok(Read {
        deformer: Some(Deformer { positions: soup.positions.clone(), normals, influences, targets }),
        soup,
        skin,
    })
}

fn vertices(mesh: &ufbx::Mesh, materials: &[u32], uv_set: &str) -> Option<Vertices> {
    fn at<T: Copy>(values: &[T], indices: &[u32], corner: usize) -> Option<T> {
        values.get(*indices.get(corner)? as usize).copied()
    }
    let uvs = mesh.uv_sets.iter().find(|set| set.name == uv_set).map_or(&mesh.vertex_uv, |set| &set.vertex_uv);
    // Games keep masks and wind in vertex colours, so a texture counts before them. So does anything before all black.
    let is_textured = mesh.materials.iter().any(|material| material.pbr.base_color.texture.is_some());
    let colours = &mesh.vertex_color;
    let has_colours = !is_textured && colours.values.iter().any(|colour| colour.x + colour.y + colour.z > 0.0);
    let attributes = |corner: usize| Attributes {
        normal: at(&mesh.vertex_normal.values, &mesh.vertex_normal.indices, corner).map(|normal| vector(normal).cast()),
        uv: at(&uvs.values, &uvs.indices, corner).map(|uv| [uv.x as f32, uv.y as f32]),
        colour: at(&colours.values, &colours.indices, corner)
            .filter(|_| has_colours)
            .map(|colour| Colour([colour.x, colour.y, colour.z].map(|channel| channel as f32)).opaque_bytes()),
    };

    let mut vertices = Vertices::new(mesh.vertices.len());
    let mut corners = Vec::new();
    for (number, face) in mesh.faces.iter().enumerate().filter(|(_, face)| face.num_indices >= 3) {
        for corner in (face.index_begin as usize..).take(face.num_indices as usize) {
            corners.push(vertices.corner(*mesh.vertex_indices.get(corner)? as usize, attributes(corner))?);
        }
        let own = mesh.face_material.get(number).map_or(0, |&own| own as usize);
        let material = materials.get(own).copied().unwrap_or(Face::NO_MATERIAL);
        vertices.soup.push_face(corners.drain(..), Face::of_material(material));
    }
    Some(vertices)
}

fn skin(given: &ufbx::SkinDeformer) -> Option<Skin> {
    let mut skin = Skin::default();
    for cluster in given.clusters.iter() {
        skin.joints.push(cluster.bone_node.as_ref()?.element.typed_id as usize);
        skin.inverse_binds.push(matrix(&cluster.geometry_to_bone));
    }
    let is_finite = skin.inverse_binds.iter().flatten().all(|value| value.is_finite());
    (is_finite && skin.joints.len() <= usize::from(u16::MAX)).then_some(skin)
}

/// ufbx sorts them from the strongest down.
fn influences(skin: &ufbx::SkinDeformer, source: u32) -> Influences {
    let mut influences = Influences::default();
    let Some(vertex) = skin.vertices.get(source as usize) else { return influences };
    let weights = skin.weights.iter().skip(vertex.weight_begin as usize).take(vertex.num_weights as usize);
    let is_sound = |pull: &&ufbx::SkinWeight| (pull.cluster_index as usize) < skin.clusters.len() && pull.weight > 0.0;
    for (slot, pull) in weights.filter(is_sound).take(Influences::MOST).enumerate() {
        influences.joints[slot] = pull.cluster_index as u16;
        influences.weights[slot] = pull.weight as f32;
    }
    influences.normalised().unwrap_or_default()
}

fn target(channel: &ufbx::BlendChannel, vertices_of: &FxHashMap<u32, Vec<u32>>) -> MorphTarget {
    let mut target = MorphTarget { name: channel.element.name.to_string(), displacements: Vec::new() };
    let Some(shape) = &channel.target_shape else { return target };
    let mut previous = None;
    for (index, (source, &offset)) in shape.offset_vertices.iter().zip(shape.position_offsets.iter()).enumerate() {
        let position: Vector = vector(offset).cast();
        let normal: Vector = shape.normal_offsets.get(index).map_or(Vector::zeros(), |&normal| vector(normal).cast());
        // They are sorted, so this keeps a damaged shape from growing past its mesh.
        let is_new = previous.replace(source) != Some(source);
        if is_new && (position.norm_squared() + normal.norm_squared()).is_normal() {
            let vertices = vertices_of.get(source).into_iter().flatten();
            target.displacements.extend(vertices.map(|&vertex| Displacement { vertex, position, normal }));
        }
    }
    target
}
