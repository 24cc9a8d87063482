//! The simplified, lit surface at any spot of the picture, as `passes::light::form` gives it to the shaders.

use std::sync::Arc;

use crate::geometry::{Point, Vector};
use crate::lines::{Hit, Sight, Spot};
use crate::passes::settings::Common;

pub struct Form<'a> {
    pub sight: &'a Sight<'a>,
    from_light: Option<Sight<'a>>,
    light_view: Vector,
    normals: Arc<Vec<Vector>>,
}

#[derive(Clone, Copy)]
pub struct FormPoint {
    pub hit: Hit,
    pub position: Point,
    /// Unit, on the side that is seen.
    pub normal: Vector,
    pub normal_view: Vector,
    pub n_dot_l: f32,
}

impl<'a> Form<'a> {
    pub fn new(sight: &'a Sight<'a>, common: &Common) -> Self {
        let light_view = common.light.direction_view();
        let from_light = common.form.shadows.then(|| sight.through(sight.view.seen_from(light_view, 0.0)));
        Self { sight, from_light, light_view, normals: sight.mesh.smooth_normals(common.form.smooth) }
    }

    pub fn at(&self, spot: Spot) -> Option<FormPoint> {
        let Sight { mesh, view, .. } = self.sight;
        let hit = self.sight.contains(spot).then(|| self.sight.solid_hit(spot))??;
        let position = hit.point.vertex(mesh).position;
        let corners = mesh.shaded_triangles[hit.point.triangle];
        let outward: Vector = (0..3).map(|k| self.normals[corners[k] as usize] * hit.point.weights[k]).sum();
        let normal = outward.try_normalize(1e-6)? * if hit.is_outside { 1.0 } else { -1.0 };
        let normal_view =
            view.model_to_view * (view.deform.jacobian(position).try_inverse()?.transpose() * normal).normalize();
        Some(FormPoint { hit, position, normal, normal_view, n_dot_l: normal_view.dot(&self.light_view) })
    }

    pub fn is_in_cast_shadow(&self, point: &FormPoint) -> bool {
        /// In radii, as in `glsl/lib/shadow.glsl`.
        const NORMAL_BIAS: f32 = 0.014;
        const LIGHT_BIAS: f32 = 0.025;
        self.from_light.as_ref().is_some_and(|light| {
            let lifted = light.view.place(point.position + NORMAL_BIAS * point.normal);
            light.clearness(light.spot(lifted), -lifted.z - LIGHT_BIAS, &mut None) == 0.0
        })
    }
}
