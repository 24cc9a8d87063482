//! The small dark shapes of the model, as they are seen.

use super::{Fill, Sight, Spot, regions};
use crate::mesh::analysis::features::Sphere;

/// In points.
const FINEST_STEP: f32 = 0.5;
/// In square points.
const LEAST_AREA: f32 = 1.0;
/// Across one shape.
const MOST_STEPS: f32 = 80.0;

pub fn find(sight: &Sight) -> Vec<Fill> {
    let mesh = sight.mesh.at_rest();
    let paint = mesh.paint();
    let fill_within = |sphere: &Sphere| {
        let posed = sight.mesh.carry_sphere(sphere);
        let centre = sight.view.place(posed.centre);
        let radius = posed.radius * sight.view.deform.most_stretch();
        let depth = Some(-centre.z - radius).filter(|&depth| depth > sight.view.near)?;
        let reach = radius / sight.point_size(depth);
        let low = sight.spot(centre).add_scalar(-reach).sup(&-sight.half_size);
        let high = sight.spot(centre).add_scalar(reach).inf(&sight.half_size);
        let is_dark = |spot: Spot| {
            let point = sight.solid_hit(spot)?.point;
            let is_this_one = (point.vertex(mesh).position - sphere.centre).norm() <= sphere.radius;
            (is_this_one && paint.accents.covers(mesh, point)).then_some(())
        };
        let step = FINEST_STEP.max(2.0 * reach / MOST_STEPS);
        let (_, region) = (low < high).then(|| regions::trace([low, high], step, LEAST_AREA, is_dark))?.pop_first()?;
        Some(Fill { region, depth })
    };
    paint.accents.spheres.iter().filter_map(fill_within).collect()
}
