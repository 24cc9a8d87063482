//! What `info` reports of a model.

use rustc_hash::FxHashSet;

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

/// Each once, and not so many that they bury what else is printed.
pub(super) fn distinct(mut warnings: Vec<String>) -> Vec<String> {
    const MOST: usize = 50;
    let mut said = FxHashSet::default();
    warnings.retain(|warning| said.insert(warning.clone()));
    let more = warnings.len().saturating_sub(MOST);
    warnings.into_iter().take(MOST).chain((more > 0).then(|| format!("and {more} more"))).collect()
}
