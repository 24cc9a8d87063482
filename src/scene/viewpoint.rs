//! Turns a named view into angles, and finds a telling side for `auto`.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Scene, Settings};
use crate::camera::{Bearing, Camera, NamedView};
use crate::geometry::{Bounds, Point, Vector, ease, mix};
use crate::lines::{Hit, RayCaster, Vec2};
use crate::markup::BackdropChoice;
use crate::mesh::analysis::palette::grey_of;
use crate::mesh::{Model, Parts};

/// Three-quarter views only, since a square-on one has many edges and little depth. The usual one is first.
const AZIMUTHS: [f32; 8] = [30.0, -30.0, 60.0, -60.0, 120.0, -120.0, 150.0, -150.0];
/// Of the trial pictures, which are square so that every size of picture gets the same view.
const ASPECT: f32 = 1.0;
const SIDE: usize = 88;

impl Scene {
    /// Leaves the angles that it chose in the settings, and so in a picture's look.
    pub fn settle_view(&mut self) {
        let view = self.settings.camera.view;
        if view != NamedView::Free {
            self.pivot = None;
            self.settings.stand(self.levels.opened());
        }
        if view == NamedView::Auto {
            let bearing = best_bearing(&self.subject(), &self.settings);
            self.settings.camera.face(bearing);
        } else if let Some(bearing) = view.bearing() {
            self.settings.camera.face(self.settings.before_its_front(&self.model, bearing));
            self.settings.camera.ortho = true;
        }
        // A scale bar is true only without perspective.
        self.settings.camera.ortho |= self.settings.has_scale_bar();
    }

    /// What is drawn, or will be once its backdrop is trimmed.
    fn subject(&self) -> Arc<Model> {
        let explanation = &self.settings.explanation;
        let awaits_trimming = explanation.parts.backdrop == BackdropChoice::Trim && self.model.arranged.is_none();
        awaits_trimming.then(|| self.model.arrange(explanation).ok()).flatten().unwrap_or_else(|| self.model.clone())
    }
}

impl Settings {
    /// For settings whose camera nobody has placed. One that differs from the default in any way is left alone.
    pub fn ask_for_a_view(&mut self) {
        if self.camera == (Camera { guess: self.camera.guess, ..Camera::default() }) {
            self.camera.view = NamedView::Auto;
        }
    }
}

fn best_bearing(model: &Model, settings: &Settings) -> Bearing {
    /// How many times better than the usual view another must be: from the front, from behind, and from behind a shape
    /// that seems to have a face.
    const CLEARLY_BETTER: [f32; 3] = [1.12, 1.18, 1.4];
    /// A higher view must be this much better again. It finds what has an open top.
    const HIGHER: f32 = 1.45;
    const HIGH: f32 = 35.0;

    // Framed by its sphere, a long thing that is seen end on is small.
    let Camera { up, front, guess, .. } = settings.camera;
    let mut settings =
        Settings { camera: Camera { up, front, tight: false, ..Camera::default() }, ..settings.in_effect() };
    // Frames that are drawn one by one must all get the same view.
    settings.common.general.time = 0.0;
    let mesh = settings.mesh_of(model);
    let size = upright_size(model, &settings);
    let elevation = elevation_for(size).unwrap_or(settings.camera.elevation);
    let is_usual = |bearing: Bearing| (settings.before_its_front(model, bearing).azimuth - AZIMUTHS[0]) % 360.0 == 0.0;
    let has_a_face = guess && model.whole().likely_front(settings.top_of(model)).is_some();
    let is_sideways = settings.front_azimuth(model).abs() == 90.0;
    let trial = |azimuth: f32, elevation: f32| {
        let mut settings = settings.clone();
        settings.camera.face(settings.before_its_front(model, Bearing { azimuth, elevation }));
        let rays = settings.common.surface.ray_caster(&mesh, settings.view_of(model, ASPECT));
        let to_eye = rays.view.to_eye(Point::origin());
        let planes = settings.explanation.section.planes.0.iter();
        let view_of_the_cuts = planes.map(|plane| (to_eye[plane.axis] * plane.sign()).max(0.01).sqrt()).product();
        Trial { view_of_the_cuts, ..Trial::of(Bearing { azimuth, elevation }, &rays, &model.parts) }
    };
    let azimuths = &AZIMUTHS[..if settings.knows_its_front(model) { 4 } else { 8 }];
    let level: Vec<Trial> = azimuths.par_iter().map(|&azimuth| trial(azimuth, elevation)).collect();
    // An animal's horns and tail may be pieces, but they are not things to look for.
    let has_things = elevation_for(size).is_some() || !model.parts.are_pieces();
    let fullest: Vec<u32> = (0..if has_things { model.parts.list.len() } else { 0 })
        .map(|part| level.iter().map(|trial| trial.samples_on[part]).max().unwrap_or(0))
        .collect();
    let merit = |trial: &Trial| {
        let azimuth = trial.bearing.azimuth;
        // A model that its maker stood sideways is meant to be seen more from its side.
        let is_first = if is_sideways { is_usual(trial.bearing) } else { azimuth == AZIMUTHS[0] };
        let handicap = if is_first {
            1.0
        } else {
            CLEARLY_BETTER[if azimuth.abs() > 90.0 { 1 + usize::from(has_a_face) } else { 0 }]
        };
        trial.score(&fullest) * trial.view_of_the_cuts / handicap
    };
    let best = level.iter().rev().max_by(|a, b| merit(a).total_cmp(&merit(b))).expect("there are trials");

    // A wall beside the eye hides what is in a room, and from nearer the open side it does not.
    let square_on = (best.bearing.azimuth / 90.0).round() * 90.0;
    let is_a_room = has_things && elevation < HIGH && best.is_mostly_walls;
    let narrower = is_a_room.then(|| trial((best.bearing.azimuth + square_on) / 2.0, elevation));
    let best = narrower.as_ref().filter(|narrower| narrower.shows_more_than(best)).unwrap_or(best);

    let may_be_open = elevation < HIGH && model.rig.skins.is_empty() && size.y < size.xz().max();
    let higher = may_be_open.then(|| trial(best.bearing.azimuth, HIGH));
    let higher = higher.filter(|higher| higher.score(&fullest) > HIGHER * best.score(&fullest));
    settings.before_its_front(model, higher.as_ref().unwrap_or(best).bearing)
}

fn upright_size(model: &Model, settings: &Settings) -> Vector {
    let view = settings.view_of(model, ASPECT);
    let upright: Vec<_> =
        settings.mesh_of(model).hull().iter().map(|&point| view.model_to_upright * view.deform.apply(point)).collect();
    Bounds::of(&upright).size().cast()
}

/// The flatter a model of this size, the more it is looked down on. `None` unless it is flat.
fn elevation_for(size: Vector) -> Option<f32> {
    /// Height over the narrower of the other two sides, so that a long thing is not taken for a flat one.
    const FLAT: f32 = 0.6;
    const FLATTEST: f32 = 0.08;
    const ELEVATIONS: [f32; 2] = [35.0, 50.0];
    let flatness = size.y / size.xz().min();
    (flatness < FLAT).then(|| mix(ELEVATIONS[0], ELEVATIONS[1], ease(FLAT, FLATTEST, flatness)).round())
}

struct Trial {
    bearing: Bearing,
    interest: f32,
    /// For each part.
    samples_on: Vec<u32>,
    is_mostly_walls: bool,
    /// 1 if it faces them squarely, or there are none.
    view_of_the_cuts: f32,
}

impl Trial {
    fn of(bearing: Bearing, rays: &RayCaster, parts: &Parts) -> Self {
        let step = 2.0 * rays.half_size.y / SIDE as f32;
        let spot = |index: usize| Vec2::new((index % SIDE) as f32 + 0.5, (index / SIDE) as f32 + 0.5) * step;
        let hits: Vec<Option<Hit>> = (0..SIDE * SIDE).map(|index| rays.hit(spot(index) - rays.half_size)).collect();
        let mut samples_on = vec![0; parts.list.len()];
        hits.iter().flatten().for_each(|hit| samples_on[parts.part_of(hit.point.triangle) as usize] += 1);
        let on_walls = hits.iter().flatten().filter(|hit| rays.mesh.is_a_wall(hit.point.triangle)).count();
        let is_mostly_walls = 2 * on_walls > hits.iter().flatten().count();
        Self { bearing, interest: interest(rays, &hits), samples_on, is_mostly_walls, view_of_the_cuts: 1.0 }
    }

    /// A view that hides small things is worth less. `fullest` is the most that any view shows of each part.
    fn score(&self, fullest: &[u32]) -> f32 {
        let weighted = |(&seen, &most): (&u32, &u32)| (seen.min(most) as f32).sqrt();
        let shown: f32 = self.samples_on.iter().zip(fullest).map(weighted).sum();
        self.interest * (1.0 + shown) / (1.0 + fullest.iter().map(|&most| (most as f32).sqrt()).sum::<f32>())
    }

    /// Of some small part, and of the small parts as a whole: far more than a mere turn towards them would show.
    fn shows_more_than(&self, other: &Self) -> bool {
        const FAR_MORE: f32 = 1.5;
        /// In samples. It steadies the ratio for a speck.
        const NOISE: f32 = 4.0;
        const SMALL: u32 = (SIDE * SIDE / 50) as u32;
        let small = self.samples_on.iter().zip(&other.samples_on).filter(|&(a, b)| *a.max(b) < SMALL);
        let gains = small.map(|(&here, &there)| (here as f32 + NOISE) / (there as f32 + NOISE));
        gains.clone().any(|gain| gain > FAR_MORE) && gains.product::<f32>() > FAR_MORE
    }
}

/// How much there is to see: the changes of tone within the outline, under a lamp at the eye, the area, and the bold
/// print that a label has on its front.
fn interest(rays: &RayCaster, hits: &[Option<Hit>]) -> f32 {
    /// Of the logarithm of a tone. One hard edge counts for no more than a few soft ones.
    const MOST_STEP: f32 = 0.3;
    const PER_SAMPLE: f32 = 0.07;
    const PER_BOLD_PRINT: f32 = 6.0;
    const AMBIENT: f32 = 0.2;
    let tone_at = |index: usize| {
        let hit = hits[index]?;
        let vertex = hit.point.vertex(rays.mesh);
        let light =
            vertex.normal.try_normalize(1e-6).unwrap_or_else(Vector::z).dot(&rays.view.to_eye(vertex.position)).abs();
        Some(((AMBIENT + light) * (AMBIENT + hit.colour(rays.mesh).map_or(1.0, |colour| grey_of(&colour)))).ln())
    };
    let tones: Vec<Option<f32>> = (0..SIDE * SIDE).map(tone_at).collect();
    let change = |index: usize, other: usize| Some((tones[index]? - (*tones.get(other)?)?).abs().min(MOST_STEP));
    let covered = (0..tones.len()).filter(|&index| tones[index].is_some());
    let printed = hits.iter().flatten().filter(|hit| rays.mesh.material_at(hit.point.triangle).maps.base.is_some());
    let greys = Vec::from_iter(printed.filter_map(|hit| Some(grey_of(&hit.colour(rays.mesh)?))));
    let mean = greys.iter().sum::<f32>() / greys.len().max(1) as f32;
    let boldness: f32 = greys.iter().map(|grey| (mean - grey).max(0.0).powi(2)).sum();
    PER_BOLD_PRINT * boldness
        + covered
            .map(|index| PER_SAMPLE + [1, SIDE].iter().filter_map(|stride| change(index, index + stride)).sum::<f32>())
            .sum::<f32>()
}
