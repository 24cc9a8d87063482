//! What `info` reports of a model.

use rustc_hash::FxHashSet;

use super::{Mesh, Model, Normalising};
use crate::asset::Unit;
use crate::geometry::Bounds;

/// In the file's own units. The field names are those of `info --json`.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Facts {
    pub triangles: usize,
    pub vertices: usize,
    pub boundary_edges: usize,
    pub area: f64,
    /// `None` for an open surface.
    pub volume: Option<f64>,
    pub unit: Option<Unit>,
    pub bounds: Bounds,
    pub materials: Vec<String>,
    pub warnings: Vec<String>,
}

impl Model {
    /// Makes its facts, and the bounds of its parts, those of one of its poses.
    pub fn measure(&mut self, posed: &Mesh) {
        let Some(posing) = &posed.posing else { return };
        let radius = self.normalising.radius * posing.root.radius;
        let to_file =
            Normalising { centre: self.normalising.centre + posing.root.centre * self.normalising.radius, radius };
        let mut of_parts = vec![Bounds::EMPTY; self.parts.list.len()];
        for triangle in 0..posed.triangles.len() {
            let bounds = &mut of_parts[self.parts.part_of(triangle) as usize];
            posed.corners(triangle).iter().for_each(|corner| bounds.include(corner));
        }
        let in_file = |bounds: Bounds| {
            let [min, max] = [bounds.min, bounds.max].map(|corner| corner.map(|value| value * radius));
            Bounds { min, max }.moved(to_file.centre)
        };
        for (part, bounds) in self.parts.list.iter_mut().zip(of_parts).filter(|(_, bounds)| *bounds != Bounds::EMPTY) {
            part.bounds = in_file(bounds);
        }
        let area: f64 = (0..posed.triangles.len()).map(|triangle| f64::from(posed.triangle_area(triangle))).sum();
        self.facts.bounds = in_file(Bounds::of(&posed.positions));
        self.facts.area = area * radius.powi(2);
        self.facts.volume = posed.volume().map(|volume| volume * radius.powi(3));
    }
}

/// Each once, and not so many that they bury what else is printed.
pub(super) fn distinct(mut warnings: Vec<String>) -> Vec<String> {
    const MOST: usize = 50;
    let mut said = FxHashSet::default();
    warnings.retain(|warning| said.insert(warning.clone()));
    let more = warnings.len().saturating_sub(MOST);
    warnings.into_iter().take(MOST).chain((more > 0).then(|| format!("and {more} more"))).collect()
}
