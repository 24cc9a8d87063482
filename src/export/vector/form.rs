//! The simplified, lit surface at any spot of the picture, as `passes::light::form` gives it to the shaders.

use std::sync::Arc;

use super::hollows::Hollows;
use crate::geometry::{Point, Vector, ease};
use crate::lines::{Hit, Sight, Spot};
use crate::mesh::analysis::grooves::Groove;
use crate::passes::light::form::Exposure;
use crate::scene::Settings;

pub struct Form<'a> {
    pub sight: &'a Sight<'a>,
    from_light: Option<Sight<'a>>,
    light_view: Vector,
    normals: Arc<Vec<Vector>>,
    settings: &'a Settings,
    exposure: Exposure,
    is_even: bool,
    hollows: Option<Hollows>,
    grooves: Option<Arc<Vec<Groove>>>,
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
    pub fn new(sight: &'a Sight<'a>, settings: &'a Settings) -> Self {
        let (common, mesh) = (&settings.common, sight.mesh);
        let light_view = common.light.direction_view();
        let from_light = common.form.shadows.then(|| sight.through(sight.view.seen_from(light_view, 0.0)));
        Self {
            sight,
            from_light,
            light_view,
            normals: mesh.smooth_normals(common.form.smooth),
            settings,
            is_even: mesh.palette().is_even,
            exposure: Exposure::of(mesh, &common.form),
            hollows: (common.tone.occlusion > 0.0).then(|| Hollows::new(sight)),
            grooves: (common.tone.relief > 0.0).then(|| mesh.grooves()),
        }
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

    pub fn colour(&self, hit: Hit) -> Vector {
        let own = hit.colour(self.sight.mesh).unwrap_or(self.settings.common.surface.plain_colour().0.into());
        self.exposure.of_colour(own)
    }

    pub fn hollow(&self, spot: Spot) -> f32 {
        self.hollows.as_ref().map_or(0.0, |hollows| (self.settings.common.tone.occlusion * hollows.at(spot)).min(1.0))
    }

    /// `v_relief` of `glsl/passes/surface.vert`, as `relief_accent` of `glsl/lib/tone.glsl` scales it.
    pub fn accent(&self, point: &FormPoint) -> f32 {
        const DEPTH_WEIGHT: f32 = 0.15;
        const BULGE: f32 = -0.4;
        const GAIN: f32 = 8.0;
        const WITH_COLOURS: f32 = 0.42;
        let Some(grooves) = self.grooves.as_ref().filter(|_| point.hit.is_outside) else { return 0.0 };
        let (to_eye, place) = (self.sight.view.to_eye(point.position), point.hit.point);
        let relief = |Groove { lean, depth }| lean.dot(&to_eye) * ease(BULGE, 0.0, depth) + DEPTH_WEIGHT * depth;
        let corners = self.sight.mesh.shaded_triangles[place.triangle].map(|vertex| relief(grooves[vertex as usize]));
        let share = if self.is_even { 1.0 } else { WITH_COLOURS };
        self.settings.common.tone.relief * GAIN * share * Vector::from(corners).dot(&Vector::from(place.weights))
    }

    pub fn is_round(&self, spot: Spot, point: &FormPoint) -> bool {
        const LEAST_CURVATURE: f32 = 0.25;
        let turn = |step: Spot| self.at(spot + step).map_or(0.0, |beside| (beside.normal - point.normal).norm());
        turn(Spot::x()) + turn(Spot::y()) > LEAST_CURVATURE * self.sight.point_size(point.hit.depth)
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
