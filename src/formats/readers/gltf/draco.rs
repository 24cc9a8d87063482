//! Primitives under KHR_draco_mesh_compression. Each is given accessors of its own, and is then read as any other.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, MeshDecoder, PointAttribute, PointIndex};
use gltf_json::Index;
use gltf_json::accessor::ComponentType;
use gltf_json::mesh::{Mode, Primitive};
use gltf_json::validation::Checked::Valid;
use serde_json::Value;

use super::accessors::{Accessors, Layout, Unpacked};
use super::buffers::Buffers;
use super::sections::index_in;
use crate::asset::Soup;
use crate::formats::common::text::excerpt_of;
use crate::formats::error::{Cause, invalid};
use crate::limits;
use crate::progress::Progress;

pub fn unpack(
    document: &Value,
    meshes: &mut [gltf_json::Mesh],
    buffers: &Buffers,
    accessors: &mut Accessors,
    progress: &Progress,
) -> Result<(), Cause> {
    let mut triangles_left = None;
    for (number, mesh) in meshes.iter_mut().enumerate() {
        for (index, primitive) in mesh.primitives.iter_mut().enumerate() {
            let keys = &document["meshes"][number]["primitives"][index]["extensions"]["KHR_draco_mesh_compression"];
            let Some(view) = index_in(&keys["bufferView"]).filter(|_| primitive.mode != Valid(Mode::Points)) else {
                continue;
            };
            progress.check()?;
            let left = triangles_left.get_or_insert_with(Soup::most_triangles);
            let decoded =
                decode(buffers.view(view)?, *left).map_err(|cause| invalid(format!("mesh {number}: {cause}")))?;
            *left = left.saturating_sub(decoded.num_faces());
            give_accessors(primitive, keys, &decoded, buffers, accessors)?;
        }
    }
    Ok(())
}

fn decode(bytes: &[u8], most_triangles: usize) -> Result<draco_core::Mesh, Cause> {
    /// Of all the attributes of a triangle's vertices.
    const MOST_BYTES_A_TRIANGLE: u64 = 120;
    let most = most_triangles as u64;
    let limits = DecodeLimits::default()
        .with_max_faces(most)
        .with_max_points(3 * most)
        .with_max_decoded_bytes(limits::UNPACKED_BYTES.min(MOST_BYTES_A_TRIANGLE * most));
    let mut mesh = draco_core::Mesh::new();
    match MeshDecoder::new().decode(&mut DecoderBuffer::new(bytes).with_limits(limits), &mut mesh) {
        Ok(()) => Ok(mesh),
        Err(error) if error.kind() == ErrorKind::LimitExceeded => Err(invalid(format!(
            "its Draco data claims more than the limit of {} triangles, or than memory holds",
            limits::TRIANGLES
        ))),
        Err(error) => {
            Err(invalid(format!("its Draco data is cut short or damaged: {}", excerpt_of(&error.to_string(), 160))))
        }
    }
}

/// The stream's counts stand, and not the old accessors': a decoder may split vertices.
fn give_accessors(
    primitive: &mut Primitive,
    keys: &Value,
    decoded: &draco_core::Mesh,
    buffers: &Buffers,
    accessors: &mut Accessors,
) -> Result<(), Cause> {
    for (semantic, accessor) in &mut primitive.attributes {
        let Valid(semantic) = semantic else { continue };
        let Some(id) = index_in(&keys["attributes"][semantic.to_string()]) else { continue };
        let lacking = || invalid(format!("its Draco data lacks the attribute {}", semantic.to_string()));
        let attribute = decoded.attribute_by_unique_id(id as u32).ok_or_else(lacking)?;
        let is_normalised = accessors.listed(accessor.value()).is_some_and(|listed| listed.normalized);
        let layout = layout_of(attribute, is_normalised).ok_or_else(lacking)?;
        buffers.reserve_unpacked(decoded.num_points().saturating_mul(layout.element_length()))?;
        let bytes = values_of(attribute, decoded.num_points(), layout).ok_or_else(lacking)?;
        *accessor = Index::new(accessors.add(Unpacked { layout, bytes }) as u32);
    }
    let bytes = decoded.faces().iter().flatten().flat_map(|point| point.0.to_le_bytes()).collect();
    let layout = Layout { component: ComponentType::U32, width: 1, is_normalised: false };
    primitive.indices = Some(Index::new(accessors.add(Unpacked { layout, bytes }) as u32));
    primitive.mode = Valid(Mode::Triangles);
    Ok(())
}

fn layout_of(attribute: &PointAttribute, is_normalised: bool) -> Option<Layout> {
    let component = match attribute.data_type() {
        DataType::Int8 => ComponentType::I8,
        DataType::Uint8 => ComponentType::U8,
        DataType::Int16 => ComponentType::I16,
        DataType::Uint16 => ComponentType::U16,
        DataType::Int32 | DataType::Uint32 => ComponentType::U32,
        DataType::Float32 => ComponentType::F32,
        _ => return None,
    };
    let width = usize::from(attribute.num_components());
    (width > 0).then_some(Layout { component, width, is_normalised })
}

/// One for each point. In the stream, points share them.
fn values_of(attribute: &PointAttribute, point_count: usize, layout: Layout) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(point_count * layout.element_length());
    for point in 0..point_count {
        let start = (attribute.mapped_index(PointIndex(point as u32)).0 as usize)
            .checked_mul(attribute.byte_stride() as usize)?;
        bytes.extend_from_slice(attribute.buffer().data().get(start..)?.get(..layout.element_length())?);
    }
    Some(bytes)
}
