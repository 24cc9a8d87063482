//! The parts of a model: those that its file names, or else its connected pieces.
//!
//! A part is only a label on triangles. It never cuts the surface, which stays closed across parts.

use nalgebra::Vector3;

use super::disjoint::{self, Labels};
use super::{Mesh, Normalising};
use crate::asset::PartName;
use crate::geometry::{Bounds, Point, Triangle, area_normal};
use crate::limits;

#[derive(Clone, Debug, PartialEq)]
pub struct Parts {
    /// In the file's order, or pieces from the largest down.
    pub list: Vec<Part>,
    /// An index into `list` for each of the mesh's triangles. Empty if there is only one part.
    pub of_triangle: Vec<u32>,
}

/// The fields that are serialised are those of `info --json`.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Part {
    pub name: String,
    /// As the file counts them.
    pub triangles: usize,
    /// In the file's units.
    pub bounds: Bounds,
    /// Its node in the rig.
    #[serde(skip)]
    pub node: Option<usize>,
}

impl Parts {
    /// The connected pieces of a finished mesh.
    pub fn pieces_of(mesh: &Mesh, normalising: Normalising) -> Self {
        let Normalising { centre, radius } = normalising;
        let positions: Vec<Point> = mesh.positions.iter().map(|point| (point.cast() * radius).cast()).collect();
        let mut parts = Self::pieces(&positions, centre, &mesh.triangles, None);
        parts.drop_labels_of_one();
        parts
    }

    /// `groups` has an index into `names` for each triangle. `origin` is what the positions lack.
    pub(super) fn find(
        positions: &[Point],
        origin: Vector3<f64>,
        triangles: &[Triangle],
        groups: Vec<u32>,
        names: Vec<PartName>,
    ) -> Self {
        let mut is_used = vec![false; names.len()];
        groups.iter().for_each(|&group| is_used[group as usize] = true);
        let used: Vec<usize> = (0..names.len()).filter(|&group| is_used[group]).collect();
        if let [only] = used[..] {
            return Self::pieces(positions, origin, triangles, names[only].node);
        }
        let labels = Labels { of: groups, count: names.len() };
        Self::in_order(positions, origin, triangles, labels, &used, |_, group| names[group].clone())
    }

    /// Its file names none.
    pub fn are_pieces(&self) -> bool {
        self.list[0].name == "piece-1"
    }

    /// With spaces for underscores, and without a prefix that all share, such as `VHF_`.
    pub fn tidy_names(&self) -> Vec<String> {
        let prefix = self.list[0].name.split_inclusive(['_', ':']).next().unwrap_or_default();
        let has_it =
            |part: &Part| part.name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let skipped = if self.list.len() > 2 && self.list.iter().all(has_it) { prefix.len() } else { 0 };
        let words = |part: &Part| {
            part.name[skipped..].split(['_', ' ']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
        };
        self.list.iter().map(words).collect()
    }

    pub fn part_of(&self, triangle: usize) -> u32 {
        self.of_triangle.get(triangle).copied().unwrap_or(0)
    }

    pub(super) fn drop_labels_of_one(&mut self) {
        if self.list.len() == 1 {
            self.of_triangle = Vec::new();
        }
    }

    fn pieces(positions: &[Point], origin: Vector3<f64>, triangles: &[Triangle], node: Option<usize>) -> Self {
        let pieces = disjoint::pieces(positions.len(), triangles);
        let labels =
            Labels { of: triangles.iter().map(|triangle| pieces.of[triangle[0] as usize]).collect(), ..pieces };
        let mut areas = vec![None; labels.count];
        for (&triangle, &piece) in triangles.iter().zip(&labels.of) {
            let area = if labels.count == 1 { 0.0 } else { area_normal(positions, triangle).cast::<f64>().norm() };
            *areas[piece as usize].get_or_insert(0.0) += area;
        }
        let mut by_size: Vec<usize> = (0..labels.count).filter(|&piece| areas[piece].is_some()).collect();
        by_size.sort_by(|&a, &b| f64::total_cmp(&areas[b].unwrap_or(0.0), &areas[a].unwrap_or(0.0)));
        let name = |place: usize, _| PartName { name: format!("piece-{}", place + 1), node };
        Self::in_order(positions, origin, triangles, labels, &by_size, name)
    }

    /// `order` lists the labels that are used, and `name` gets a place in that list and the label there.
    fn in_order(
        positions: &[Point],
        origin: Vector3<f64>,
        triangles: &[Triangle],
        labels: Labels,
        order: &[usize],
        name: impl Fn(usize, usize) -> PartName,
    ) -> Self {
        let last = limits::PARTS - 1;
        let mut part_of_label = vec![last as u32; labels.count];
        let mut list = Vec::new();
        for (place, &label) in order.iter().enumerate().take(limits::PARTS) {
            let is_the_rest = place == last && order.len() > limits::PARTS;
            let PartName { name, node } =
                if is_the_rest { PartName { name: Self::THE_REST.into(), node: None } } else { name(place, label) };
            part_of_label[label] = place as u32;
            list.push(Part { name, triangles: 0, bounds: Bounds::EMPTY, node });
        }
        let mut of_triangle = labels.of;
        for (label, triangle) in of_triangle.iter_mut().zip(triangles) {
            *label = part_of_label[*label as usize];
            let part = &mut list[*label as usize];
            part.triangles += 1;
            triangle.iter().for_each(|&corner| part.bounds.include(&positions[corner as usize]));
        }
        list.iter_mut().for_each(|part| part.bounds = part.bounds.moved(origin));
        Self { list, of_triangle }
    }

    const THE_REST: &str = "all other parts";

    pub(super) fn warning(&self) -> Option<String> {
        let is_cut_short = self.list.len() == limits::PARTS && self.list.last()?.name == Self::THE_REST;
        is_cut_short.then(|| format!("it has more parts than the limit of {}, so the rest count as one", limits::PARTS))
    }
}
