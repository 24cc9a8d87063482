//! Looks to either side of a line, to learn what it divides.

use super::{Hit, Sight, Spot};
use crate::geometry::ease;
use crate::mesh::analysis::features::colour_distance;

/// The drops in depth, in points, over which a line grows from an inner one to an overlap.
const LEAST_OVERLAP: f32 = 2.0;
const FULL_OVERLAP: f32 = 14.0;

/// Where to look.
#[derive(Clone, Copy)]
pub struct Probe {
    pub spot: Spot,
    pub depth: f32,
    /// A unit step.
    pub across: Spot,
    /// In points to each side. The second look tells a drop from a pinhole or a hairline crack.
    pub reaches: [f32; 2],
    pub is_behind_glass: bool,
}

pub struct Sides {
    /// The unit step towards the side that is further off.
    pub outward: Spot,
    /// From the line down to that side, in points. Infinite if there is only paper.
    drop: f32,
    /// What is seen on each side.
    hits: [Option<Hit>; 2],
}

impl Sides {
    pub fn of(sight: &Sight, Probe { spot, depth, across, reaches, is_behind_glass }: Probe) -> Self {
        let glass_depth = if is_behind_glass { depth } else { f32::MIN };
        let drop_to = |hit: Option<Hit>| hit.map_or(f32::INFINITY, |hit| (hit.depth - depth) / sight.point_size(depth));
        let look = |step: Spot| {
            let first = sight.hit_past_glass(spot + step * reaches[0], glass_depth);
            if drop_to(first) < LEAST_OVERLAP {
                return first;
            }
            let second = sight.hit_past_glass(spot + step * reaches[1], glass_depth);
            if drop_to(second) < drop_to(first) { second } else { first }
        };
        let hits = [across, -across].map(look);
        let drops = hits.map(drop_to);
        Self { outward: if drops[0] > drops[1] { across } else { -across }, drop: drops[0].max(drops[1]), hits }
    }

    pub fn has_paper(&self) -> bool {
        self.drop.is_infinite()
    }

    pub fn overlap(&self) -> f32 {
        ease(LEAST_OVERLAP, FULL_OVERLAP, self.drop)
    }

    /// The surface goes on unchanged, as across a crack between two patches that were never welded.
    pub fn are_alike(&self, sight: &Sight) -> bool {
        /// About 23°.
        const LEAST_COSINE: f32 = 0.92;
        const MOST_COLOUR_STEP: f32 = 0.08;
        /// In points.
        const MOST_STEP_UP: f32 = 0.6;
        let mesh = sight.mesh;
        let [Some(a), Some(b)] = self.hits else { return false };
        let [first, second] = [a, b].map(|hit| hit.point.vertex(mesh));
        let normals = [(first, a), (second, b)]
            .map(|(vertex, hit)| vertex.normal.normalize() * if hit.is_outside { 1.0 } else { -1.0 });
        let step_up = (second.position - first.position).dot(&normals[0]).abs() / sight.point_size(a.depth);
        normals[0].dot(&normals[1]) > LEAST_COSINE
            && step_up < MOST_STEP_UP
            && self.colour_step(sight) < MOST_COLOUR_STEP
    }

    /// One leaf lies just over another of the same plant. Foliage is drawn as clumps.
    pub fn are_one_clump(&self, sight: &Sight) -> bool {
        /// In points.
        const CLUMP_DEPTH: f32 = 9.0;
        let [Some(a), Some(b)] = self.hits else { return false };
        // With no drop at all it is one surface with a crack in it.
        const LEAST_DEPTH: f32 = 0.02;
        let step =
            (b.point.vertex(sight.mesh).position - a.point.vertex(sight.mesh).position) / sight.point_size(a.depth);
        let is_another =
            sight.mesh.face_normal(a.point.triangle).is_some_and(|normal| step.dot(&normal).abs() > LEAST_DEPTH);
        is_another
            && self.drop < CLUMP_DEPTH
            && std::ptr::eq(sight.mesh.material_at(a.point.triangle), sight.mesh.material_at(b.point.triangle))
    }

    /// A faint film, such as a shadow or a blush, begins here on top of another surface.
    pub fn are_a_fading_decal(&self, sight: &Sight) -> bool {
        const FAINT: f32 = 0.3;
        let [Some(a), Some(b)] = self.hits else { return false };
        let is_film = |hit: Hit| hit.opacity < FAINT && sight.mesh.material_at(hit.point.triangle).may_be_solid();
        self.drop < FULL_OVERLAP && (is_film(a) || is_film(b))
    }

    fn colour_step(&self, sight: &Sight) -> f32 {
        match self.hits.map(|hit| hit.and_then(|hit| hit.colour(sight.mesh))) {
            [Some(a), Some(b)] => colour_distance(&a, &b),
            [a, b] => f32::from(u8::from(a != b)),
        }
    }
}
