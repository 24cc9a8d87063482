//! The small dark shapes of the model, as they are seen.

use rayon::prelude::*;

use super::{Fill, Reference, Vec2, regions};
use crate::mesh::analysis::features::Sphere;

/// In points.
const FINEST_STEP: f32 = 0.7;
/// In square points.
const LEAST_AREA: f32 = 1.0;
/// Where each sample has a channel above this, there is no need for a closer look.
const SURELY_LIGHT: f32 = 0.55;
/// Across one shape.
const MOST_STEPS: f32 = 80.0;

pub fn find(reference: &Reference) -> Vec<Fill> {
    let seen = reference.seen;
    let mesh = seen.mesh.at_rest();
    let paint = mesh.paint();
    let fill_within = |sphere: &Sphere| {
        let posed = seen.mesh.carry_sphere(sphere);
        let centre = seen.place(posed.centre);
        let radius = posed.radius * seen.view.deform.most_stretch();
        let depth = Some(-centre.z - radius).filter(|&depth| depth > seen.view.near)?;
        let reach = radius / seen.point_size(depth);
        let low = seen.spot(centre).add_scalar(-reach).sup(&-seen.half_size);
        let high = seen.spot(centre).add_scalar(reach).inf(&seen.half_size);
        if reference.culls([low, high], depth, false) {
            return None;
        }
        let is_dark = |spot: Vec2| {
            if reference.darkest_round(spot) > SURELY_LIGHT {
                return None;
            }
            let point = reference.point_of(&reference.surface_at(spot, true, None).filter(|_| seen.hides)?);
            let is_this_one = (mesh.point_in(point.triangle, point.weights) - sphere.centre).norm() <= sphere.radius;
            (is_this_one && paint.accents.covers(mesh, point)).then_some(())
        };
        let step = FINEST_STEP.max(2.0 * reach / MOST_STEPS);
        let (_, region) = (low < high).then(|| regions::trace([low, high], step, LEAST_AREA, is_dark))?.pop_first()?;
        Some(Fill { region, depth })
    };
    paint.accents.spheres.par_iter().filter_map(fill_within).collect()
}
