//! The direction and darkness of the hatching at any spot. The darkness follows `glsl/styles/hatch.frag`.

use std::sync::Arc;

use super::form::Form;
use crate::geometry::{Vector, ease};
use crate::lines::{Sight, Spot};
use crate::mesh::analysis::hatching::Hatching;
use crate::mesh::analysis::palette::grey_of;
use crate::scene::Settings;

pub struct Tone<'a> {
    form: Form<'a>,
    settings: &'a Settings,
    hatching: Arc<Hatching>,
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

impl<'a> Tone<'a> {
    pub fn new(sight: &'a Sight, settings: &'a Settings, _density: Option<&'a crate::lines::Density>) -> Self {
        let hatching = sight.mesh.hatching(settings.common.field.smooth, &Default::default());
        Self { form: Form::new(sight, &settings.common), settings, hatching, is_even: sight.mesh.palette().is_even }
    }

    pub fn at(&self, spot: Spot) -> Option<Sample> {
        /// In radii.
        const NUDGE: f32 = 1e-4;
        let (sight, point) = (self.form.sight, self.form.at(spot)?);
        let seen = |step: Vector| sight.spot(sight.view.place(point.position + NUDGE * step));
        let direction = |step: Vector| (seen(step) - seen(-step)).try_normalize(1e-7);
        let along = self.hatching.directions[point.hit.point.triangle];
        let grey = point.hit.colour(sight.mesh).filter(|_| !self.is_even).map_or(1.0, |colour| grey_of(&colour));
        let n_dot_v = point.normal.dot(&sight.view.to_eye(point.position)).abs();
        Some(Sample {
            shade: self.shade(point.n_dot_l, n_dot_v, self.form.is_in_cast_shadow(&point), grey),
            directions: [direction(along)?, direction(point.normal.cross(&along))?],
            normal_view: point.normal_view,
            depth: point.hit.depth,
        })
    }

    /// `shade_of` in `glsl/styles/hatch.frag`, whose constants these are.
    fn shade(&self, n_dot_l: f32, n_dot_v: f32, is_shadowed: bool, grey: f32) -> f32 {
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
