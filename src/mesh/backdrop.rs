//! Tells a small subject from the floor, the table or the sky that came in its file.
//!
//! A floor is the widest level plane, with all that is under it. A sky is a piece that holds all the rest. Either counts
//! only if what is left is far smaller, so a room keeps its floor and a plate its boss.

use std::sync::Arc;

use super::disjoint::{self, Labels};
use super::{Mesh, Model};
use crate::geometry::{Bounds, Side, Vector, area_normal};
use crate::mesh::analysis::backs::Backs;

#[derive(Debug)]
pub struct Backdrop {
    /// For each triangle.
    pub roles: Vec<Staging>,
    /// In model space.
    pub subject: Bounds,
    /// The side that the floor faces.
    pub top: Side,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Staging {
    Subject,
    /// What the subject stands on.
    Floor,
    /// The sky, and what is under the floor.
    Beyond,
}

/// A level plane, as heights along its axis.
struct Level {
    lowest: f32,
    highest: f32,
    area: f32,
    /// One of its largest triangles.
    triangle: usize,
}

impl Model {
    pub fn backdrop(&self) -> Arc<Option<Backdrop>> {
        let whole = self.whole();
        whole.mesh.derived.backdrop.get((), || Backdrop::of(whole))
    }
}

impl Backdrop {
    fn of(model: &Model) -> Option<Self> {
        /// The largest that a subject is, as a share of its sky.
        const IN_A_SKY: f64 = 0.25;
        let mesh = &*model.mesh;
        let pieces = std::cell::LazyCell::new(|| {
            let pieces = disjoint::pieces(mesh.positions.len(), &mesh.triangles);
            Labels { of: mesh.triangles.iter().map(|corners| pieces.of[corners[0] as usize]).collect(), ..pieces }
        });
        let sky = (model.parts.list.len() > 1).then(|| sky(mesh, &pieces)).flatten();
        let is_sky = |triangle: usize| sky.is_some_and(|(piece, _)| pieces.of[triangle] == piece);
        let role = |triangle| if is_sky(triangle) { Staging::Beyond } else { Staging::Subject };
        let roles: Vec<Staging> = (0..mesh.triangles.len()).map(role).collect();
        let tops = [Side::PLUS_Y, Side::PLUS_Z].into_iter();
        let mut tops = tops.filter(|&top| top == model.usual_top() || !model.names_its_top());
        let on_a_floor =
            tops.find_map(|top| Self::on_a_floor(mesh, &roles, top, widest_level(mesh, &roles, top)?, &pieces));
        let found = on_a_floor.or_else(|| {
            let subject = bounds_of(mesh, |triangle| sky.is_some() && roles[triangle] == Staging::Subject);
            (subject.size().max() < IN_A_SKY * sky?.1.size().max()).then_some(Self {
                roles,
                subject,
                top: model.usual_top(),
            })
        })?;
        // A housing hides small parts too, but nobody would look at it from within.
        let is_seen_through =
            |triangle: usize| mesh.backs()[mesh.submeshes[mesh.submesh_of(triangle)].material] == Backs::Hidden;
        let of_the_sky = Vec::from_iter((0..mesh.triangles.len()).filter(|&triangle| is_sky(triangle)));
        let is_plainer = 2 * of_the_sky.len() < mesh.triangles.len();
        let is_far_off = sky.is_some_and(|(_, sky)| found.subject.size().max() < IN_A_SKY / 2.0 * sky.size().max());
        of_the_sky
            .first()
            .is_none_or(|&triangle| is_seen_through(triangle) || is_plainer && is_far_off)
            .then_some(found)
    }

    fn on_a_floor(mesh: &Mesh, roles: &[Staging], top: Side, level: Level, pieces: &Labels) -> Option<Self> {
        /// The largest that a subject is, and the thickest that a slab is, as shares of the floor's shorter side.
        const LARGEST_SUBJECT: f32 = 0.42;
        const THICKEST_SLAB: f32 = 0.03;
        /// As a share of its width. Anything lower is a relief.
        const LOWEST_SUBJECT: f32 = 0.15;
        /// How many times fewer triangles than the subject a table has.
        const PLAINER: usize = 10;
        let height = |triangle: usize| top.along(mesh.centroid(triangle).coords);
        let triangles = || (0..roles.len()).filter(|&triangle| roles[triangle] == Staging::Subject);
        let mut rises = vec![false; pieces.count];
        triangles().for_each(|triangle| rises[pieces.of[triangle] as usize] |= height(triangle) > level.highest);
        let floor = pieces.of[level.triangle];
        let role = |triangle: usize| match pieces.of[triangle] {
            _ if roles[triangle] == Staging::Beyond => Staging::Beyond,
            piece if height(triangle) > level.highest || piece != floor && rises[piece as usize] => Staging::Subject,
            _ if height(triangle) >= level.lowest => Staging::Floor,
            _ => Staging::Beyond,
        };
        let staged: Vec<Staging> = (0..roles.len()).map(role).collect();
        let under = Vec::from_iter(triangles().filter(|&triangle| staged[triangle] != Staging::Subject));
        let subject = bounds_of(mesh, |triangle| staged[triangle] == Staging::Subject);
        let is_under = |triangle: usize| roles[triangle] == Staging::Subject && staged[triangle] != Staging::Subject;
        let [own, room] = [subject, bounds_of(mesh, is_under)].map(|bounds| bounds.size().cast::<f32>());
        let (width, above) = (top.across(room).min(), triangles().count() - under.len());

        let facing: f32 =
            under.iter().map(|&it| top.along(area_normal(&mesh.positions, mesh.triangles[it])) / 2.0).sum();
        let is_a_sheet = facing.abs() > level.area / 2.0;
        let is_a_slab = room[top.axis] < THICKEST_SLAB * width && under.len() < above;
        let is_a_stand = !rises[floor as usize] && (is_a_slab || PLAINER * under.len() < above);
        let is_a_subject = own.max() < LARGEST_SUBJECT * width && own[top.axis] > LOWEST_SUBJECT * own.max();
        let is_filled = level.area > top.across(room).product() / 2.0;
        (above > 0 && is_a_subject && is_filled && (is_a_sheet || is_a_stand)).then_some(Self {
            roles: staged,
            subject,
            top,
        })
    }
}

fn bounds_of(mesh: &Mesh, is_chosen: impl Fn(usize) -> bool) -> Bounds {
    let chosen = (0..mesh.triangles.len()).filter(|&triangle| is_chosen(triangle));
    Bounds::of(chosen.flat_map(|triangle| mesh.triangles[triangle]).map(|corner| &mesh.positions[corner as usize]))
}

/// The piece that is as large as the whole model and arches over its middle, with its bounds.
fn sky(mesh: &Mesh, pieces: &Labels) -> Option<(u32, Bounds)> {
    /// As shares: its least side of its longest, and that of the whole model's.
    const FLATTEST: f64 = 0.3;
    const SMALLEST: f64 = 0.9;
    let mut bounds = vec![Bounds::EMPTY; pieces.count];
    for (triangle, &piece) in pieces.of.iter().enumerate() {
        mesh.corners(triangle).iter().for_each(|corner| bounds[piece as usize].include(corner));
    }
    let whole = Bounds::of(&mesh.positions).size().max();
    let is_round = |size: nalgebra::Vector3<f64>| size.min() > FLATTEST * size.max() && size.max() > SMALLEST * whole;
    let (piece, &bounds) = (0..).zip(&bounds).find(|(_, bounds)| is_round(bounds.size()))?;
    // A shell has about the area of its box, and a frame or a figure far less.
    let size = bounds.size().cast::<f32>();
    let area: f32 = (0..pieces.of.len()).filter(|&it| pieces.of[it] == piece).map(|it| mesh.triangle_area(it)).sum();
    (area > 0.7 * size.dot(&Vector::new(size.y, size.z, size.x))).then_some((piece, bounds))
}

/// The highest of the planes that have about the most area.
fn widest_level(mesh: &Mesh, roles: &[Staging], top: Side) -> Option<Level> {
    /// From a height of -1 to 1.
    const BINS: usize = 256;
    /// In square radii.
    const LEAST_AREA: f32 = 0.02;
    const LEVEL_COSINE: f32 = 0.95;
    /// In standard deviations, for a scanned floor; and in radii, for a true plane.
    const UNEVENNESS: f32 = 4.0;
    const ROUNDING: f32 = 2e-6;
    // Each with its height and its area.
    let level = (0..roles.len()).filter(|&triangle| roles[triangle] == Staging::Subject).filter_map(|triangle| {
        let normal = area_normal(&mesh.positions, mesh.triangles[triangle]);
        let area = top.along(normal).abs() / 2.0;
        (2.0 * area > LEVEL_COSINE * normal.norm()).then(|| (triangle, top.along(mesh.centroid(triangle).coords), area))
    });
    let level: Vec<(usize, f32, f32)> = level.collect();
    let bin_of = |height: f32| (((height + 1.0) / 2.0 * BINS as f32) as usize).min(BINS - 1);
    let mut areas = [0.0; BINS + 1];
    level.iter().for_each(|&(_, height, area)| areas[bin_of(height)] += area);
    let pair = |bin: usize| areas[bin] + areas[bin + 1];
    let most = (0..BINS).map(pair).fold(0.0, f32::max);
    let first =
        (0..BINS).rfind(|&bin| most > LEAST_AREA && pair(bin) > 0.45 * most && pair(bin) >= pair(bin.max(1) - 1))?;
    let within = || level.iter().filter(|it| (first..=first + 1).contains(&bin_of(it.1)));
    let mean = |value: &dyn Fn(f32) -> f32| within().map(|it| value(it.1) * it.2).sum::<f32>() / pair(first);
    let height = mean(&|height| height);
    let reach = UNEVENNESS * mean(&|other| (other - height).abs()) + ROUNDING;
    let triangle = within().max_by(|a, b| a.2.total_cmp(&b.2))?.0;
    let is_mostly_level = pair(first) > 0.25 * level.iter().map(|it| it.2).sum::<f32>();
    is_mostly_level.then(|| Level { lowest: height - reach, highest: height + reach, area: pair(first), triangle })
}
