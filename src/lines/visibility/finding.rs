//! What a candidate is at one spot: hidden, needless, an inner line or outline, and how heavy.
//!
//! Any line may be hidden or behind glass. A silhouette or a boundary also has sides, which tell the rest.

use super::Cutter;
use crate::lines::candidates::{Candidates, Origin};
use crate::lines::run::{Role, RunVertex};
use crate::lines::sides::{Probe, Sides};
use crate::lines::{LineKind, Vec2};
use crate::mesh::analysis::outline::Meshing;

#[derive(Clone, Copy, Default)]
pub struct Finding {
    /// `None` where there is to be no line.
    pub role: Option<Role>,
    pub weight: f32,
    pub overlap: f32,
    pub outward: Vec2,
}

impl Cutter<'_> {
    /// Of a hole that a texture cuts.
    pub(super) fn is_rim(&self) -> bool {
        self.group.kind == LineKind::Boundary && self.group.origin == Origin::Measured
    }

    /// `known` stands in for a look to the sides, if the vertex is seen.
    #[inline(always)]
    pub(super) fn find(&self, vertex: &RunVertex, across: Vec2, on: [u32; 2], known: Option<Finding>) -> Finding {
        /// Of a line behind the clearest glass.
        const BEHIND_GLASS: f32 = 0.88;
        let (RunVertex { spot, depth, .. }, settings) = (*vertex, self.style.settings);
        // A line just outside still reaches in, and an end at the edge must not be seen to taper.
        let (limit, triangle) = (self.seen.half_size.add_scalar(settings.width + settings.tremor), on[0] as usize);
        if spot.x.abs() > limit.x || spot.y.abs() > limit.y {
            return Finding::default();
        }
        // The smooth contour draws whatever is more than the noise of a scan, so most facets need no closer look. On the
        // outline they only fill its gaps, and the rest are merged with it.
        if self.is_noisy(triangle) && !self.shows_hidden {
            match Sides::rough(self.reference, self.probe(vertex, across)) {
                sides if sides.has_paper() => return self.edge(&sides, Role::Outline, triangle, 1.0),
                sides if sides.overlap() == 0.0 => return Finding::default(),
                _ => {}
            }
        }
        let is_an_edge = matches!(self.group.kind, LineKind::Silhouette | LineKind::Boundary);
        // The edge of a round form counts as seen if it clears either side, since its own surface rises towards the eye.
        let is_round = matches!(self.group.origin, Origin::Contour | Origin::Facets);
        let aside = if is_round { across * self.leeway } else { Vec2::zeros() };
        let clearness = match self.reference.clearness(spot + aside, depth, on) {
            0.0 if is_round => self.reference.clearness(spot - aside, depth, on),
            clearness => clearness,
        };
        if clearness == 0.0 {
            return Finding { role: Some(Role::Hidden), weight: 1.0, ..Finding::default() };
        }
        let weight = if clearness < 1.0 { BEHIND_GLASS * clearness.sqrt() } else { 1.0 };
        if is_an_edge {
            return known.unwrap_or_else(|| self.find_edge(vertex, across, triangle, weight));
        }
        Finding { role: Some(Role::Inner), weight, ..Finding::default() }
    }

    fn is_noisy(&self, triangle: usize) -> bool {
        let settings = self.style.settings;
        self.group.origin == Origin::Facets && settings.smooth && settings.tidy && self.outline.is_sculpted(triangle)
    }

    fn probe(&self, vertex: &RunVertex, across: Vec2) -> Probe {
        /// How much further out than its leeway the sides of a line are looked at, in points.
        const ASIDE: f32 = 0.15;
        const WIDEST_PINHOLE: f32 = 0.65;
        const WIDEST_CRACK: f32 = 2.5;
        let reaches = [self.leeway + ASIDE, self.leeway + if self.is_rim() { WIDEST_CRACK } else { WIDEST_PINHOLE }];
        Probe { spot: vertex.spot, depth: vertex.depth, across, reaches, through_glass: false }
    }

    /// For a silhouette or a boundary that is seen. `weight` is under 1 behind glass.
    fn find_edge(&self, vertex: &RunVertex, across: Vec2, triangle: usize, weight: f32) -> Finding {
        let (Candidates { kind, origin, .. }, settings) = (self.group, self.style.settings);
        let (probe, is_noisy) = (self.probe(vertex, across), self.is_noisy(triangle));
        let may_be_needless = settings.tidy && (*kind == LineKind::Boundary || is_noisy || self.is_sliver);
        let look = |probe: Probe| match Sides::rough(self.reference, probe) {
            rough if rough.has_paper() || self.reference.is_by_paper(probe.spot) => rough.exact(self.reference),
            rough if is_noisy && !rough.is_a_whole_overlap() => rough.exact(self.reference),
            rough => rough,
        };
        let mut sides = look(probe);
        let has_paper = sides.has_paper();
        if weight < 1.0 && !has_paper {
            sides = look(Probe { through_glass: true, ..probe });
        }
        let pair = || sides.pair(self.reference, triangle);
        // Where a surface is only cut into parts, those have no wall between them, and so no edge of their own.
        let is_walled = || (0..3).any(|k| self.seen.mesh.adjacency.is_junction(3 * triangle + k));
        let is_needless = match (kind, origin) {
            _ if sides.has_paper() || !may_be_needless => false,
            (LineKind::Boundary, Origin::Measured) => {
                pair().is_some_and(|it| it.are_one_clump() || it.are_a_fading_decal())
            }
            (LineKind::Boundary, _) => {
                pair().is_some_and(|it| it.are_alike() && (it.are_of_one_part(self.parts) || !is_walled()))
            }
            _ if is_noisy && sides.overlap() == 0.0 => true,
            // A sliver or two that rounding has tipped over.
            _ => self.is_sliver && pair().is_some_and(|it| it.are_alike() && it.are_of_one_part(self.parts)),
        };
        let finding = self.edge(&sides, if has_paper { Role::Outline } else { Role::Inner }, triangle, weight);
        if is_needless { Finding::default() } else { finding }
    }

    fn edge(&self, sides: &Sides, role: Role, triangle: usize, weight: f32) -> Finding {
        let is_round = self.group.kind == LineKind::Silhouette && self.outline.meshings[triangle] != Meshing::Built;
        let swell =
            if is_round { -self.style.settings.swell * sides.outward.dot(&self.style.light_view.xy()) } else { 0.0 };
        Finding {
            role: Some(role),
            // The light must not thin an overlap to an inner line, or two things would merge.
            weight: if role == Role::Outline { 1.0 + swell } else { weight * (1.0 + swell.max(0.0)) },
            overlap: if weight < 1.0 { 0.0 } else { sides.overlap() },
            outward: sides.outward,
        }
    }
}
