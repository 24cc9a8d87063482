//! Cuts a curve into runs: outline, inner line, and hidden.

use std::sync::Arc;

use super::polyline::{direction, left_of};
use super::run::{Fidelity, Mark, Role, Run, STEP};
use super::sides::{Probe, Sides};
use super::sources::{Origin, Source};
use super::{Hand, LineKind, Sight, Spot};
use crate::geometry::{Point, mix};
use crate::mesh::analysis::curve::CurvePoint;
use crate::mesh::analysis::cut_outs::CutOut;
use crate::mesh::analysis::outline::{Meshing, Outline};

/// In points. On a dense mesh, marks and rays are at least this far apart.
const LEAST_STEP: f32 = 0.7;
/// What peeps out or is hidden for less than this, in points, is only rounding.
const SHORTEST_STRETCH: f32 = 1.0;
const SHORTEST_ON_A_RIM: f32 = 3.0;
/// About 32°. A placed curve that turns by more has a corner there.
const CORNER_COSINE: f32 = 0.85;

/// One short step along the curve, within the picture.
#[derive(Clone, Copy)]
struct Piece {
    ends: [Mark; 2],
    triangle: usize,
}

#[derive(Clone, Copy, Default)]
struct Finding {
    /// `None` where there is to be no line.
    role: Option<Role>,
    weight: f32,
    overlap: f32,
    outward: Spot,
}

struct Cutter<'a> {
    source: &'a Source,
    sight: &'a Sight<'a>,
    hand: Hand<'a>,
    outline: Arc<Outline>,
    blocker: Option<usize>,
}

pub fn cut(source: &Source, sight: &Sight, hand: Hand) -> Vec<Run> {
    let mut cutter = Cutter { source, sight, hand, outline: sight.mesh.outline(), blocker: None };
    let pieces = cutter.pieces();
    let mut runs = Vec::new();
    for unbroken in pieces.chunk_by(|a, b| a.ends[1].position == b.ends[0].position) {
        runs.extend(cutter.runs(unbroken));
    }
    runs.retain(|run| run.role != Role::Hidden || cutter.shows_hidden());
    runs
}

impl Piece {
    fn length(&self) -> f32 {
        (self.ends[1].spot - self.ends[0].spot).norm()
    }
}

impl Cutter<'_> {
    /// How far to the side the curve may be of the edge that it stands for, in points.
    fn leeway(&self) -> f32 {
        match self.source.origin {
            Origin::Contour => 0.9,
            Origin::Facets => 0.3,
            Origin::Placed | Origin::Measured => 0.05,
        }
    }

    /// Of a hole that a texture cuts.
    fn is_rim(&self) -> bool {
        self.source.kind == LineKind::Boundary && self.source.origin == Origin::Measured
    }

    fn is_sketched(&self, piece: &Piece) -> bool {
        matches!(self.source.kind, LineKind::Ridge | LineKind::Suggestive) && self.outline.is_sculpted(piece.triangle)
    }

    /// The size of the steps that texels or triangles put in the curve, in points.
    fn grain(&self, piece: &Piece) -> f32 {
        let mesh = self.sight.mesh;
        let size = match CutOut::of(mesh, piece.triangle) {
            Some(cut_out) if self.is_rim() => cut_out.grain(),
            _ if self.is_sketched(piece) => mesh.triangle_area(piece.triangle).sqrt(),
            _ => 0.0,
        };
        size / self.sight.point_size(piece.ends[0].depth)
    }

    fn shows_hidden(&self) -> bool {
        let Source { kind, origin, curve, .. } = self.source;
        let is_sculpted = self.outline.is_sculpted(curve.points[0].triangles[0] as usize);
        let is_of_the_form =
            matches!(kind, LineKind::Silhouette | LineKind::Boundary | LineKind::Crease | LineKind::Ridge);
        let is_noise =
            is_sculpted && self.hand.settings.smooth && (*origin == Origin::Facets || *kind == LineKind::Ridge);
        self.hand.settings.hidden && is_of_the_form && !is_noise
    }

    /// A wall that the eye looks in through still leaves its foot on the floor.
    fn has_its_surfaces(&self, point: CurvePoint) -> bool {
        let [a, b] = point.triangles.map(|triangle| triangle as usize);
        match [a, b].map(|triangle| self.sight.draws(triangle)) {
            [true, true] => true,
            [false, false] => false,
            _ => self.sight.mesh.is_a_wall(a) && self.sight.mesh.is_a_wall(b),
        }
    }

    /// Paint on such a face is only scratches.
    fn is_edge_on(&self, piece: &Piece) -> bool {
        const LEAST_SINE: f32 = 0.14;
        let to_eye = self.sight.view.to_eye(piece.ends[0].position);
        self.outline.face_normals[piece.triangle].dot(&to_eye).abs() < LEAST_SINE
    }

    fn pieces(&self) -> Vec<Piece> {
        let points = &self.source.curve.points;
        let mut pieces = Vec::new();
        for index in 1..points.len() {
            let point = points[index];
            if self.source.is_fixed && !self.has_its_surfaces(point) {
                continue;
            }
            let start = pieces.len();
            self.add_pieces([points[index - 1].position, point.position], point, &mut pieces);
            if let Some(last) = pieces[start..].last_mut().filter(|last| last.ends[1].fidelity == Fidelity::Exact) {
                let next = points.get(index + 1).or(points.get(1).filter(|_| self.source.curve.is_closed()));
                let onward = next.map(|next| next.position - point.position);
                let step = point.position - points[index - 1].position;
                last.ends[1].is_corner =
                    onward.is_some_and(|onward| onward.dot(&step) < CORNER_COSINE * onward.norm() * step.norm());
            }
        }
        pieces
    }

    fn add_pieces(&self, ends: [Point; 2], on: CurvePoint, pieces: &mut Vec<Piece>) {
        /// In radii. A twist bends a straight edge.
        const LONGEST_TWISTED: f32 = 0.02;
        let view = &self.sight.view;
        if view.deform.twist_radians != 0.0 && (ends[1] - ends[0]).norm() > LONGEST_TWISTED {
            let middle = ends[0].lerp(&ends[1], 0.5);
            self.add_pieces([ends[0], middle], on, pieces);
            return self.add_pieces([middle, ends[1]], on, pieces);
        }
        let placed = ends.map(|end| view.place(end));
        let Some(shares) = self.in_frame(placed) else { return };
        let triangle = on.triangles[0] as usize;
        let origins = ends.map(|end| self.sight.mesh.origin_of(triangle, end));
        let mark_at = |share: f32| {
            let point_view = placed[0].lerp(&placed[1], share);
            Mark {
                spot: self.sight.spot(point_view),
                depth: -point_view.z,
                position: ends[0].lerp(&ends[1], share),
                origin: origins[0].lerp(&origins[1], share),
                weight: on.weight,
                overlap: 0.0,
                outward: Spot::zeros(),
                room: f32::INFINITY,
                fidelity: self.fidelity(triangle),
                is_corner: false,
            }
        };
        let [first, last] = shares.map(mark_at);
        let count = ((last.spot - first.spot).norm() / STEP).ceil().max(1.0) as usize;
        // Equal steps in the picture are longer on the mesh where that is further off.
        let [near, far] = [first, last].map(|mark| self.sight.point_size(mark.depth));
        let mut from = first;
        for step in 1..=count {
            let seen = step as f32 / count as f32;
            let to = if step == count {
                last
            } else {
                mark_at(mix(shares[0], shares[1], seen * near / mix(far, near, seen)))
            };
            pieces.push(Piece { ends: [from, to], triangle });
            from = to;
        }
    }

    fn fidelity(&self, triangle: usize) -> Fidelity {
        match self.source.origin {
            Origin::Contour | Origin::Measured => Fidelity::Noisy,
            _ if self.outline.is_sculpted(triangle) && self.hand.settings.smooth => Fidelity::Noisy,
            Origin::Placed => Fidelity::Exact,
            Origin::Facets => Fidelity::Faceted,
        }
    }

    /// The shares of a segment in view space between which it is in front of the eye and in the picture.
    fn in_frame(&self, ends: [Point; 2]) -> Option<[f32; 2]> {
        let Sight { view, half_size, .. } = self.sight;
        // A line just outside still reaches in, and an end at the edge must not be seen to taper.
        let margin = self.hand.settings.width + self.hand.settings.tremor;
        let [low, high] = [-1.0, 1.0].map(|sign| half_size.add_scalar(margin) * sign);
        let clearances = |end: Point| {
            let [low, high] = [low, high].map(|corner| self.sight.point_at(corner, -end.z));
            [-end.z - view.near, end.x - low.x, high.x - end.x, end.y - low.y, high.y - end.y]
        };
        let mut shares = [0.0f32, 1.0];
        for (from, to) in clearances(ends[0]).into_iter().zip(clearances(ends[1])) {
            match (from < 0.0, to < 0.0) {
                (true, true) => return None,
                (true, false) => shares[0] = shares[0].max(from / (from - to)),
                (false, true) => shares[1] = shares[1].min(from / (from - to)),
                (false, false) => {}
            }
        }
        (shares[0] < shares[1]).then_some(shares)
    }

    /// The mark a share of the way along a piece, with the depth that the mesh has there.
    fn within(&self, piece: &Piece, share: f32) -> Mark {
        let mark = piece.ends[0].towards(&piece.ends[1], share);
        let [from, to] = piece.ends.map(|end| self.sight.point_at(end.spot, end.depth));
        Mark { spot: self.sight.spot(from.lerp(&to, share)), ..mark }
    }

    fn find(&mut self, piece: &Piece, share: f32) -> Finding {
        /// Of a line behind the clearest glass.
        const BEHIND_GLASS: f32 = 0.88;
        /// How much further out than its leeway the sides of a line are looked at, in points.
        const ASIDE: f32 = 0.15;
        const WIDEST_PINHOLE: f32 = 0.65;
        const WIDEST_CRACK: f32 = 2.5;
        const ROUND_A_SLIVER: usize = 5;
        let (sight, settings, leeway) = (self.sight, self.hand.settings, self.leeway());
        let Source { kind, origin, .. } = *self.source;
        let Mark { spot, depth, .. } = self.within(piece, share);
        let across = left_of(direction(piece.ends[0].spot, piece.ends[1].spot));
        let is_an_edge = matches!(kind, LineKind::Silhouette | LineKind::Boundary);
        // An edge counts as seen if it clears either side, since the surface beside it may rise towards the eye.
        let looks: &[f32] = if is_an_edge { &[leeway, -leeway] } else { &[0.0] };
        let mut clear = looks.iter().map(|&aside| sight.clearness(spot + across * aside, depth, &mut self.blocker));
        let Some(clearness) = clear.find(|&clearness| clearness > 0.0) else {
            return Finding { role: Some(Role::Hidden), weight: 1.0, ..Finding::default() };
        };
        let weight = if clearness < 1.0 { BEHIND_GLASS * clearness.sqrt() } else { 1.0 };
        if !is_an_edge {
            // Paint behind a pane would be taken for paint on it.
            let is_legible = kind != LineKind::Painted || clearness == 1.0 && !self.is_edge_on(piece);
            let role = is_legible.then_some(Role::Inner);
            return Finding { role, weight, ..Finding::default() };
        }

        let reaches = [ASIDE, if self.is_rim() { WIDEST_CRACK } else { WIDEST_PINHOLE }].map(|reach| leeway + reach);
        let probe = Probe { spot, depth, across, reaches, is_behind_glass: false };
        let mut sides = Sides::of(sight, probe);
        let has_paper = sides.has_paper();
        if clearness < 1.0 && !has_paper {
            sides = Sides::of(sight, Probe { is_behind_glass: true, ..probe });
        }
        let meshing = self.outline.meshings[piece.triangle];
        let is_needless = match (kind, origin) {
            _ if sides.has_paper() || !settings.tidy => false,
            (LineKind::Boundary, Origin::Measured) => sides.are_one_clump(sight) || sides.are_a_fading_decal(sight),
            (LineKind::Boundary, _) => sides.are_alike(sight),
            // A sliver or two that rounding has tipped over.
            _ if self.source.curve.points.len() <= ROUND_A_SLIVER && sides.are_alike(sight) => true,
            // The smooth contour has drawn whatever is more than the noise of a scan.
            (_, Origin::Facets) => meshing == Meshing::Sculpted && settings.smooth && sides.overlap() == 0.0,
            _ => false,
        };
        let is_round = kind == LineKind::Silhouette && meshing != Meshing::Built;
        let swell = if is_round { -settings.swell * sides.outward.dot(&self.hand.light_view.xy()) } else { 0.0 };
        Finding {
            role: (!is_needless).then_some(if has_paper { Role::Outline } else { Role::Inner }),
            // The light must not thin an overlap to an inner line, or two things would merge.
            weight: if has_paper { 1.0 + swell } else { weight * (1.0 + swell.max(0.0)) },
            overlap: if clearness < 1.0 { 0.0 } else { sides.overlap() },
            outward: sides.outward,
        }
    }

    /// Each piece takes the finding of its middle, which no corner can confuse.
    fn findings(&mut self, pieces: &[Piece]) -> Vec<Finding> {
        let mut findings: Vec<Finding> = Vec::with_capacity(pieces.len());
        let mut untried = f32::INFINITY;
        for piece in pieces {
            untried += piece.length();
            findings.push(match findings.last() {
                Some(&last) if untried < LEAST_STEP => last,
                _ => {
                    untried = 0.0;
                    self.find(piece, 0.5)
                }
            });
        }
        // A flicker between two stretches that are alike takes their role.
        let shortest = if self.is_rim() { SHORTEST_ON_A_RIM } else { SHORTEST_STRETCH };
        let stretches = stretches(&findings);
        for three in stretches.windows(3) {
            let [before, within, after] = [0, 1, 2].map(|k| three[k].clone());
            let is_short = pieces[within.clone()].iter().map(Piece::length).sum::<f32>() < shortest;
            let beside = findings[before.end - 1];
            if is_short && beside.role == findings[after.start].role {
                findings[within].fill(beside);
            }
        }
        findings
    }

    fn runs(&mut self, pieces: &[Piece]) -> Vec<Run> {
        let findings = self.findings(pieces);
        let stretches = stretches(&findings);
        let changes: Vec<Change> = stretches[1..]
            .iter()
            .map(|stretch| self.change(pieces, stretch.start, findings[stretch.start].role))
            .collect();
        let is_hidden = |index: Option<usize>| {
            index.and_then(|index| findings.get(index)).is_some_and(|found| found.role == Some(Role::Hidden))
        };

        let mut runs = Vec::new();
        for (number, stretch) in stretches.into_iter().enumerate() {
            let Some(role) = findings[stretch.start].role else { continue };
            let found = |mark: Mark, piece: usize| {
                let Finding { weight, overlap, outward, .. } = findings[piece.clamp(stretch.start, stretch.end - 1)];
                Mark { weight: mark.weight * weight, overlap, outward, ..mark }
            };
            let start =
                number.checked_sub(1).map_or(Change { mark: pieces[0].ends[0], piece: 0 }, |before| changes[before]);
            let last = pieces.len() - 1;
            let end = changes.get(number).copied().unwrap_or(Change { mark: pieces[last].ends[1], piece: last });
            let mut marks = vec![found(start.mark, start.piece)];
            for (index, piece) in pieces.iter().enumerate().take(end.piece).skip(start.piece) {
                let mark = piece.ends[1];
                if mark.is_corner || (mark.spot - marks[marks.len() - 1].spot).norm() >= LEAST_STEP {
                    marks.push(found(mark, index));
                }
            }
            marks.push(found(end.mark, end.piece));
            let is_cut = [is_hidden(stretch.start.checked_sub(1)), is_hidden(Some(stretch.end))];
            runs.push(Run {
                kind: self.source.kind,
                role,
                marks,
                is_closed: false,
                is_cut,
                leeway: self.leeway(),
                grain: self.grain(&pieces[start.piece]),
                is_sketched: self.is_sketched(&pieces[start.piece]),
            });
        }
        runs
    }

    /// Where `role` begins, between the middle of a piece and that of the one before, by bisection.
    fn change(&mut self, pieces: &[Piece], index: usize, role: Option<Role>) -> Change {
        const HALVINGS: usize = 4;
        /// A change this near the end of a piece, as a share of it, is at that end.
        const SNAP: f32 = 0.1;
        let split = |along: f32| if along < 0.0 { (index - 1, 1.0 + along) } else { (index, along) };
        // Off centre, so that no ray is tried at the very corner between the two.
        let [mut low, mut high] = [-0.5, 0.52];
        for _ in 0..if pieces[index].length() < LEAST_STEP { 0 } else { HALVINGS } {
            let middle = (low + high) / 2.0;
            let (piece, share) = split(middle);
            if self.find(&pieces[piece], share).role == role { high = middle } else { low = middle }
        }
        match (low + high) / 2.0 {
            along if along.abs() < SNAP => Change { mark: pieces[index - 1].ends[1], piece: index },
            along => {
                let (piece, share) = split(along);
                Change { mark: self.within(&pieces[piece], share), piece }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Change {
    mark: Mark,
    /// The one that it is in, or at the start of.
    piece: usize,
}

/// The ranges of findings that have one role.
fn stretches(findings: &[Finding]) -> Vec<std::ops::Range<usize>> {
    let mut start = 0;
    let range_of = |alike: &[Finding]| {
        start += alike.len();
        start - alike.len()..start
    };
    findings.chunk_by(|a, b| a.role == b.role).map(range_of).collect()
}
