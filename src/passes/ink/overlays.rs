//! Short lines that show the model's normals and its principal directions of curvature (Radman 2009).

use super::strokes::{self, LineVertex};
use crate::geometry::{Point, Vector, area_normal};
use crate::mesh::analysis::hatching::curvature;
use crate::params::Colour;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::prepared::Strokes;
use crate::progress::Progress;

/// More would only be a blur, so a dense model shows a sample.
const MOST_MARKS: usize = 12_000;
/// In radii.
const SLACK: f32 = 0.0045;

/// Those that the settings ask for.
pub fn find(frame: &Frame) -> DrawResult<Vec<Strokes>> {
    let mesh = frame.mesh;
    let settings = &frame.settings.overlay;
    let from = |start: Point, direction: Vector| [start, start + direction.normalize() * settings.length];
    let mut overlays = Vec::new();
    if settings.directions {
        let cut_mesh = &mesh.outline().cut_mesh;
        let hatching = mesh.hatching(frame.settings.field.smooth, &Progress::default());
        let smoothed = settings.smoothed.then(|| hatching.directions_at_nodes(cut_mesh));
        overlays.push(marks(frame, Colour::hex(0xe02020), cut_mesh.places.len(), |node| {
            let direction = match &smoothed {
                Some(directions) => directions[node],
                None => curvature::at_node(cut_mesh, node).map(|found| found.direction).unwrap_or_default(),
            };
            from(cut_mesh.places[node] - direction * settings.length / 2.0, direction)
        })?);
    }
    if settings.vertex_normals {
        let mark = |index: usize| from(mesh.vertices[index].position, mesh.vertices[index].normal);
        overlays.push(marks(frame, Colour::hex(0x2050f0), mesh.vertices.len(), mark)?);
    }
    if settings.face_normals {
        let mark =
            |triangle: usize| from(mesh.centroid(triangle), area_normal(&mesh.positions, mesh.triangles[triangle]));
        overlays.push(marks(frame, Colour::hex(0x10a030), mesh.triangles.len(), mark)?);
    }
    Ok(overlays)
}

fn marks(frame: &Frame, colour: Colour, count: usize, mark: impl Fn(usize) -> [Point; 2]) -> DrawResult<Strokes> {
    let mut random = fastrand::Rng::with_seed(0);
    let chosen = (0..count).filter(|_| random.usize(..count) < MOST_MARKS);
    let vertex = |end: Point| LineVertex { position_view: frame.view.place(end), width: 1.0, ..LineVertex::default() };
    let marks = chosen.map(mark).filter(|[_, end]| end.x.is_finite());
    strokes::upload(frame.gpu(), marks.map(|ends| ends.map(vertex).to_vec()), colour, Some(SLACK))
}
