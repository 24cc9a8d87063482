//! The direction and darkness of the hatching at any spot. The darkness follows `glsl/styles/hatch.frag`.

use std::sync::Arc;

use super::Spot;
use super::visibility::Visibility;
use crate::geometry::Vector;
use crate::mesh::Mesh;
use crate::mesh::analysis::hatching::Hatching;
use crate::mesh::analysis::palette::grey_of;
use crate::mesh::analysis::scatter::SurfacePoint;
use crate::scene::Settings;

pub struct Tone<'a> {
    mesh: &'a Mesh,
    visibility: &'a Visibility<'a>,
    from_light: Option<Visibility<'a>>,
    settings: &'a Settings,
    hatching: Arc<Hatching>,
    normals: Arc<Vec<Vector>>,
    is_even: bool,
}

#[derive(Clone, Copy)]
pub struct Sample {
    /// From 0 for bare paper to about 1.
    pub shade: f32,
    /// The strokes' direction in the picture, and that of the crossing ones. Unit, with any sign.
    pub directions: [Spot; 2],
    pub normal_view: Vector,
    pub depth: f32,
}

fn ease(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

impl<'a> Tone<'a> {
    pub fn new(mesh: &'a Mesh, visibility: &'a Visibility, settings: &'a Settings) -> Self {
        let common = &settings.common;
        let from_light = common.form.shadows.then(|| {
            Visibility::new(mesh, visibility.view.seen_from(common.light.direction_view(), 0.0), &common.surface)
        });
        let (hatching, normals) =
            (mesh.hatching(common.field.smooth, &Default::default()), mesh.smooth_normals(common.form.smooth));
        Self { mesh, visibility, from_light, settings, hatching, normals, is_even: mesh.palette().is_even }
    }

    pub fn at(&self, spot: Spot) -> Option<Sample> {
        let (view, hit) =
            (&self.visibility.view, self.visibility.hit(spot).filter(|_| self.visibility.contains(spot))?);
        let submesh = self.mesh.submesh_of(hit.triangle);
        let place = SurfacePoint { submesh, triangle: hit.triangle, weights: hit.weights };
        let point = place.vertex(self.mesh).position;
        let corners = self.mesh.shaded_triangles[hit.triangle];
        let normal: Vector = (0..3).map(|k| self.normals[corners[k] as usize] * hit.weights[k]).sum();
        let normal = normal.try_normalize(1e-6)? * normal.dot(&view.to_eye(point)).signum();

        let along = self.hatching.directions[hit.triangle];
        let seen = |point| self.visibility.spot(view.place(point));
        let direction = |step: Vector| (seen(point + 1e-3 * step)? - seen(point - 1e-3 * step)?).try_normalize(1e-6);
        let normal_view =
            view.model_to_view * (view.deform.jacobian(point).try_inverse()?.transpose() * normal).normalize();
        let is_shadowed = self.from_light.as_ref().is_some_and(|light| {
            let lifted = light.view.place(point + 0.014 * normal);
            light.spot(lifted).is_some_and(|spot| light.hides(spot, -lifted.z - 0.025))
        });
        let grey = place.colour(self.mesh).filter(|_| !self.is_even).map_or(1.0, |colour| grey_of(&colour));
        let shade = self.shade(normal_view, normal.dot(&view.to_eye(point)), is_shadowed, grey);
        Some(Sample {
            shade,
            directions: [direction(along)?, direction(normal.cross(&along))?],
            normal_view,
            depth: hit.depth,
        })
    }

    /// `shade_of` in `glsl/styles/hatch.frag`, whose constants these are.
    fn shade(&self, normal_view: Vector, n_dot_v: f32, is_shadowed: bool, grey: f32) -> f32 {
        const CORE_SHADE: f32 = 0.88;
        const SHADE_START: f32 = 0.86;
        const SHADE_SPAN: f32 = 1.15;
        const BOUNCE_LIGHT: f32 = 0.2;
        const BOUNCE_START: f32 = -0.35;
        const BOUNCE_FULL: f32 = -0.9;
        const CAST_SHADE: f32 = 0.66;
        const CONTOUR_SHADE: f32 = 0.14;
        const EXPOSURE: f32 = 1.2;
        const PALE_WEIGHT: f32 = 0.4;
        const LOSS_IN_SHADE: f32 = 0.4;

        let hatch = &self.settings.styles.hatch;
        let n_dot_l = normal_view.dot(&self.settings.common.light.direction_view());
        if !hatch.modelled {
            return hatch.darkness * if is_shadowed { 1.0 } else { 1.0 - n_dot_l.max(0.0) };
        }
        let mut shade = CORE_SHADE * ((SHADE_START - n_dot_l) / SHADE_SPAN).clamp(0.0, 1.0);
        shade -= BOUNCE_LIGHT * ease(BOUNCE_START, BOUNCE_FULL, n_dot_l);
        if is_shadowed {
            shade = shade.max(CAST_SHADE);
        }
        shade += CONTOUR_SHADE * (1.0 - n_dot_v).powi(2);
        let own = (1.0 - EXPOSURE * grey).max(0.0);
        hatch.darkness * (shade + own * own * (PALE_WEIGHT + own) * (1.0 - LOSS_IN_SHADE * shade))
    }
}
