//! Where two parts share a wall, clean-up keeps it once, for one of them. The other would have a hole there when they
//! are drawn apart, so each is given a wall of its own. It is wound later.

use rustc_hash::{FxHashMap, FxHashSet};

use super::patchwork::{Face, Patchwork};
use crate::mesh::{Facing, Model, Sides};

/// Some triangles that hang together, and end only where several meet.
#[derive(Default)]
struct Sheet {
    triangles: Vec<usize>,
    rim: Vec<usize>,
    area: f32,
}

/// The patchwork's faces are still the model's triangles.
pub fn share_out(patchwork: &mut Patchwork, model: &Model) {
    let mesh = &model.mesh;
    let mut at_edge: FxHashMap<[usize; 2], Vec<usize>> = FxHashMap::default();
    for side in (0..3 * mesh.triangles.len()).filter(|&side| mesh.adjacency.is_junction(side)) {
        at_edge.entry(mesh.edge_of(side)).or_default().push(side);
    }
    if at_edge.is_empty() || model.parts.list.len() == 1 {
        return;
    }
    let part_of = |side: usize| model.parts.part_of(side / 3);
    let mut closed = FxHashSet::default();
    let mut is_replaced = vec![false; mesh.triangles.len()];
    // Of the sheets that would close a hole, the smallest is the wall.
    for sheet in sheets(model) {
        let lone_side = |side: usize, part: u32| {
            let mut others =
                at_edge[&mesh.edge_of(side)].iter().filter(|&&other| other != side && part_of(other) == part);
            others.next().copied().filter(|other| others.next().is_none() && !closed.contains(other))
        };
        let hole_of = |part: u32| sheet.rim.iter().map(|&side| lone_side(side, part)).collect::<Option<Vec<usize>>>();
        let own = part_of(sheet.rim[0]);
        let mut others =
            at_edge[&mesh.edge_of(sheet.rim[0])].iter().map(|&side| part_of(side)).filter(|&part| part != own);
        let Some(holes) = hole_of(own).zip(others.find_map(hole_of)) else { continue };
        for hole in <[_; 2]>::from(holes) {
            let source = hole[0] / 3;
            for &triangle in &sheet.triangles {
                let normal = mesh.face_normal(triangle).unwrap_or(mesh.vertices[0].normal);
                let shaded = [patchwork.add_vertex(mesh.shaded_triangles[source][0], normal); 3];
                let corners = mesh.triangles[triangle];
                patchwork.faces.push(Face {
                    corners,
                    shaded,
                    back: None,
                    drawn_sides: Sides::Both,
                    facing: Facing::Both,
                    ..patchwork.faces[source]
                });
                is_replaced[triangle] = true;
            }
            closed.extend(hole);
        }
        closed.extend(sheet.rim);
    }
    let mut is_replaced = is_replaced.into_iter();
    patchwork.faces.retain(|_| is_replaced.next() != Some(true));
}

/// The smallest first.
fn sheets(model: &Model) -> Vec<Sheet> {
    let mesh = &model.mesh;
    let labels = mesh.adjacency.sheets();
    let mut sheets: Vec<Option<Sheet>> = (0..labels.count).map(|_| Some(Sheet::default())).collect();
    for (triangle, &label) in labels.of.iter().enumerate() {
        let sides = 3 * triangle..3 * triangle + 3;
        let slot = &mut sheets[label as usize];
        slot.take_if(|_| sides.clone().any(|side| mesh.adjacency.is_boundary(side)));
        if let Some(sheet) = slot {
            sheet.triangles.push(triangle);
            sheet.rim.extend(sides.filter(|&side| mesh.adjacency.is_junction(side)));
            sheet.area += mesh.triangle_area(triangle);
        }
    }
    let mut sheets: Vec<Sheet> = sheets.into_iter().flatten().filter(|sheet| !sheet.rim.is_empty()).collect();
    sheets.sort_by(|a, b| a.area.total_cmp(&b.area));
    sheets
}
