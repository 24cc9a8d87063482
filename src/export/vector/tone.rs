//! The direction and darkness of the hatching at any spot. The darkness follows `glsl/lib/tone.glsl` and
//! `glsl/styles/hatch.frag`, whose constants these are.

use std::sync::Arc;

use super::form::{Form, FormPoint};
use crate::geometry::{Vector, ease, mix};
use crate::lines::{Density, Sight, Spot};
use crate::mesh::analysis::hatching::Hatching;
use crate::mesh::analysis::palette::grey_of;
use crate::passes::light::form::{markedness, paper_grey};
use crate::scene::Settings;

pub struct Tone<'a> {
    form: Form<'a>,
    settings: &'a Settings,
    hatching: Arc<Hatching>,
    density: Option<&'a Density>,
    /// `None` for a model that is one colour all over.
    paper_grey: Option<f32>,
    markedness: f32,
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
    pub fn new(sight: &'a Sight, settings: &'a Settings, density: Option<&'a Density>) -> Self {
        let hatching = sight.mesh.hatching(settings.common.field.smooth, &Default::default());
        let paper_grey = (!sight.mesh.palette().is_even).then(|| paper_grey(sight.mesh, &settings.common.form));
        Self {
            form: Form::new(sight, settings),
            settings,
            hatching,
            density,
            paper_grey,
            markedness: markedness(sight.mesh),
        }
    }

    pub fn at(&self, spot: Spot) -> Option<Sample> {
        /// In radii.
        const NUDGE: f32 = 1e-4;
        let (sight, point) = (self.form.sight, self.form.at(spot)?);
        let seen = |step: Vector| sight.spot(sight.view.place(point.position + NUDGE * step));
        let direction = |step: Vector| (seen(step) - seen(-step)).try_normalize(1e-7);
        let along = self.hatching.directions[point.hit.point.triangle];
        Some(Sample {
            shade: self.shade(spot, &point),
            directions: [direction(along)?, direction(point.normal.cross(&along))?],
            normal_view: point.normal_view,
            depth: point.hit.depth,
        })
    }

    fn shade(&self, spot: Spot, point: &FormPoint) -> f32 {
        const GAIN: f32 = 0.95;
        const RELIEF_TONE: f32 = 0.45;
        const CROWD_LIGHTENING: f32 = 0.85;
        const LIGHTS_END: f32 = 0.62;
        const FAINTEST: [f32; 2] = [0.1, 0.22];

        let hatch = &self.settings.styles.hatch;
        let is_shadowed = self.form.is_in_cast_shadow(point);
        let tone = if hatch.modelled {
            let uncrowded = 1.0 - CROWD_LIGHTENING * self.density.map_or(0.0, |density| density.tone_at(spot));
            let drawn = self.drawn_tone(spot, point, is_shadowed, if hatch.inverted { 1.0 } else { uncrowded });
            let tone = GAIN * drawn + RELIEF_TONE * self.form.accent(point).clamp(-1.0, 1.0);
            let tone = if hatch.inverted { (1.0 - tone / LIGHTS_END) * uncrowded } else { tone };
            tone * ease(FAINTEST[0], FAINTEST[1], tone)
        } else {
            let light = if is_shadowed { 0.0 } else { point.n_dot_l.max(0.0) };
            if hatch.inverted { light } else { 1.0 - light }
        };
        if hatch.flats || self.form.is_round(spot, point) {
            (hatch.darkness * tone).clamp(0.0, hatch.deepest)
        } else {
            0.0
        }
    }

    fn drawn_tone(&self, spot: Spot, point: &FormPoint, is_shadowed: bool, uncrowded: f32) -> f32 {
        const WHITE_SHADE: f32 = 0.66;
        const WHITE_END: f32 = 0.3;
        const BLACK_TONE: f32 = 0.3;
        const BLACK_START: f32 = 0.5;
        const MARKING_TONE: f32 = 0.75;
        const OWN_IN_LIGHT: f32 = 0.26;
        const OWN_IN_HALF_TONE: f32 = 0.5;
        const LIGHT: [f32; 2] = [0.35, 0.85];
        const DARKEST_OPEN_TONE: f32 = 0.85;
        const SKIN_LIGHTENING: f32 = 0.72;
        const HOLLOW_TONE: f32 = 0.62;

        let n_dot_v = point.normal.dot(&self.form.sight.view.to_eye(point.position)).abs();
        let shade = form_shade(point.n_dot_l, n_dot_v, is_shadowed);
        let base = self.form.colour(point.hit);
        let own =
            self.paper_grey.map_or(0.0, |paper| self.settings.common.tone.colours * (1.0 - grey_of(&base) / paper));
        let shade = shade * self.paper_grey.map_or(1.0, |_| mix(WHITE_SHADE, 1.0, ease(0.0, WHITE_END, own)));
        let dark = ease(0.0, 1.0, own);
        let own = dark * mix(OWN_IN_HALF_TONE, OWN_IN_LIGHT, ease(LIGHT[0], LIGHT[1], point.n_dot_l));
        let own = own + BLACK_TONE * ease(BLACK_START, 1.0, dark);
        let tone = mix(shade + own * (1.0 - shade / DARKEST_OPEN_TONE), 1.0, HOLLOW_TONE * self.form.hollow(spot));
        let tone = tone * (1.0 - SKIN_LIGHTENING * self.paper_grey.map_or(0.0, |_| skin_likeness(base))) * uncrowded;
        mix(tone, 1.0, MARKING_TONE * self.markedness * dark * dark)
    }
}

fn form_shade(n_dot_l: f32, n_dot_v: f32, is_shadowed: bool) -> f32 {
    const CORE_SHADE: f32 = 0.68;
    const SHADE: [f32; 2] = [0.66, -0.25];
    const BOUNCE_LIGHT: f32 = 0.2;
    const BOUNCE: [f32; 2] = [-0.3, -0.85];
    const CAST_SHADE: f32 = 0.5;
    const CONTOUR_SHADE: f32 = 0.12;
    let shade = CORE_SHADE * ease(SHADE[0], SHADE[1], n_dot_l) - BOUNCE_LIGHT * ease(BOUNCE[0], BOUNCE[1], n_dot_l);
    shade.max(if is_shadowed { CAST_SHADE } else { 0.0 }) + CONTOUR_SHADE * (1.0 - n_dot_v).powi(2)
}

fn skin_likeness(base: Vector) -> f32 {
    const GREENS: [f32; 2] = [0.52, 0.64];
    const BLUES: [f32; 2] = [0.36, 0.48];
    const GREYS: [f32; 2] = [0.93, 0.85];
    let shares = base / base.x.max(1e-3);
    ease(GREYS[0], GREYS[1], shares.yz().max())
        * ease(GREENS[0], GREENS[1], shares.y)
        * ease(BLUES[0], BLUES[1], shares.z)
}
