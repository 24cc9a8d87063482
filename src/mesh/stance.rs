//! Which side of a model is its top, and which its front, where its file does not say.
//!
//! Each side is scored by a few signs, as in Fu and others 2008. The usual one keeps its place unless another is clearly
//! better, since a wrong guess is worse than none.

use std::f32::consts::FRAC_PI_4;

use nalgebra::{Vector2, Vector3};

use super::Model;
use super::analysis::survey::{Sample, Survey};
use crate::asset::Pose;
use crate::geometry::{Side, Vector, ease};

impl Model {
    /// As its format has it, or as most files of that format do.
    pub fn usual_top(&self) -> Side {
        if self.is_z_up { Side::PLUS_Z } else { Side::PLUS_Y }
    }

    /// The formats that name a unit are those that name an up axis.
    pub fn names_its_top(&self) -> bool {
        self.facts.unit.is_some()
    }

    /// Bare, closed, and built square to its axes.
    pub fn is_machined(&self) -> bool {
        self.facts.boundary_edges == 0 && self.mesh.palette().is_colourless && self.mesh.survey().organic_share() < 0.5
    }

    pub fn likely_top(&self) -> Side {
        /// What counts against the other of +Y and +Z, and against any other side.
        const HANDICAPS: [f32; 2] = [1.9, 2.8];
        if self.names_its_top() {
            return self.usual_top();
        }
        let merit = |side: Side| match side {
            _ if side == self.usual_top() => self.fitness_as_top(side),
            Side::PLUS_Y | Side::PLUS_Z => self.fitness_as_top(side) - HANDICAPS[0],
            _ => self.fitness_as_top(side) - HANDICAPS[1],
        };
        let merits = Side::ALL.map(|side| (merit(side), side));
        merits.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(self.usual_top(), |(_, side)| side)
    }

    /// In natural logarithms of the odds. The weights were fitted to about 60 public models whose tops are known.
    fn fitness_as_top(&self, top: Side) -> f32 {
        let survey = self.mesh.survey();
        let (height, sides) = (survey.size[top.axis], top.across(survey.size));
        let origin = self.normalising.to_model(Vector3::zeros()).coords.component_div(&survey.size);
        let rests_on_zero = ease(0.03, 0.01, (top.along(origin) + 0.5).abs());
        let is_over_the_origin = ease(0.4, 0.2, top.across(origin).amax());
        let mirrored = survey.symmetry.map(|share| ease(0.55, 0.95, share));
        let (base, contrast) = (Base::under(self, top), survey.contrast(top));
        [
            // Modellers build on the ground plane.
            2.4 * rests_on_zero * (1.0 + is_over_the_origin),
            // Left is like right, but top is seldom like bottom.
            -mirrored[top.axis] * (1.2 + 1.1 * (1.0 - top.across(mirrored).max())),
            1.7 * base.spread + 0.8 * base.contact + 1.4 * base.tipping_angle,
            // The underside is plain. But what has the finest triangles is more often a face than a top.
            1.3 * (contrast.roughness - contrast.flatness) - 0.6 * contrast.fineness,
            // What is flat lies down.
            1.2 * ease(0.75, 0.15, height / sides.min()),
        ]
        .iter()
        .sum()
    }

    /// `None` unless its file, its joints or its shape tell.
    pub fn likely_front(&self, top: Side) -> Option<Side> {
        let of_the_file = Some(Side::PLUS_Z.opposite()).filter(|_| self.faces_back);
        let level = |front: &Side| front.axis != top.axis;
        of_the_file.filter(level).or_else(|| self.front_by_joints(top)).or_else(|| self.front_by_shape(top))
    }

    /// A figure's left hand is to the left of where it looks.
    fn front_by_joints(&self, top: Side) -> Option<Side> {
        /// In radii.
        const LEAST_SPAN: f32 = 0.02;
        let joints = Vec::from_iter(self.rig.skins.iter().flat_map(|skin| &skin.joints));
        let transforms =
            (!joints.is_empty()).then(|| self.rig.global_transforms(&Pose::at_rest(&self.rig).transforms))?;
        let middle_of = |word: &str| {
            let named = joints.iter().filter(|&&&joint| is_named(&self.rig.nodes[joint].name, word));
            let places = Vec::from_iter(named.map(|&&joint| transforms[joint].column(3).xyz()));
            (!places.is_empty())
                .then(|| self.normalising.to_model(places.iter().sum::<Vector3<f64>>() / places.len() as f64))
        };
        let ahead = (middle_of("left")? - middle_of("right")?).cross(&top.direction());
        (ahead.norm() > LEAST_SPAN).then(|| Side::nearest(ahead))
    }

    /// The front is the end that has the face. It lies in the mirror plane, if a model has just one.
    fn front_by_shape(&self, top: Side) -> Option<Side> {
        /// Shares of the surface: what is mirrored across that plane, and how much less is across any other.
        const LEAST_SYMMETRY: f32 = 0.75;
        const LEAST_LEAD: f32 = 0.15;
        /// Of the signs: for a format that names no front, to turn one that does sideways, and to turn it round or to
        /// do without a mirror plane.
        const LEAST_EVIDENCE: [f32; 3] = [0.28, 0.45, 0.9];
        let survey = self.mesh.survey();
        let across = survey.symmetry.imax();
        let others = Side { axis: across, is_negative: false }.across(survey.symmetry);
        let is_mirrored = across != top.axis && survey.symmetry[across] > LEAST_SYMMETRY.max(others.max() + LEAST_LEAD);
        // A posed figure has none. Nor has a room, but that has no face either.
        let may_face = |ahead: &Side| if is_mirrored { ahead.axis != across } else { survey.organic_share() > 0.5 };
        let level = [1, 2].map(|step| Side { axis: (top.axis + step) % 3, is_negative: false });
        let signs = level.into_iter().filter(may_face).map(|ahead| (signs_of_a_face(&survey, top, ahead), ahead));
        let (evidence, ahead) = signs.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        let front = Side { is_negative: evidence < 0.0, ..ahead };
        let usual_back = if self.is_z_up { Side::PLUS_Y } else { Side::PLUS_Z.opposite() };
        let doubt = if self.names_its_top() { 1 + usize::from(front == usual_back) } else { 0 };
        (evidence.abs() > LEAST_EVIDENCE[if is_mirrored { doubt } else { 2 }]).then_some(front)
    }
}

/// Such as `LeftArm`, `arm.L` or `Bip01 L Hand`.
fn is_named(joint: &str, word: &str) -> bool {
    let joint = joint.to_lowercase();
    joint.contains(word) || joint.split(|letter: char| !letter.is_alphabetic()).any(|part| part == &word[..1])
}

/// Positive if the face is on that side, and negative if it is on the opposite one.
fn signs_of_a_face(survey: &Survey, top: Side, ahead: Side) -> f32 {
    // From 0 at the bottom to 1 at the top.
    let height = |sample: &Sample| top.along(sample.place) / survey.size[top.axis] + 0.5;
    let within = |low: f32, high: f32| move |sample: &Sample| f32::from((low..high).contains(&height(sample)));
    let lead = |one: Option<Vector>, other: Option<Vector>| {
        one.zip(other).map_or(0.0, |(one, other)| ahead.along(one - other) / survey.size[ahead.axis])
    };
    let upper = within(0.4, 2.0);
    let detail = lead(survey.mean_place(|sample| upper(sample) * sample.fineness), survey.mean_place(upper));
    let toes = lead(survey.mean_place(within(-1.0, 0.04)), survey.mean_place(within(0.08, 0.2)));
    let head = lead(survey.mean_place(within(0.75, 2.0)), survey.mean_place(|_| 1.0));
    // An animal is highest at its head, but a bed or a chair at its back, and what creeps at its belly or its tail.
    let stands = ease(0.8, 1.3, survey.size[top.axis] / survey.size[3 - top.axis - ahead.axis]);
    let contrast = survey.contrast(ahead);
    contrast.fineness + 0.5 * contrast.roughness - contrast.flatness
        + 1.5 * (detail + toes)
        + 3.0 * survey.organic_share() * stands * head
}

/// What a model would stand on.
struct Base {
    /// Its width, as a share of the model's.
    spread: f32,
    /// The same for the faces that lie on the ground.
    contact: f32,
    /// In radians: how far the model could be tilted before it fell.
    tipping_angle: f32,
}

impl Base {
    fn under(model: &Model, top: Side) -> Self {
        /// As a share of the model's height.
        const HEIGHT: f32 = 0.035;
        const MOST_SPREAD: f32 = 0.8;
        let survey = model.mesh.survey();
        let (height, sides) = (survey.size[top.axis], top.across(survey.size));
        let is_low = |place: Vector| top.along(place) < (HEIGHT - 0.5) * height;
        let centre = survey.mean_place(|_| 1.0).unwrap_or_default();
        let hull = model.mesh.hull();
        let feet = hull.iter().filter(|point| is_low(point.coords)).map(|point| top.across(point.coords - centre));
        let feet: Vec<Vector2<f32>> = feet.collect();
        // How far the feet reach from the centre, in eight directions.
        let reaches = |scale: Vector2<f32>| -> [f32; 8] {
            std::array::from_fn(|step| {
                let (sin, cos) = (step as f32 * FRAC_PI_4).sin_cos();
                feet.iter().map(|foot| foot.component_div(&scale).dot(&Vector2::new(cos, sin))).fold(-2.0, f32::max)
            })
        };
        let shares = reaches(sides);
        let widths = nalgebra::Vector4::from_fn(|step, _| (shares[step] + shares[step + 4]).max(0.0));
        let low = survey.samples.iter().filter(|sample| is_low(sample.place));
        let lying: f32 = low.map(|sample| top.along(sample.normal).powi(4)).sum();
        let least_reach = reaches(Vector2::repeat(1.0)).into_iter().fold(f32::MAX, f32::min);
        Self {
            spread: (widths.min() * widths.mean()).sqrt().min(MOST_SPREAD),
            contact: (lying * survey.sample_area / sides.product()).min(1.0).sqrt(),
            tipping_angle: least_reach.max(0.0).atan2(top.along(centre) + height / 2.0),
        }
    }
}
