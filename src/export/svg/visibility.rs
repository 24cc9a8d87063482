//! Which triangle is seen at any spot of the picture: exact geometry, sorted into a grid.

use nalgebra::{Point3, Vector2, Vector3};

use super::Spot;
use crate::camera::View;
use crate::lines::POINTS_HIGH;
use crate::mesh::Mesh;
use crate::mesh::analysis::cut_outs::CutOut;
use crate::passes::settings::surface::SurfaceSettings;

pub struct Visibility<'a> {
    pub view: View,
    /// Of the picture.
    pub half_size: Spot,
    mesh: &'a Mesh,
    /// For each position: its spot, and its nearness.
    corners: Vec<Option<Vector3<f64>>>,
    cell_size: f32,
    columns: usize,
    cells: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
pub struct Hit {
    pub triangle: usize,
    pub weights: [f32; 3],
    /// In front of the eye.
    pub depth: f32,
}

impl<'a> Visibility<'a> {
    /// Only what is drawn, and is not glass, is ever hit.
    pub fn new(mesh: &'a Mesh, view: View, surface: &SurfaceSettings) -> Self {
        let half_size = view.half_size * (POINTS_HIGH / 2.0 / view.half_size.y);
        let triangles = if surface.show { &mesh.triangles[..] } else { &[] };
        let cell_size = 2.0 * half_size.max() / (triangles.len() as f32).sqrt().clamp(16.0, 512.0);
        let [columns, rows] = [half_size.x, half_size.y].map(|half| (2.0 * half / cell_size) as usize + 1);
        let mut visibility = Self {
            view,
            half_size,
            mesh,
            corners: Vec::new(),
            cell_size,
            columns,
            cells: vec![Vec::new(); columns * rows],
        };
        let corner = |&point| {
            Some(visibility.view.place(point)).and_then(|placed| {
                Some(visibility.spot(placed)?.cast().push(visibility.nearness(-f64::from(placed.z))))
            })
        };
        visibility.corners = mesh.positions.iter().map(corner).collect();
        let sides = mesh.drawn_sides(surface.backs, true);
        for triangle in 0..triangles.len() {
            let Some([a, b, c]) = visibility.corners_of(triangle) else { continue };
            let submesh = mesh.submesh_of(triangle);
            let shows_its_outside = (b - a).xy().perp(&(c - a).xy()) > 0.0;
            if !sides[submesh].include(shows_its_outside) || !mesh.material_of(&mesh.submeshes[submesh]).may_be_solid()
            {
                continue;
            }
            let [low, high] =
                [a.inf(&b).inf(&c), a.sup(&b).sup(&c)].map(|corner| visibility.cell_of(corner.xy().cast()));
            for (column, row) in (low[1]..=high[1]).flat_map(|row| (low[0]..=high[0]).map(move |column| (column, row)))
            {
                visibility.cells[row * columns + column].push(triangle as u32);
            }
        }
        visibility
    }

    /// The low and high corners of the part of the picture in which anything can be hit.
    pub fn covered(&self) -> [Spot; 2] {
        let [low, high] = self
            .corners
            .iter()
            .flatten()
            .map(|corner| corner.xy().cast())
            .fold([self.half_size, -self.half_size], |[low, high], spot: Spot| [low.inf(&spot), high.sup(&spot)]);
        [low.sup(&-self.half_size), high.inf(&self.half_size)]
    }

    /// `None` for a point that is not in front of the eye.
    pub fn spot(&self, point_view: Point3<f32>) -> Option<Spot> {
        self.view.project(point_view).map(|seen| seen.coords.component_mul(&self.half_size))
    }

    /// What is linear across the picture in place of depth. It is its own inverse.
    pub fn nearness(&self, depth: f64) -> f64 {
        if self.view.ortho { -depth } else { 1.0 / depth }
    }

    pub fn contains(&self, spot: Spot) -> bool {
        spot.x.abs() <= self.half_size.x && spot.y.abs() <= self.half_size.y
    }

    fn cell_of(&self, spot: Spot) -> [usize; 2] {
        let place = (spot + self.half_size) / self.cell_size;
        [(place.x as usize).min(self.columns - 1), (place.y as usize).min(self.cells.len() / self.columns - 1)]
    }

    fn corners_of(&self, triangle: usize) -> Option<[Vector3<f64>; 3]> {
        let [a, b, c] = self.mesh.triangles[triangle].map(|index| self.corners[index as usize]);
        Some([a?, b?, c?])
    }

    /// The nearest triangle at a spot, edges included, so that nothing slips between two neighbours.
    pub fn hit(&self, spot: Spot) -> Option<Hit> {
        let ([column, row], at): (_, Vector2<f64>) = (self.cell_of(spot), spot.cast());
        let hit = |&triangle: &u32| {
            let corners = self.corners_of(triangle as usize)?;
            let [a, b, c] = corners.map(|corner| corner.xy() - at);
            let weights = Vector3::new(b.perp(&c), c.perp(&a), a.perp(&b));
            // Seen edge on, a triangle hides nothing, and its depth is all rounding.
            let weights =
                weights / Some(weights.sum()).filter(|area| area.abs() > 1e-4 * (b - a).norm().max((c - a).norm()))?;
            let nearness: f64 = (weights.min() > -1e-6).then(|| (0..3).map(|k| weights[k] * corners[k].z).sum())?;
            let on_surface =
                Vector3::from_fn(|k, _| weights[k] * if self.view.ortho { 1.0 } else { corners[k].z / nearness });
            if CutOut::of(self.mesh, triangle as usize).is_some_and(|cut_out| cut_out.is_hole(on_surface.cast())) {
                return None;
            }
            Some(Hit {
                triangle: triangle as usize,
                weights: weights.cast().into(),
                depth: self.nearness(nearness) as f32,
            })
        };
        self.cells[row * self.columns + column].iter().filter_map(hit).min_by(|a, b| a.depth.total_cmp(&b.depth))
    }

    pub fn hides(&self, spot: Spot, depth: f32) -> bool {
        self.hit(spot).is_some_and(|hit| hit.depth < depth)
    }
}
