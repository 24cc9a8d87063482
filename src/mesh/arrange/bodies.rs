//! Which triangles make one body, and which bodies are solids that a cut should fill.
//!
//! Few real solids are closed surfaces. CAD exports have cracks between their faces, and game art leaves out the side
//! that a thing stands on. Neither is an opening, but the end of a vessel is.

use rayon::prelude::*;

use crate::geometry::Bounds;
use crate::mesh::analysis::backs::Backs;
use crate::mesh::analysis::bvh::{Bvh, nearest_on_segment, nearest_on_triangle};
use crate::mesh::disjoint::{DisjointSets, Labels};
use crate::mesh::{Mesh, Model, Sides, nesting};

pub struct Bodies {
    /// An index into `list` for each triangle.
    pub of: Vec<u32>,
    pub list: Vec<Body>,
}

#[derive(Clone)]
pub struct Body {
    pub bounds: Bounds,
    area: f32,
    /// Of the faces of a room or a dome, which are meant to be seen from within.
    inward_area: f32,
    /// Of the edges that only one face has, and of those among them that nothing closes.
    rim_length: f32,
    open_length: f32,
    triangle: usize,
    /// The solid that it is embedded in.
    pub within: Option<usize>,
}

/// What lies along an edge that only one face has.
#[derive(Clone, Copy)]
enum Seal {
    Crack { triangle: usize },
    RestsOnASurface,
    None,
}

impl Body {
    pub fn size(&self) -> f64 {
        self.bounds.size().norm()
    }

    pub fn is_an_enclosure(&self) -> bool {
        self.inward_area > self.area / 2.0
    }

    pub fn is_solid(&self) -> bool {
        self.is_shut() && !self.is_an_enclosure()
    }

    fn is_shut(&self) -> bool {
        /// Of its rim: some cracks are too wide to be known for such.
        const MOST_OPEN_SHARE: f32 = 0.12;
        /// The square of the open length over the area, for a pinhole.
        const PINHOLE: f32 = 0.004;
        self.open_length <= MOST_OPEN_SHARE * self.rim_length || self.open_length.powi(2) < PINHOLE * self.area
    }
}

impl Bodies {
    /// If the parts `will_part`, no body spans two.
    pub fn new(model: &Model, will_part: bool) -> Self {
        let (mesh, parts) = (&*model.mesh, &model.parts);
        let is_one_part = |a: usize, b: usize| parts.part_of(a) == parts.part_of(b);
        let may_join = |a: usize, b: usize| is_one_part(a, b) || parts.are_pieces() && !will_part;
        let sides = 0..3 * mesh.triangles.len();
        let mut sets = DisjointSets::new(mesh.triangles.len());
        let mut rim: Vec<usize> = sides.clone().filter(|&side| mesh.adjacency.is_boundary(side)).collect();
        for (side, twin) in mesh.adjacency.inner_edges() {
            if is_one_part(side / 3, twin / 3) || !will_part {
                sets.join(side / 3, twin / 3);
            } else {
                rim.extend([side, twin]);
            }
        }
        let mut junctions: Vec<usize> = sides.filter(|&side| mesh.adjacency.is_junction(side)).collect();
        let place = |side: usize| (mesh.edge_of(side), parts.part_of(side / 3));
        junctions.sort_by_key(|&side| place(side));
        junctions
            .windows(2)
            .filter(|pair| place(pair[0]) == place(pair[1]))
            .for_each(|pair| sets.join(pair[0] / 3, pair[1] / 3));

        let (bvh, sheets) = (mesh.bvh(), mesh.adjacency.sheets());
        let seals: Vec<Seal> = rim.par_iter().map(|&side| seal(mesh, &bvh, &sheets, side, may_join)).collect();
        for (side, seal) in rim.iter().zip(&seals) {
            if let Seal::Crack { triangle } = *seal {
                sets.join(side / 3, triangle);
            }
        }
        let mut bodies = Self::measured(mesh, sets.into_labels());
        for (&side, seal) in rim.iter().zip(seals) {
            let [from, to] = mesh.ends(side).map(|end| mesh.positions[end]);
            let body = &mut bodies.list[bodies.of[side / 3] as usize];
            body.rim_length += (to - from).norm();
            body.open_length += if matches!(seal, Seal::None) { (to - from).norm() } else { 0.0 };
        }
        bodies.join_cavities(model, will_part, may_join);
        bodies
    }

    fn measured(mesh: &Mesh, labels: Labels) -> Self {
        let nothing = Body {
            bounds: Bounds::EMPTY,
            area: 0.0,
            inward_area: 0.0,
            rim_length: 0.0,
            open_length: 0.0,
            triangle: 0,
            within: None,
        };
        let mut list = vec![nothing; labels.count];
        let backs = mesh.backs();
        for submesh in &mesh.submeshes {
            let is_inward = submesh.sides == Sides::Inside && backs[submesh.material] == Backs::Hidden;
            for triangle in submesh.triangles.clone() {
                let body = &mut list[labels.of[triangle] as usize];
                mesh.corners(triangle).iter().for_each(|corner| body.bounds.include(corner));
                body.area += mesh.triangle_area(triangle);
                body.inward_area += if is_inward { mesh.triangle_area(triangle) } else { 0.0 };
                body.triangle = triangle;
            }
        }
        Self { of: labels.of, list }
    }

    /// A closed surface that is wholly within a solid is a hollow in that, if it has the solid's material or the file
    /// has it facing the other way.
    fn join_cavities(&mut self, model: &Model, will_part: bool, may_join: impl Fn(usize, usize) -> bool) {
        let mesh = &*model.mesh;
        // Single-sided walls that face inward are a room's, unless there is a solid round them.
        let is_closed: Vec<bool> = self.list.iter().map(Body::is_shut).collect();
        let enclosers = nesting::enclosers(mesh, &self.of, &is_closed);
        let mut largest_first = Vec::from_iter(0..self.list.len());
        largest_first.sort_by(|&a, &b| self.list[b].size().total_cmp(&self.list[a].size()));
        let mut hosts = Vec::from_iter(0..self.list.len());
        let mut is_a_cavity = vec![false; self.list.len()];
        for inner in largest_first {
            let Some(outer) = enclosers[inner].filter(|&outer| self.list[hosts[outer]].is_solid()) else { continue };
            let [own, other] = [inner, outer].map(|body| self.list[body].triangle);
            let is_alike = may_join(own, other) && std::ptr::eq(mesh.material_at(own), mesh.material_at(other));
            let is_opposed = model.facings.of(own) as i8 * (model.facings.of(other) as i8) < 0;
            let stay_together = !will_part || model.parts.part_of(own) == model.parts.part_of(other);
            if is_alike || is_opposed && stay_together && !is_a_cavity[outer] {
                (hosts[inner], is_a_cavity[inner]) = (hosts[outer], !is_a_cavity[outer]);
            } else if !is_a_cavity[outer] {
                self.list[inner].within = Some(hosts[outer]);
            }
        }
        self.of.iter_mut().for_each(|body| *body = hosts[*body as usize] as u32);
    }
}

fn seal(mesh: &Mesh, bvh: &Bvh, sheets: &Labels, side: usize, may_join: impl Fn(usize, usize) -> bool) -> Seal {
    /// The widest gap, as a share of the edge's length and in radii.
    const GAP_SHARE: f32 = 0.2;
    const WIDEST_GAP: f32 = 3e-3;
    const PARALLEL_COSINE: f32 = 0.8;
    const ACROSS_COSINE: f32 = 0.6;
    let ends_of = |side: usize| mesh.ends(side).map(|end| mesh.positions[end]);
    let [from, to] = ends_of(side);
    let (own, middle, along) = (side / 3, from.lerp(&to, 0.5), to - from);
    let normal = mesh.face_normal(own).unwrap_or_default();
    let mut seal = Seal::None;
    bvh.round(middle, (GAP_SHARE * along.norm()).min(WIDEST_GAP), |triangle, reach| {
        if triangle == own {
            return;
        }
        for other in (3 * triangle..3 * triangle + 3).filter(|&other| mesh.adjacency.twin(other).is_none()) {
            let [a, b] = ends_of(other);
            let gap = (nearest_on_segment(middle, [a, b]) - middle).norm();
            let is_parallel = (b - a).dot(&along).abs() > PARALLEL_COSINE * (b - a).norm() * along.norm();
            if gap <= *reach && is_parallel && may_join(own, triangle) {
                *reach = gap;
                seal = Seal::Crack { triangle };
            }
        }
        if matches!(seal, Seal::None)
            && sheets.of[triangle] != sheets.of[own]
            && mesh.face_normal(triangle).is_some_and(|other| other.dot(&normal).abs() < ACROSS_COSINE)
            && (nearest_on_triangle(middle, mesh.corners(triangle)) - middle).norm() < *reach
        {
            seal = Seal::RestsOnASurface;
        }
    });
    seal
}
