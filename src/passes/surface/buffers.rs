//! The mesh as the GPU draws it: plain, with smoothed normals, or with the coordinates of its hatching.
//!
//! Each has the mesh's triangles, submesh by submesh, and then its back triangles. What no pose changes is uploaded once.

use std::borrow::Cow;
use std::mem::offset_of;
use std::rc::Rc;

use super::order;
use crate::geometry::Triangle;
use crate::gpu::{Attribute, Buffer, Component, Geometry, Gpu};
use crate::mesh::Vertex;
use crate::mesh::analysis::hatching::HatchVertex;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::shading::Shading;
use crate::progress::Progress;

/// Of the inputs of `glsl/lib/vertex.glsl` and `passes/surface.vert`.
const NORMAL_LOCATION: u32 = 1;
const HATCH_LOCATION: u32 = 4;
const SECOND_UV_LOCATION: u32 = 6;
const GROOVE_LOCATION: u32 = 7;
/// Of `lib/rest.glsl`: the position, and then the normal.
const REST_LOCATION: u32 = 8;

pub struct MeshBuffers {
    pub geometry: Geometry,
    /// For each triangle that is drawn, in order, the mesh's that it is the outside or the inside of.
    pub order: Rc<[u32]>,
}

#[derive(Clone, Copy, PartialEq)]
struct SmoothedKey {
    radius: f32,
    has_relief: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct FieldKey {
    radius: f32,
}

/// The hatching's own vertices, each a copy of one of the mesh's.
struct Patches {
    sources: Vec<usize>,
    /// All but the mesh's own.
    attributes: Vec<Attribute>,
    indices: Rc<Buffer>,
    order: Rc<[u32]>,
}

pub fn plain(frame: &Frame) -> DrawResult<Rc<MeshBuffers>> {
    let rest = frame.mesh.at_rest();
    let at_rest = frame.mesh_cache.get((), || {
        let attributes = attributes_of(frame.gpu(), &rest.vertices, &rest.second_uvs)?;
        let (indices, order) = if rest.back_triangles.is_empty() {
            index_buffer(frame, &rest.shaded_triangles)
        } else {
            index_buffer(frame, &[&rest.shaded_triangles[..], &rest.back_triangles].concat())
        }?;
        let geometry = Geometry::new(frame.gpu(), attributes, Some(indices))?;
        Ok(MeshBuffers { geometry, order })
    })?;
    if !frame.is_posed() {
        return Ok(at_rest);
    }
    frame.pose_cache.get((), || {
        let still = at_rest.geometry.attributes();
        let mut attributes = attributes_of(frame.gpu(), &frame.mesh.vertices, &[])?;
        attributes.extend(still.iter().filter(|attribute| attribute.location == SECOND_UV_LOCATION).cloned());
        attributes.extend(as_rest(still));
        let geometry = Geometry::new(frame.gpu(), attributes, at_rest.geometry.indices.clone())?;
        Ok(MeshBuffers { geometry, order: at_rest.order.clone() })
    })
}

pub fn is_closed(frame: &Frame) -> DrawResult<bool> {
    #[derive(PartialEq)]
    struct ClosedKey;
    Ok(*frame.mesh_cache.get(ClosedKey, || Ok(frame.mesh.adjacency.boundary_edge_count() == 0))?)
}

/// With its [`MeshBuffers::order`].
fn index_buffer(frame: &Frame, triangles: &[Triangle]) -> DrawResult<(Rc<Buffer>, Rc<[u32]>)> {
    let submeshes = if frame.numbers_triangles { &[][..] } else { &frame.mesh.submeshes };
    let mut order = order::for_the_vertex_cache(triangles, submeshes);
    let indices = Buffer::new(frame.gpu(), &Vec::from_iter(order.iter().map(|&number| triangles[number as usize])))?;
    order.splice(frame.mesh.triangles.len().., frame.mesh.doubled_triangles().map(|triangle| triangle as u32));
    Ok((indices, order.into()))
}

/// The positions and normals among these, as `lib/rest.glsl` takes them.
pub fn as_rest(attributes: &[Attribute]) -> Vec<Attribute> {
    let moved = |attribute: &Attribute| Attribute { location: REST_LOCATION + attribute.location, ..attribute.clone() };
    attributes.iter().filter(|attribute| attribute.location <= NORMAL_LOCATION).map(moved).collect()
}

/// `None` if the plain one serves.
pub fn special_for(frame: &Frame, shading: &Shading) -> DrawResult<Option<Rc<MeshBuffers>>> {
    let key = SmoothedKey { radius: shading.smoothing, has_relief: shading.has_relief };
    if shading.is_hatched {
        hatched(frame, key).map(Some)
    } else {
        (key.radius > 0.0 || key.has_relief).then(|| smoothed(frame, key)).transpose()
    }
}

/// `second_uvs` may be empty.
pub fn attributes_of(gpu: &Gpu, vertices: &[Vertex], second_uvs: &[[f32; 2]]) -> DrawResult<Vec<Attribute>> {
    let buffer = Buffer::new(gpu, vertices)?;
    let attribute = |location, component, length, offset| Attribute {
        location,
        buffer: buffer.clone(),
        component,
        length,
        offset,
        stride: size_of::<Vertex>(),
    };
    let mut attributes = vec![
        attribute(0, Component::Float, 3, offset_of!(Vertex, position)),
        attribute(NORMAL_LOCATION, Component::Float, 3, offset_of!(Vertex, normal)),
        attribute(2, Component::Float, 2, offset_of!(Vertex, uv)),
        attribute(3, Component::UnitByte, 4, offset_of!(Vertex, colour)),
    ];
    if !second_uvs.is_empty() {
        attributes.push(Attribute::floats(SECOND_UV_LOCATION, Buffer::new(gpu, second_uvs)?, 2));
    }
    Ok(attributes)
}

fn smoothed(frame: &Frame, key: SmoothedKey) -> DrawResult<Rc<MeshBuffers>> {
    frame.pose_cache.get(key, || {
        let MeshBuffers { geometry: plain, order } = &*plain(frame)?;
        let mut attributes = plain.attributes().to_vec();
        if key.radius > 0.0 {
            let normals = Buffer::new(frame.gpu(), &frame.mesh.smooth_normals(key.radius))?;
            attributes[NORMAL_LOCATION as usize] = Attribute::floats(NORMAL_LOCATION, normals, 3);
        }
        if key.has_relief {
            attributes.push(Attribute::floats(GROOVE_LOCATION, Buffer::new(frame.gpu(), &frame.mesh.grooves())?, 4));
        }
        Ok(MeshBuffers {
            geometry: Geometry::new(frame.gpu(), attributes, plain.indices.clone())?,
            order: order.clone(),
        })
    })
}

fn hatched(frame: &Frame, key: SmoothedKey) -> DrawResult<Rc<MeshBuffers>> {
    let mesh = frame.mesh;
    let field = FieldKey { radius: frame.settings.field.smooth };
    frame.pose_cache.get((field, key), || {
        let patches = frame.mesh_cache.get((field, frame.is_posed()), || patches(frame, field))?;
        let normals = (key.radius > 0.0).then(|| mesh.smooth_normals(key.radius));
        let vertex = |&source: &usize| {
            let own = mesh.vertices[source];
            Vertex { normal: normals.as_ref().map_or(own.normal, |normals| normals[source]), ..own }
        };
        let vertices: Vec<Vertex> = patches.sources.iter().map(vertex).collect();
        let mut attributes = [attributes_of(frame.gpu(), &vertices, &[])?, patches.attributes.clone()].concat();
        if let Some(grooves) = key.has_relief.then(|| mesh.grooves()) {
            let grooves: Vec<_> = patches.sources.iter().map(|&source| grooves[source]).collect();
            attributes.push(Attribute::floats(GROOVE_LOCATION, Buffer::new(frame.gpu(), &grooves)?, 4));
        }
        Ok(MeshBuffers {
            geometry: Geometry::new(frame.gpu(), attributes, Some(patches.indices.clone()))?,
            order: patches.order.clone(),
        })
    })
}

fn patches(frame: &Frame, field: FieldKey) -> DrawResult<Patches> {
    let (gpu, mesh) = (frame.gpu(), frame.mesh.at_rest());
    let hatching = mesh.hatching(field.radius, &Progress::default());
    let mut hatch_vertices = Cow::from(&hatching.vertices);
    let mut triangles = Cow::from(&hatching.triangles);
    // The inside of a doubled face is hatched as its outside is.
    for (back, front) in mesh.back_triangles.iter().zip(mesh.doubled_triangles()) {
        let first = hatch_vertices.len() as u32;
        let corner =
            |k: usize| HatchVertex { source: back[k], ..hatching.vertices[hatching.triangles[front][k] as usize] };
        hatch_vertices.to_mut().extend((0..3).map(corner));
        triangles.to_mut().push([first, first + 1, first + 2]);
    }

    let sources: Vec<usize> = hatch_vertices.iter().map(|vertex| vertex.source as usize).collect();
    let buffer = Buffer::new(gpu, &hatch_vertices)?;
    let attribute = |location, length, offset| Attribute {
        offset,
        stride: size_of::<HatchVertex>(),
        ..Attribute::floats(location, buffer.clone(), length)
    };
    let mut attributes = vec![
        attribute(HATCH_LOCATION, 4, offset_of!(HatchVertex, uv)),
        attribute(HATCH_LOCATION + 1, 1, offset_of!(HatchVertex, other_share)),
    ];
    if !mesh.second_uvs.is_empty() {
        let second_uvs: Vec<[f32; 2]> = sources.iter().map(|&source| mesh.second_uvs[source]).collect();
        attributes.push(Attribute::floats(SECOND_UV_LOCATION, Buffer::new(gpu, &second_uvs)?, 2));
    }
    if frame.is_posed() {
        let vertices: Vec<Vertex> = sources.iter().map(|&source| mesh.vertices[source]).collect();
        attributes.extend(as_rest(&attributes_of(gpu, &vertices, &[])?));
    }
    let (indices, order) = index_buffer(frame, &triangles)?;
    Ok(Patches { sources, attributes, indices, order })
}
