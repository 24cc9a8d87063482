//! Joins the posed items into one soup in the file's space.
//!
//! Lines, hatching and fur need one surface: a scan is often cut into nodes at random, and the radii of their analysis
//! are the whole model's.

use nalgebra::{Matrix4, Vector3};
use rustc_hash::FxHashMap;

use super::pose::Pose;
use super::posed::{Item, Placed, Posed};
use super::rig::Rig;
use super::soup::{Corner, Face, Soup};
use crate::geometry::{Bounds, Point};
use crate::progress::{Cancelled, Progress};

#[derive(Clone, Debug)]
pub struct Flattened {
    /// Each face's group is an index into `parts`.
    pub soup: Soup,
    pub parts: Vec<PartName>,
    /// For each of the soup's positions. Empty unless the rig can move.
    pub sources: Vec<SourceVertex>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PartName {
    pub name: String,
    /// Whose ancestors are the part's.
    pub node: Option<usize>,
}

/// Where a vertex came from, so that it can follow a pose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SourceVertex {
    /// An index into the posed items.
    pub item: u32,
    /// An index into the positions of that item's mesh.
    pub vertex: u32,
}

/// The meshes that are moved, or that are not alone, must have a UV and a normal for each position, or none.
pub fn flatten(mut meshes: Vec<Soup>, rig: &mut Rig, progress: &Progress) -> Result<Flattened, Cancelled> {
    // An empty mesh is no item, in this pose or any other.
    rig.nodes.iter_mut().for_each(|node| _ = node.mesh.take_if(|mesh| !meshes[*mesh].has_faces()));
    rig.keep_what_grows();
    let can_move = rig.can_move();
    let rest = Pose::at_rest(rig);
    let posed = Posed::new(rig, &rest);
    if let [item] = posed.items.as_slice()
        && item.transform == Matrix4::identity()
        && !can_move
    {
        // One still mesh, which may be a huge scan, is not even copied.
        let soup = meshes.swap_remove(item.mesh);
        return Ok(Flattened { parts: part_names(&soup, item, rig), soup, sources: Vec::new() });
    }

    let mut whole = Flattened { soup: Soup::default(), parts: Vec::new(), sources: Vec::new() };
    let mut positions = Vec::new();
    // The instances of one node make one part.
    let mut first_part_of_node = FxHashMap::default();
    for (number, item) in (0..).zip(&posed.items) {
        progress.check()?;
        let mesh = &meshes[item.mesh];
        let first_part = *first_part_of_node.entry(item.node).or_insert_with(|| {
            let first = whole.parts.len() as u32;
            whole.parts.extend(part_names(mesh, item, rig));
            first
        });
        append_faces(&mut whole.soup, mesh, positions.len(), first_part, posed.is_mirrored(item));
        for placed in place(&posed, item, mesh) {
            positions.push(placed.position);
            whole.soup.normals.push(placed.normal);
        }
        if can_move {
            whole.sources.extend((0..mesh.positions.len() as u32).map(|vertex| SourceVertex { item: number, vertex }));
        }
    }
    whole.soup = whole.soup.placed_at(positions);
    if can_move {
        let extreme = Pose::extreme(rig);
        let posed = Posed::new(rig, &extreme);
        let moved = posed.items.iter().flat_map(|item| place(&posed, item, &meshes[item.mesh]));
        whole.soup.bonds = bonds(&whole.soup, moved.map(|placed| placed.position));
    }
    Ok(whole)
}

fn place(posed: &Posed, item: &Item, mesh: &Soup) -> Vec<Placed> {
    let item = Item { transform: item.transform.prepend_translation(&mesh.origin), ..*item };
    posed.place(&item, &mesh.positions, &mesh.normals)
}

/// Closed lips, and parts that only touch, must not be welded. `moved` is each position in another pose.
fn bonds(soup: &Soup, moved: impl Iterator<Item = Vector3<f64>>) -> Vec<u32> {
    /// As a share of the model's size. The two sides of a seam may have slightly different weights.
    const TOGETHER: f64 = 0.003;
    const MOST_WAYS: usize = 16;
    let reach = TOGETHER * Bounds::of(&soup.positions).size().norm();
    let mut ways_from: FxHashMap<[u32; 3], Vec<Vector3<f64>>> = FxHashMap::default();
    let bond = |(position, moved): (&Point, Vector3<f64>)| {
        let ways = ways_from.entry(position.coords.map(|value| (value + 0.0).to_bits()).into()).or_default();
        let way = ways.iter().position(|other| (other - moved).norm() <= reach).unwrap_or(ways.len());
        if way == ways.len() && way < MOST_WAYS {
            ways.push(moved);
        }
        way as u32
    };
    soup.positions.iter().zip(moved).map(bond).collect()
}

fn part_names(mesh: &Soup, item: &Item, rig: &Rig) -> Vec<PartName> {
    let own_name = std::slice::from_ref(&rig.nodes[item.node].name);
    let names = if mesh.groups.is_empty() { own_name } else { &mesh.groups };
    names.iter().map(|name| PartName { name: name.clone(), node: Some(item.node) }).collect()
}

/// With the UVs and colours that go with them. `first_vertex` is where the mesh's positions will start.
fn append_faces(whole: &mut Soup, mesh: &Soup, first_vertex: usize, first_part: u32, is_mirrored: bool) {
    fn append<T: Copy>(list: &mut Vec<T>, start: usize, filler: T, more: &[T]) {
        if !more.is_empty() {
            list.resize(start, filler);
            list.extend_from_slice(more);
        }
    }
    append(&mut whole.uvs, first_vertex, [0.0; 2], &mesh.uvs);
    append(&mut whole.second_uvs, first_vertex, [0.0; 2], &mesh.second_uvs);
    append(&mut whole.colours, first_vertex, [255; 4], &mesh.colours);
    for (face, corners) in mesh.polygons() {
        let start = whole.corners.len();
        whole.corners.extend(corners.iter().map(|corner| Corner::of_vertex(first_vertex as u32 + corner.position)));
        if is_mirrored {
            whole.corners[start + 1..].reverse();
        }
        whole.faces.push(Face { group: first_part + face.group, ..*face });
    }
}
