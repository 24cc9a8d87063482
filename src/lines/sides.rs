//! Looks to either side of an edge in the reference picture, to learn what it divides.

use super::reference::Surface;
use super::{Reference, Vec2};
use crate::geometry::ease;
use crate::mesh::Parts;
use crate::mesh::analysis::features::colour_distance;

/// The drops in depth, in points, over which a line grows from an inner one to an overlap.
const LEAST_OVERLAP: f32 = 2.0;
const FULL_OVERLAP: f32 = 14.0;

/// Where to look.
#[derive(Clone, Copy)]
pub struct Probe {
    pub spot: Vec2,
    pub depth: f32,
    /// A unit step.
    pub across: Vec2,
    /// In points to each side. The second look tells a drop from a pinhole or a hairline crack.
    pub reaches: [f32; 2],
    pub through_glass: bool,
}

pub struct Sides {
    /// The unit step towards the side that is further off.
    pub outward: Vec2,
    /// From the line down to that side, in points. Infinite if there is only paper.
    drop: f32,
    /// There is a drop on the other side too.
    is_thin: bool,
    /// What is seen there, after an exact look.
    beyond: Option<Surface>,
    probe: Probe,
}

/// The surfaces on both sides of an edge.
pub struct Pair<'a> {
    reference: &'a Reference<'a>,
    surfaces: [Surface; 2],
    drop: f32,
}

impl Sides {
    /// From the samples alone, which is enough for a clear overlap, or where only the line's weight is at stake.
    #[inline]
    pub fn rough(reference: &Reference, probe: Probe) -> Self {
        /// In points: far enough out that the nearest sample is on that side.
        const CLEAR: f32 = 0.6;
        let Probe { spot, depth, across, reaches, through_glass } = probe;
        let step = across * (reaches[0] + CLEAR);
        let (left, right) =
            (reference.rough_depth(spot + step, through_glass), reference.rough_depth(spot - step, through_glass));
        let (outward, further, nearer) = if left > right { (across, left, right) } else { (-across, right, left) };
        let per_point = reference.seen.point_size(depth).recip();
        let is_thin = (nearer - depth) * per_point > LEAST_OVERLAP;
        Self { outward, drop: (further - depth) * per_point, is_thin, beyond: None, probe }
    }

    /// The same, from the surfaces at the very places.
    pub fn exact(&self, reference: &Reference) -> Self {
        let likely = self.looking(reference, self.outward, None);
        let other = (self.is_thin && !likely.has_paper()).then(|| self.looking(reference, -self.outward, None));
        other.filter(|other| other.drop > likely.drop).unwrap_or(likely)
    }

    fn looking(&self, reference: &Reference, outward: Vec2, own: Option<usize>) -> Self {
        /// In points. Paper in a narrower gap would be seen at some samples and not at others.
        const ALWAYS_SAMPLED: f32 = 1.1;
        let Probe { spot, depth, reaches, through_glass, .. } = self.probe;
        let per_point = reference.seen.point_size(depth).recip();
        let at = |reach: f32| {
            let beyond = reference.surface_at(spot + outward * reach, through_glass, own);
            Self { outward, drop: beyond.map_or(f32::INFINITY, |it| (it.depth - depth) * per_point), beyond, ..*self }
        };
        let first = at(reaches[0]);
        let second = (first.drop >= LEAST_OVERLAP)
            .then(|| at(reaches[1].max(if first.has_paper() { ALWAYS_SAMPLED } else { 0.0 })));
        second.filter(|second| second.drop < first.drop).unwrap_or(first)
    }

    pub fn is_a_whole_overlap(&self) -> bool {
        self.drop >= FULL_OVERLAP
    }

    pub fn has_paper(&self) -> bool {
        self.drop.is_infinite()
    }

    pub fn overlap(&self) -> f32 {
        ease(LEAST_OVERLAP, FULL_OVERLAP, self.drop)
    }

    /// `None` if there is paper or a whole overlap, which needs a line whatever the surfaces are. The edge is of `triangle`.
    pub fn pair<'a>(&self, reference: &'a Reference<'a>, triangle: usize) -> Option<Pair<'a>> {
        if self.is_a_whole_overlap() {
            return None;
        }
        let own = Some(triangle).filter(|&triangle| reference.seen.mesh.material_at(triangle).is_opaque());
        let beyond = Some(self.looking(reference, self.outward, own)).filter(|it| !it.is_a_whole_overlap())?;
        let surfaces = [self.looking(reference, -self.outward, own).beyond?, beyond.beyond?];
        Some(Pair { reference, surfaces, drop: beyond.drop })
    }
}

impl Pair<'_> {
    /// How far the second surface is from the plane of the first, in points.
    fn step_up(&self) -> f32 {
        let (seen, [a, b]) = (self.reference.seen, &self.surfaces);
        let [from, to] = [a, b].map(|surface| seen.mesh.point_in(surface.triangle, surface.weights.into()));
        let normal = seen.mesh.face_normal(a.triangle).unwrap_or_default();
        (to - from).dot(&normal).abs() / seen.point_size(a.depth)
    }

    /// The surface goes on unchanged, as across a crack between two patches that were never welded.
    pub fn are_alike(&self) -> bool {
        /// About 23°, between the facets of a curve; and 12°, between faces of this area in square radii.
        const LEAST_COSINES: [f32; 2] = [0.92, 0.978];
        const BROAD_FACE: f32 = 0.004;
        const MOST_COLOUR_STEP: f32 = 0.08;
        /// In points.
        const MOST_STEP_UP: f32 = 0.6;
        let (mesh, [a, b]) = (self.reference.seen.mesh, &self.surfaces);
        let normal = |surface: &Surface| {
            let corners = mesh.shaded_triangles[surface.triangle];
            let weighted = |k: usize| mesh.vertices[corners[k] as usize].normal * surface.weights[k];
            (weighted(0) + weighted(1) + weighted(2)).normalize() * if surface.is_outside { 1.0 } else { -1.0 }
        };
        let colour = |it: &Surface| self.reference.point_of(it).colour_of_side(mesh, it.is_outside);
        let are_broad = mesh.triangle_area(a.triangle).min(mesh.triangle_area(b.triangle)) > BROAD_FACE;
        normal(a).dot(&normal(b)) > LEAST_COSINES[usize::from(are_broad)]
            && self.step_up() < MOST_STEP_UP
            && match [colour(a), colour(b)] {
                [Some(a), Some(b)] => colour_distance(&a, &b) < MOST_COLOUR_STEP,
                [a, b] => a == b,
            }
    }

    pub fn are_of_one_part(&self, parts: &Parts) -> bool {
        parts.part_of(self.surfaces[0].triangle) == parts.part_of(self.surfaces[1].triangle)
    }

    /// One leaf lies just over another of the same plant. Foliage is drawn as clumps.
    pub fn are_one_clump(&self) -> bool {
        /// In points.
        const CLUMP_DEPTH: f32 = 9.0;
        /// With no step at all it is one surface with a crack in it.
        const LEAST_STEP: f32 = 0.02;
        let [a, b] = self.surfaces.map(|surface| self.reference.seen.mesh.material_at(surface.triangle));
        self.drop < CLUMP_DEPTH && std::ptr::eq(a, b) && self.step_up() > LEAST_STEP
    }

    /// A faint film, such as a shadow or a blush, begins here on top of another surface.
    pub fn are_a_fading_decal(&self) -> bool {
        const FAINT: f32 = 0.3;
        let mesh = self.reference.seen.mesh;
        self.surfaces.iter().any(|it| it.opacity < FAINT && mesh.material_at(it.triangle).may_be_solid())
    }
}
