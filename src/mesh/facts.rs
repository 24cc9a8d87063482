//! What `info` reports of a model.

use rustc_hash::FxHashSet;

use super::{Mesh, Model, Normalising, Part};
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

/// What `info` says of a model as it would be shown.
pub struct Report {
    pub facts: Facts,
    pub parts: Vec<Part>,
}

impl Model {
    /// `shown` is its mesh, in any pose.
    pub fn report(&self, shown: &Mesh) -> Report {
        let mut report = Report { facts: self.facts.clone(), parts: self.parts.list.clone() };
        if shown.posing.is_some() || self.arranged.is_some() {
            let to_file = shown.posing.as_ref().map_or(self.normalising, |posing| self.normalising.after(posing.root));
            report.measure(shown, self, to_file);
        }
        if self.arranged.is_some() {
            report.parts.retain(|part| part.triangles > 0);
            let facts = &mut report.facts;
            facts.triangles = report.parts.iter().map(|part| part.triangles).sum();
            facts.vertices = shown.positions.len();
            facts.boundary_edges = shown.adjacency.boundary_edge_count();
            facts.materials.retain(|name| shown.materials.iter().any(|material| material.name == *name));
        }
        report
    }
}

impl Report {
    fn measure(
        &mut self,
        mesh: &Mesh,
        Model { parts, facings, .. }: &Model,
        Normalising { centre, radius }: Normalising,
    ) {
        let mut of_parts = vec![Bounds::EMPTY; parts.list.len()];
        for triangle in 0..mesh.triangles.len() {
            let bounds = &mut of_parts[parts.part_of(triangle) as usize];
            mesh.corners(triangle).iter().for_each(|corner| bounds.include(corner));
        }
        let in_file = |bounds: Bounds| {
            let [min, max] = [bounds.min, bounds.max].map(|corner| corner.map(|value| value * radius));
            Bounds { min, max }.moved(centre)
        };
        for (part, bounds) in self.parts.iter_mut().zip(of_parts).filter(|(_, bounds)| *bounds != Bounds::EMPTY) {
            part.bounds = in_file(bounds);
        }
        let area: f64 = (0..mesh.triangles.len()).map(|triangle| f64::from(mesh.triangle_area(triangle))).sum();
        self.facts.bounds = in_file(Bounds::of(&mesh.positions));
        self.facts.area = area * radius.powi(2);
        self.facts.volume = mesh.volume(facings).map(|volume| volume * radius.powi(3));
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
