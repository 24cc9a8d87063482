//! Makes runs of an unbroken stretch of steps: flickers are evened out, and each change of role is placed by bisection.

use std::ops::Range;

use super::{Cutter, Finding, LEAST_STEP};
use crate::lines::polyline::{direction, left_of};
use crate::lines::run::{Role, Run, RunVertex};
use crate::mesh::analysis::cut_outs::CutOut;

/// Where a run ends.
#[derive(Clone, Copy)]
struct Change {
    vertex: RunVertex,
    /// The one that it is in, or at the start of.
    step: usize,
}

impl Cutter<'_> {
    /// Makes runs of the stretch in hand. `is_cut` if the curve goes on behind something.
    #[inline]
    pub(super) fn end_stretch(&mut self, is_cut: bool) {
        if self.steps.iter().any(|step| self.is_drawn(step.finding.role)) {
            self.steady([self.begins_cut, is_cut]);
            self.add_runs([self.begins_cut, is_cut]);
        }
        self.vertices.clear();
        self.steps.clear();
        (self.begins_cut, self.last_look) = (is_cut, None);
    }

    fn is_drawn(&self, role: Option<Role>) -> bool {
        role.is_some_and(|role| role != Role::Hidden || self.shows_hidden)
    }

    /// The steps from `start` on that have one role.
    fn alike_from(&self, start: usize) -> Range<usize> {
        let role = self.steps[start].finding.role;
        start..start + self.steps[start..].iter().take_while(|step| step.finding.role == role).count()
    }

    /// A flicker between two stretches that are alike is only rounding, and takes their role. So does a glimpse of an
    /// inner line, which would be too short to select.
    fn steady(&mut self, ends_cut: [bool; 2]) {
        /// In points.
        const GLIMPSE: f32 = 2.0;
        let shortest = if self.is_rim() { 3.0 } else { 1.0 };
        let hidden =
            |is_cut: bool| is_cut.then_some(Finding { role: Some(Role::Hidden), weight: 1.0, ..Finding::default() });
        let mut start = 0;
        while start < self.steps.len() {
            let (within, role) = (self.alike_from(start), self.steps[start].finding.role);
            let before = start.checked_sub(1).map(|step| self.steps[step].finding).or(hidden(ends_cut[0]));
            let after = self.steps.get(within.end).map(|step| step.finding).or(hidden(ends_cut[1]));
            start = within.end;
            let Some(beside) = before.filter(|before| after.is_some_and(|after| after.role == before.role)) else {
                continue;
            };
            let is_a_glimpse =
                (role, beside.role) == (Some(Role::Inner), Some(Role::Hidden)) && self.style.settings.tidy;
            let length: f32 = self.steps[within.clone()].iter().map(|step| step.length).sum();
            if length < shortest || is_a_glimpse && length < GLIMPSE {
                self.steps[within].iter_mut().for_each(|step| step.finding = beside);
            }
        }
    }

    fn add_runs(&mut self, ends_cut: [bool; 2]) {
        let count = self.steps.len();
        let (mut first, mut start) = (0, Change { vertex: self.vertices[0], step: 0 });
        while first < count {
            let (stretch, role) = (self.alike_from(first), self.steps[first].finding.role);
            let next = self.steps.get(stretch.end).map(|step| step.finding.role);
            let end = match next {
                Some(next) if self.is_drawn(role) || self.is_drawn(next) => self.change(stretch.end),
                _ => Change { vertex: self.vertices[stretch.end], step: stretch.end - 1 },
            };
            if let Some(role) = role.filter(|_| self.is_drawn(role)) {
                let before = first.checked_sub(1).map(|step| self.steps[step].finding.role);
                let is_cut =
                    |which: usize| [before, next][which].map_or(ends_cut[which], |it| it == Some(Role::Hidden));
                self.runs.push(self.run(role, stretch.clone(), [start, end], [is_cut(0), is_cut(1)]));
            }
            (first, start) = (stretch.end, end);
        }
    }

    fn run(&self, role: Role, stretch: Range<usize>, [start, end]: [Change; 2], is_cut: [bool; 2]) -> Run {
        let found = |vertex: RunVertex, step: usize| {
            let Finding { weight, overlap, outward, .. } =
                self.steps[step.clamp(stretch.start, stretch.end - 1)].finding;
            RunVertex { weight: vertex.weight * weight, overlap, outward, ..vertex }
        };
        let mut vertices = Vec::with_capacity(stretch.len() + 3);
        vertices.push(found(start.vertex, start.step));
        for step in start.step..end.step {
            let (vertex, last) = (self.vertices[step + 1], vertices[vertices.len() - 1]);
            let is_spare = self.steps[step].is_spare && role != Role::Outline;
            if vertex.is_corner || !is_spare && (vertex.spot - last.spot).norm_squared() > LEAST_STEP * LEAST_STEP / 2.0
            {
                vertices.push(found(vertex, step));
            }
        }
        vertices.push(found(end.vertex, end.step));
        let (mesh, triangle) = (self.seen.mesh, self.steps[stretch.start].on[0] as usize);
        let cut_out = self.is_rim().then(|| CutOut::of(mesh, triangle)).flatten();
        let grain = cut_out.map_or(0.0, |cut_out| cut_out.grain()) / self.seen.point_size(start.vertex.depth);
        let (kind, leeway) = (self.group.kind, self.leeway);
        Run { kind, role, vertices, is_closed: false, is_cut, leeway, grain, is_sketched: false }
    }

    /// Where the role of a step begins, between its middle and that of the one before.
    fn change(&self, index: usize) -> Change {
        const HALVINGS: usize = 3;
        /// A change this near the end of a step, as a share of it, is at that end.
        const SNAP: f32 = 0.13;
        let at = |along: f32| {
            let (step, share) = if along < 0.0 { (index - 1, 1.0 + along) } else { (index, along) };
            let [from, to] = [&self.vertices[step], &self.vertices[step + 1]];
            // Depth is linear on the mesh, and not in the picture.
            let (a, b) = (self.seen.point_at(from.spot, from.depth), self.seen.point_at(to.spot, to.depth));
            Change { vertex: RunVertex { spot: self.seen.spot(a.lerp(&b, share)), ..from.towards(to, share) }, step }
        };
        // Between a line and its hidden part, only whether it is seen is in question.
        let findings = [self.steps[index - 1].finding, self.steps[index].finding];
        let known = (0..2).find(|&k| findings[1 - k].role == Some(Role::Hidden)).map(|k| findings[k]);
        // Off centre, so that nothing is asked of the very corner between the two.
        let [mut low, mut high] = [-0.5, 0.52];
        for _ in 0..HALVINGS {
            let middle = (low + high) / 2.0;
            let Change { vertex, step } = at(middle);
            let across = left_of(direction(self.vertices[step].spot, self.vertices[step + 1].spot));
            let role = self.find(&vertex, across, self.steps[step].on, known).role;
            if role == self.steps[index].finding.role { high = middle } else { low = middle }
        }
        let along = (low + high) / 2.0;
        if along.abs() < SNAP { Change { vertex: self.vertices[index], step: index } } else { at(along) }
    }
}
