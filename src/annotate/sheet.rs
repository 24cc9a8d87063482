//! The paper that annotations go on, and the marks that they share.

use crate::artwork::{Artwork, Layer, Paint, Path, Shape, Text};
use crate::camera::{StereoMode, View};
use crate::geometry::{Point, Vector};
use crate::lines::{RayCaster, Vec2, polyline};
use crate::mesh::Mesh;
use crate::mesh::analysis::palette::grey_of;
use crate::params::Colour;
use crate::scene::margins::Margins;
use crate::scene::pins::Locator;
use crate::scene::{Scene, Settings};

/// From the bottom.
#[derive(Clone, Copy)]
pub enum Level {
    Ghosts,
    Guides,
    SectionHatching,
    SectionOutlines,
    Halos,
    CentreLines,
    Measures,
    Leaders,
    Plates,
    Keys,
}

pub const SECTION_OUTLINES: &str = "section-outlines";
const LAYER_NAMES: [&str; 10] = [
    "ghosts",
    "guides",
    "section-hatching",
    SECTION_OUTLINES,
    "halos",
    "centre-lines",
    "measures",
    "leaders",
    "plates",
    "keys",
];

/// For the layers of several sheets.
pub fn sort(layers: &mut [Layer]) {
    layers.sort_by_key(|layer| LAYER_NAMES.iter().position(|name| *name == layer.name));
}

pub struct Sheet<'a> {
    pub scene: &'a Scene,
    /// As they are drawn with.
    pub settings: Settings,
    pub rays: RayCaster<'a>,
    pub locator: Locator<'a>,
    /// The low and high corners within which text stays.
    pub bounds: [Vec2; 2],
    pub margins: Margins,
    pub ink: Colour,
    pub paper: Colour,
    /// Of the lettering.
    pub size: f32,
    /// Of the measures, which labels keep outside of.
    pub occupied: Vec<Vec2>,
    layers: [Vec<Shape>; LAYER_NAMES.len()],
    texts: Vec<Text>,
}

impl<'a> Sheet<'a> {
    pub fn new(scene: &'a Scene, mesh: &'a Mesh, view: View) -> Self {
        const LEAST_CONTRAST: f32 = 0.35;
        /// In letter sizes. Printers leave the edge of a page blank.
        const EDGE: f32 = 1.6;
        let settings = scene.drawn_settings();
        let rays = settings.common.surface.ray_caster(mesh, view);
        let aspect = rays.half_size.x / rays.half_size.y;
        let size = settings.explanation.labels.letter_size(aspect);
        let corners = scene.cell.map_or([Vec2::zeros(), Vec2::repeat(1.0)], |cell| cell.corners);
        let [low, high] = corners.map(|share| (2.0 * share).add_scalar(-1.0).component_mul(&rays.half_size));
        let edge = (EDGE * size).min((high - low).min() / 4.0);
        let (ink, paper) = (settings.common.lines.colour, settings.common.general.background);
        let grey = |colour: Colour| grey_of(&Vector::from(colour.0));
        let plain_ink = if grey(paper) > 0.5 { Colour::BLACK } else { Colour::WHITE };
        Self {
            scene,
            locator: scene.locator(),
            bounds: [low.add_scalar(edge), high.add_scalar(-edge)],
            margins: Margins::new(&settings.explanation, &scene.model, aspect),
            ink: if (grey(ink) - grey(paper)).abs() > LEAST_CONTRAST { ink } else { plain_ink },
            paper,
            size,
            settings,
            rays,
            occupied: Vec::new(),
            layers: Default::default(),
            texts: Vec::new(),
        }
    }

    pub fn finish(self) -> Artwork {
        let mut artwork = Artwork { texts: self.texts, ..Artwork::default() };
        LAYER_NAMES.into_iter().zip(self.layers).for_each(|(name, shapes)| artwork.add(Layer { name, shapes }));
        artwork
    }

    /// What is drawn must then not depend on what one eye sees.
    pub fn is_in_stereo(&self) -> bool {
        self.settings.stereo.mode != StereoMode::Off
    }

    /// For what is hidden, or matters less.
    pub fn dim_ink(&self) -> Colour {
        self.ink.mixed(self.paper, 0.5)
    }

    /// Of leaders and dimension lines.
    pub fn fine_width(&self) -> f32 {
        0.06 * self.size
    }

    /// `None` for a point of the model that is behind the eye.
    pub fn spot(&self, point: Point) -> Option<Vec2> {
        let place = self.rays.view.place(point);
        (-place.z > self.rays.view.near).then(|| self.rays.spot(place))
    }

    /// It is in the picture, and nothing is more than `slack` points in front of it.
    fn shows(&self, point_view: Point, slack: f32, blocker: &mut Option<usize>) -> bool {
        let (spot, depth) = (self.rays.spot(point_view), -point_view.z);
        let tried = depth - slack * self.rays.point_size(depth);
        depth > self.rays.view.near && self.rays.contains(spot) && self.rays.clearness(spot, tried, blocker) > 0.0
    }

    /// A place that was typed is seldom quite on the surface.
    pub fn is_seen(&self, point: Point) -> bool {
        const SLACK: f32 = 5.0;
        self.shows(self.rays.view.place(point), SLACK, &mut None)
    }

    /// The stretches of a line through points of the model that can be seen.
    pub fn seen_runs(&self, points: impl IntoIterator<Item = Point>) -> Vec<Vec<Vec2>> {
        self.seen_runs_in_view(&points.into_iter().map(|point| self.rays.view.place(point)).collect::<Vec<_>>())
    }

    pub fn seen_runs_in_view(&self, points: &[Point]) -> Vec<Vec<Vec2>> {
        /// In points.
        const SLACK: f32 = 0.5;
        let mut blocker = None;
        self.runs_where(points, |point| self.shows(point, SLACK, &mut blocker))
    }

    /// The stretches of a line through points in view space at which it `shows`.
    pub fn runs_where(&self, points: &[Point], mut shows: impl FnMut(Point) -> bool) -> Vec<Vec<Vec2>> {
        /// In points.
        const STEP: f32 = 0.75;
        const SHORTEST: f32 = 1.0;
        const MOST_STEPS: f32 = 4000.0;
        if polyline::length(points.iter().map(|&point| self.rays.spot(point))) <= SHORTEST {
            return Vec::new();
        }
        let mut runs = vec![Vec::new()];
        for pair in points.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|point| self.rays.spot(point));
            let is_outside = !(from.inf(&to) <= self.rays.half_size && from.sup(&to) >= -self.rays.half_size);
            let steps = if is_outside { 1.0 } else { ((to - from).norm() / STEP).ceil().clamp(1.0, MOST_STEPS) };
            for point in (0..=steps as usize).map(|step| pair[0].lerp(&pair[1], step as f32 / steps)) {
                let last = runs.len() - 1;
                if shows(point) {
                    runs[last].push(self.rays.spot(point));
                } else if !runs[last].is_empty() {
                    runs.push(Vec::new());
                }
            }
        }
        runs.retain(|run| polyline::length(run.iter().copied()) > SHORTEST);
        runs
    }

    /// The low and high corners of the model in the picture, with its ghosts and measures.
    pub fn extent(&self) -> [Vec2; 2] {
        let spots = self.outermost_spots();
        let [low, high] = spots.iter().fold([spots[0]; 2], |[low, high], spot| [low.inf(spot), high.sup(spot)]);
        let growth = self.settings.common.reach() / self.rays.point_size((-self.rays.view.centre().z).max(0.1));
        [low.add_scalar(-growth), high.add_scalar(growth)]
    }

    /// At least one.
    pub fn outermost_spots(&self) -> Vec<Vec2> {
        let spots: Option<Vec<Vec2>> = self.rays.mesh.hull().iter().map(|&point| self.spot(point)).collect();
        let all_round = || Path::rectangle(self.bounds).steps.iter().map(|step| step.end()).collect();
        [spots.unwrap_or_else(all_round), self.occupied.clone()].concat()
    }

    pub fn add(&mut self, level: Level, shape: Shape) {
        self.layers[level as usize].push(shape);
    }

    pub fn line(&mut self, level: Level, spots: &[Vec2], colour: Colour, width: f32) {
        const TOLERANCE: f32 = 0.05;
        let kept: Vec<Vec2> =
            polyline::simplified(spots, TOLERANCE, |_| false).into_iter().map(|index| spots[index]).collect();
        self.add(level, Shape::line(Path::through(&kept), colour, width));
    }

    pub fn dashes(&mut self, level: Level, spots: &[Vec2], colour: Colour, width: f32) {
        let line = Shape::line(Path::through(spots), colour, width);
        self.add(level, Shape { paint: Paint::Line { width, is_dashed: true }, ..line });
    }

    /// With a rim of paper, so that it shows on a dark model too. A hidden one is dim and dashed.
    pub fn fine_line(&mut self, level: Level, spots: &[Vec2], is_seen: bool) {
        const HALO: f32 = 2.2;
        let width = self.fine_width();
        // On bare paper it would only wipe out the grain.
        let over_the_model = spots.windows(2).flat_map(|pair| self.stretch_on_the_model([pair[0], pair[1]]));
        for stretch in over_the_model.collect::<Vec<_>>() {
            self.line(Level::Halos, &stretch, self.paper, HALO * width);
        }
        match is_seen {
            true => self.line(level, spots, self.ink, width),
            false => self.dashes(level, spots, self.dim_ink(), width),
        }
    }

    fn stretch_on_the_model(&self, [from, to]: [Vec2; 2]) -> Option<[Vec2; 2]> {
        const STEP: f32 = 2.0;
        let steps = ((to - from).norm() / STEP).ceil().clamp(1.0, 1000.0);
        let spots = (0..=steps as usize).map(|step| from.lerp(&to, step as f32 / steps));
        let mut on_it = spots.filter(|&spot| self.rays.hit(spot).is_some());
        on_it.next().zip(on_it.next_back()).map(Into::into)
    }

    /// Where a leader ends. It is hollow if that place is hidden.
    pub fn dot(&mut self, level: Level, spot: Vec2, is_seen: bool) {
        let radius = 0.15 * self.size;
        self.add(Level::Halos, Shape::blot(Path::circle(spot, radius + self.fine_width()), self.paper));
        let circle = Path::circle(spot, radius);
        self.add(
            level,
            if is_seen {
                Shape::blot(circle, self.ink)
            } else {
                Shape::line(circle, self.dim_ink(), self.fine_width())
            },
        );
    }

    pub fn text(&self, text: &str) -> Text {
        Text::wrapped(text, self.size, f32::MAX, self.ink)
    }

    /// On a plate of paper, if the model is behind it.
    pub fn write(&mut self, text: Text) {
        let [low, high] = text.bounds();
        self.clear([low - Vec2::x() * 0.25 * text.size, high + Vec2::x() * 0.25 * text.size]);
        self.texts.push(text);
    }

    /// For text that has a ground of its own.
    pub fn write_plainly(&mut self, text: Text) {
        self.texts.push(text);
    }

    /// Lays paper over a rectangle, if the model is behind it.
    pub fn clear(&mut self, [low, high]: [Vec2; 2]) {
        const TRIES: [usize; 2] = [9, 3];
        let spots = (0..TRIES[0] * TRIES[1]).map(|index| {
            let share = Vec2::new(
                (index % TRIES[0]) as f32 / (TRIES[0] - 1) as f32,
                (index / TRIES[0]) as f32 / (TRIES[1] - 1) as f32,
            );
            low + (high - low).component_mul(&share)
        });
        if spots.into_iter().any(|spot| self.rays.hit(spot).is_some()) {
            self.add(Level::Plates, Shape::blot(Path::rectangle([low, high]), self.paper));
        }
    }
}
