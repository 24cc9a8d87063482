//! Short lines that show the model's normals and the direction of its hatching (Radman 2009).

use super::{Canvas, DrawResult, Frame};
use crate::geometry::{Point, Vector, area_normal};
use crate::lines::PenPoint;
use crate::params::{Colour, settings};
use crate::progress::Progress;

settings! {
    pub struct OverlaySettings: "overlay." {
        /// Show the direction of the hatching, in red.
        directions: bool = false;
        /// Show the normals of the vertices, in blue.
        vertex_normals: bool = false;
        /// Show the normals of the faces, in green.
        face_normals: bool = false;
        /// The length of these lines, in radii.
        length: f32 = 0.03, range 0.002..=0.5;
    }
}

/// More would only be a blur, so a dense model shows a sample.
const MOST_MARKS: usize = 12_000;

impl Frame<'_> {
    pub fn draw_overlays(&self, canvas: &Canvas) -> DrawResult {
        let (model, settings) = (&self.model.mesh, &self.settings.overlay);
        let from = |start: Point, direction: Vector| [start, start + direction.normalize() * settings.length];
        if settings.directions {
            let hatching = model.hatching(self.settings.field.smooth, &Progress::default());
            self.draw_marks(canvas, Colour::hex(0xe02020), model.triangles.len(), |triangle| {
                let direction = hatching.directions[triangle];
                from(model.centroid(triangle) - direction * settings.length / 2.0, direction)
            })?;
        }
        if settings.vertex_normals {
            let mark = |index: usize| from(model.vertices[index].position, model.vertices[index].normal);
            self.draw_marks(canvas, Colour::hex(0x2050f0), model.vertices.len(), mark)?;
        }
        if settings.face_normals {
            let mark = |triangle: usize| {
                from(model.centroid(triangle), area_normal(&model.positions, model.triangles[triangle]))
            };
            self.draw_marks(canvas, Colour::hex(0x10a030), model.triangles.len(), mark)?;
        }
        Ok(())
    }

    fn draw_marks(
        &self,
        canvas: &Canvas,
        colour: Colour,
        count: usize,
        mark: impl Fn(usize) -> [Point; 2],
    ) -> DrawResult {
        let mut random = fastrand::Rng::with_seed(0);
        let chosen = (0..count).filter(|_| random.usize(..count) < MOST_MARKS);
        let to_pen = |end: Point| PenPoint {
            position_view: self.view.place(end),
            width: 1.0,
            slack: 0.004,
            ..PenPoint::default()
        };
        let marks = chosen.map(mark).filter(|[_, end]| end.x.is_finite());
        self.draw_traces(canvas, marks.map(|ends| ends.map(to_pen).to_vec()), colour, false)
    }
}
