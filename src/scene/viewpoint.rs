//! Turns a named view into angles, and finds a telling side for `auto`.

use rayon::prelude::*;

use super::{Scene, Settings};
use crate::camera::{Bearing, Camera, NamedView, Up};
use crate::geometry::{Bounds, Point, Vector, area_normal, ease, mix};
use crate::lines::{Hit, RayCaster, Vec2};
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
        let camera = &self.settings.camera;
        self.pivot.take_if(|_| camera.view != NamedView::Free);
        if camera.view == NamedView::Auto {
            self.settings.camera = best_camera(&self.model, &self.settings);
        } else if let Some(bearing) = camera.view.bearing() {
            self.settings.camera.face(from_its_front(&self.model, bearing));
            self.settings.camera.ortho = true;
        }
        // A scale bar is true only without perspective.
        self.settings.camera.ortho |= self.settings.has_scale_bar();
    }
}

/// OBJ and PLY files do not say which way is up. One that has a foot on z = 0, round that axis, was made with Z up.
fn stands_on_z(model: &Model) -> bool {
    /// As shares of its size.
    const RESTING: f64 = 0.03;
    const CENTRED: f64 = 0.2;
    /// A relief lies with its back there.
    const LEAST_HEIGHT: f64 = 0.5;
    /// The foot is in this share of the height, and covers this share of the ground under the model.
    const FOOT_HEIGHT: f64 = 0.06;
    const LEAST_FOOT: f64 = 0.2;
    let [centre, size] = [model.facts.bounds.centre(), model.facts.bounds.size()];
    let has_a_foot = || {
        let (mesh, size) = (&model.mesh, size / model.normalising.radius);
        let is_low = |&triangle: &usize| f64::from(mesh.centroid(triangle).z) < (FOOT_HEIGHT - 0.5) * size.z;
        let cover = |triangle: usize| f64::from(area_normal(&mesh.positions, mesh.triangles[triangle]).z.abs()) / 2.0;
        (0..mesh.triangles.len()).filter(is_low).map(cover).sum::<f64>() > LEAST_FOOT * size.x * size.y
    };
    model.facts.unit.is_none()
        && !model.is_z_up
        && (centre.z - size.z / 2.0).abs() < RESTING * size.z
        && (0..2).all(|axis| centre[axis].abs() < CENTRED * size[axis])
        && size.z > LEAST_HEIGHT * size.max()
        && has_a_foot()
}

/// A bare plate would not stand on its edge. The axis across it, if its file cannot say which way is up.
fn across_a_plate(model: &Model) -> Option<Up> {
    /// Over the shorter of its other sides.
    const THICKEST: f64 = 0.04;
    let size = model.facts.bounds.size();
    let (axis, thickness) = size.argmin();
    let is_thin = (1..3).all(|step| thickness < THICKEST * size[(axis + step) % 3]);
    let is_bare_solid = model.facts.volume.is_some() && model.mesh.palette().is_colourless;
    (model.facts.unit.is_none() && is_thin && is_bare_solid).then(|| [Up::PlusX, Up::PlusY, Up::PlusZ][axis])
}

pub(super) fn from_its_front(model: &Model, bearing: Bearing) -> Bearing {
    Bearing { azimuth: (bearing.azimuth + model.front_azimuth()) % 360.0, ..bearing }
}

/// The settings' camera, upright and on a telling side.
pub fn best_camera(model: &Model, settings: &Settings) -> Camera {
    let mut settings = settings.clone();
    if settings.camera.up == Up::Auto {
        settings.camera.up = if stands_on_z(model) { Up::PlusZ } else { across_a_plate(model).unwrap_or(Up::Auto) };
    }
    settings.camera.face(best_bearing(model, &settings));
    settings.camera
}

fn best_bearing(model: &Model, settings: &Settings) -> Bearing {
    /// How many times better than the usual view another must be: from the front, and from behind.
    const CLEARLY_BETTER: [f32; 2] = [1.12, 1.18];
    /// A higher view must be this much better again. It finds what has an open top.
    const HIGHER: f32 = 1.45;
    const HIGH: f32 = 35.0;

    // Framed by its sphere, a long thing that is seen end on is small.
    let settings = Settings {
        camera: Camera { up: settings.camera.up, tight: false, ..Camera::default() },
        ..settings.in_effect()
    };
    let mesh = settings.mesh_of(model);
    let size = upright_size(model, &settings);
    let elevation = elevation_for(size).unwrap_or(settings.camera.elevation);
    // A character's file says where its face is.
    let knows_its_front = model.faces_back || !model.rig.skins.is_empty();
    let trial = |azimuth: f32, elevation: f32| {
        let mut settings = settings.clone();
        settings.camera.face(from_its_front(model, Bearing { azimuth, elevation }));
        let rays = settings.common.surface.ray_caster(&mesh, settings.view_of(model, ASPECT));
        let to_eye = rays.view.to_eye(Point::origin());
        let planes = settings.explanation.section.planes.0.iter();
        let view_of_the_cuts = planes.map(|plane| (to_eye[plane.axis] * plane.sign()).max(0.01).sqrt()).product();
        Trial { view_of_the_cuts, ..Trial::of(Bearing { azimuth, elevation }, &rays, &model.parts) }
    };
    let azimuths = &AZIMUTHS[..if knows_its_front { 4 } else { 8 }];
    let level: Vec<Trial> = azimuths.par_iter().map(|&azimuth| trial(azimuth, elevation)).collect();
    // An animal's horns and tail may be pieces, but they are not things to look for.
    let has_things = elevation_for(size).is_some() || !model.parts.are_pieces();
    let fullest: Vec<u32> = (0..if has_things { model.parts.list.len() } else { 0 })
        .map(|part| level.iter().map(|trial| trial.samples_on[part]).max().unwrap_or(0))
        .collect();
    let merit = |trial: &Trial| {
        let azimuth = trial.bearing.azimuth;
        let handicap = if azimuth == AZIMUTHS[0] { 1.0 } else { CLEARLY_BETTER[usize::from(azimuth.abs() > 90.0)] };
        trial.score(&fullest) * trial.view_of_the_cuts / handicap
    };
    let best = level.iter().rev().max_by(|a, b| merit(a).total_cmp(&merit(b))).expect("there are trials");

    // A wall beside the eye hides what is in a room, and from nearer the open side it does not.
    let square_on = (best.bearing.azimuth / 90.0).round() * 90.0;
    let is_a_room = has_things && elevation < HIGH && best.is_mostly_walls;
    let narrower = is_a_room.then(|| trial((best.bearing.azimuth + square_on) / 2.0, elevation));
    let best = narrower.as_ref().filter(|narrower| narrower.shows_more_than(best)).unwrap_or(best);

    let may_be_open = elevation < HIGH && !knows_its_front && size.y < size.xz().max();
    let higher = may_be_open.then(|| trial(best.bearing.azimuth, HIGH));
    let higher = higher.filter(|higher| higher.score(&fullest) > HIGHER * best.score(&fullest));
    from_its_front(model, higher.as_ref().unwrap_or(best).bearing)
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

/// How much there is to see: the changes of tone within the outline, under a lamp at the eye, and the area.
fn interest(rays: &RayCaster, hits: &[Option<Hit>]) -> f32 {
    /// Of the logarithm of a tone. One hard edge counts for no more than a few soft ones.
    const MOST_STEP: f32 = 0.3;
    const PER_SAMPLE: f32 = 0.07;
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
    covered
        .map(|index| PER_SAMPLE + [1, SIDE].iter().filter_map(|stride| change(index, index + stride)).sum::<f32>())
        .sum()
}
