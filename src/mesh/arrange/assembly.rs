//! Makes models of a patchwork: one of what is drawn, and one of its ghosts.

use std::array::from_fn;
use std::sync::Arc;

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use super::ArrangeError;
use super::finish::{Finish, Paint};
use super::patchwork::{Face, Patchwork};
use super::treatment::Treatment;
use super::vignette::Vignette;
use crate::geometry::{Point, Triangle, Vector};
use crate::markup::{Arrangement, CapFill, VesselColour};
use crate::mesh::adjacency::Adjacency;
use crate::mesh::analysis::backs::Backs;
use crate::mesh::analysis::hull;
use crate::mesh::motion::{Motion, Tether};
use crate::mesh::vessels::Colouring;
use crate::mesh::{MeshData, Model, Normalising, Parts, Sides, Submesh, Vertex};
use crate::params::Colour;

/// A cut is a little paler than the surface, so that the two can be told apart.
const CAP_LIGHTENING: f32 = 0.22;
const BLACK_FILL: [u8; 3] = [0x26, 0x22, 0x2b];

pub struct Assembly<'a> {
    whole: &'a Model,
    patchwork: &'a Patchwork,
    treatments: &'a [Treatment],
    fill: CapFill,
    vessels: Option<Colouring>,
    vignette: Option<Vignette>,
    /// For each of the patchwork's positions that a face uses, its index in `positions`.
    numbers: Vec<u32>,
    positions: Vec<Point>,
    motion: Motion,
    /// From the whole's model space to that of `positions`.
    pub root: Normalising,
}

/// The faces of one submesh have the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Coat {
    finish: Finish,
    /// Doubled faces have the whole's material for their insides, and no first back yet.
    sides: Sides,
}

impl<'a> Assembly<'a> {
    pub fn new(
        whole: &'a Model,
        patchwork: &'a Patchwork,
        shifts: &[Vector],
        treatments: &'a [Treatment],
        arrangement: &Arrangement,
        vignette: Option<Vignette>,
    ) -> Result<Self, ArrangeError> {
        /// A sliver that a plane has left must not be magnified without end.
        const LEAST_RADIUS: f64 = 1e-5;
        let mut numbers = vec![u32::MAX; patchwork.positions.len()];
        let (mut positions, mut tethers) = (Vec::new(), Vec::new());
        for face in &patchwork.faces {
            let shift = shifts[whole.parts.part_of(face.source as usize) as usize];
            for corner in face.corners.map(|corner| corner as usize) {
                if numbers[corner] == u32::MAX {
                    numbers[corner] = positions.len() as u32;
                    let (point, origin) = (patchwork.positions[corner], patchwork.origins[corner]);
                    positions.push(point + shift);
                    tethers.push(Tether { origin, offset: point - whole.mesh.positions[origin as usize], shift });
                }
            }
        }
        let root = Normalising::round(positions.iter(), Vector3::zeros());
        let root = Normalising { radius: root.radius.max(LEAST_RADIUS), ..root };
        positions.iter_mut().for_each(|point| *point = root.to_model(point.coords.cast()));
        let colours_vessels = arrangement.vessels != VesselColour::None || !arrangement.branches.is_empty();
        let vessels = colours_vessels.then(|| Colouring::new(whole, arrangement.vessels, &arrangement.branches));
        Ok(Self {
            whole,
            patchwork,
            treatments,
            fill: arrangement.section.fill,
            vessels: vessels.transpose()?,
            vignette,
            numbers,
            positions,
            motion: Motion::tethered(&whole.motion, tethers, root),
            root,
        })
    }

    pub fn number_of(&self, position: u32) -> u32 {
        self.numbers[position as usize]
    }

    /// With the triangles of each cap.
    pub fn subject(&self, cap_count: usize) -> (Model, Vec<Vec<u32>>) {
        let mut faces = self.coated(|face| !face.is_ghost);
        let mut caps = vec![Vec::new(); cap_count];
        if faces.is_empty() {
            let finish = Finish { material: 0, paint: Paint::Invisible, is_bald: true, is_floor: false };
            faces.push((Coat { finish, sides: Sides::Both }, &self.patchwork.faces[0]));
        }
        for (triangle, (_, face)) in (0..).zip(&faces) {
            face.cap.into_iter().for_each(|cap| caps[cap as usize].push(triangle));
        }
        (self.model(&faces), caps)
    }

    pub fn ghost(&self) -> Option<Model> {
        let faces = self.coated(|face| face.is_ghost);
        (!faces.is_empty()).then(|| self.model(&faces))
    }

    /// In the order of their submeshes.
    fn coated(&self, is_wanted: impl Fn(&Face) -> bool) -> Vec<(Coat, &'a Face)> {
        let mut faces: Vec<_> =
            self.patchwork.faces.iter().filter(|face| is_wanted(face)).map(|face| (self.coat(face), face)).collect();
        faces.sort_by_key(|(coat, _)| *coat);
        faces
    }

    fn coat(&self, face: &Face) -> Coat {
        let (mesh, source) = (&self.whole.mesh, face.source as usize);
        let (submesh, treatment) = (&mesh.submeshes[mesh.submesh_of(source)], self.treatments[source]);
        let vessels = self.vessels.as_ref().filter(|vessels| vessels.covers(source));
        let paint = match (face.cap, treatment.colour) {
            (Some(_), _) if self.fill == CapFill::Black => Paint::Cap { colour: Some(BLACK_FILL), is_marked: true },
            (Some(_), chosen) => {
                let chosen = chosen.or_else(|| Some(vessels?.at(source, mesh.centroid(source)).bytes()));
                let own = || {
                    face.colour(mesh).map(|colour| Colour(colour.into()).mixed(Colour::WHITE, CAP_LIGHTENING).bytes())
                };
                Paint::Cap { colour: chosen.or_else(own), is_marked: chosen.is_some() || self.fill == CapFill::Colour }
            }
            (None, Some(colour)) => Paint::Plain(colour),
            (None, None) if vessels.is_some() => Paint::Vessel,
            (None, None) => Paint::Own,
        };
        let sides = match face.drawn_sides {
            _ if face.cap.is_some() => Sides::Both,
            Sides::Doubled { material, .. } if face.back.is_some() && paint == Paint::Own => {
                Sides::Doubled { material, first_back: 0 }
            }
            Sides::Doubled { .. } => Sides::Both,
            sides => sides,
        };
        let is_bald = treatment.is_bald || face.cap.is_some();
        Coat { finish: Finish { material: submesh.material, paint, is_bald, is_floor: face.is_floor }, sides }
    }

    fn model(&self, faces: &[(Coat, &Face)]) -> Model {
        let (whole, old) = (self.whole, &self.whole.mesh);
        let (mut finishes, mut finish_numbers) = (Vec::new(), FxHashMap::default());
        let mut number_of = |finish: Finish| {
            *finish_numbers.entry(finish).or_insert_with(|| {
                finishes.push(finish);
                finishes.len() - 1
            })
        };
        let mut vertices = VertexList::default();
        let (mut submeshes, mut shaded_triangles, mut back_triangles) = (Vec::new(), Vec::new(), Vec::new());
        for run in faces.chunk_by(|a, b| a.0 == b.0) {
            let Coat { finish, mut sides } = run[0].0;
            if let Sides::Doubled { material, first_back } = &mut sides {
                *material = number_of(Finish { material: *material, ..finish });
                *first_back = back_triangles.len();
                back_triangles.extend(
                    run.iter().filter_map(|(_, face)| Some(self.shade(face, face.back?, finish.paint, &mut vertices))),
                );
            }
            let triangles = shaded_triangles.len()..shaded_triangles.len() + run.len();
            shaded_triangles
                .extend(run.iter().map(|(_, face)| self.shade(face, face.shaded, finish.paint, &mut vertices)));
            submeshes.push(Submesh { triangles, material: number_of(finish), sides });
        }
        let triangles: Vec<Triangle> =
            faces.iter().map(|(_, face)| face.corners.map(|corner| self.number_of(corner))).collect();
        let adjacency = Adjacency::new(&triangles, self.positions.len());
        let first_cap = old.polygons.iter().max().map_or(0, |last| last + 1);
        let polygon = |face: &Face| face.cap.map_or(old.polygons[face.source as usize], |cap| first_cap + cap);
        let data = MeshData {
            positions: self.positions.clone(),
            triangles,
            polygons: faces.iter().map(|(_, face)| polygon(face)).collect(),
            crease_angle: old.crease_angle,
            has_computed_normals: faces
                .iter()
                .map(|(_, face)| old.has_computed_normals[face.source as usize])
                .collect(),
            vertices: vertices.vertices,
            second_uvs: vertices.second_uvs,
            shaded_triangles,
            back_triangles,
            materials: finishes.iter().map(|finish| finish.applied_to(&old.materials[finish.material])).collect(),
            submeshes,
        };
        let mesh = Arc::new(data.with_adjacency(adjacency));
        let framed = faces.iter().filter(|(_, face)| !face.is_floor).flat_map(|(_, face)| face.corners);
        if self.vignette.is_some() && framed.clone().next().is_some() {
            let points = Vec::from_iter(framed.map(|corner| self.positions[self.number_of(corner) as usize]));
            mesh.adopt_hull(&hull::outermost_points(&points));
        }
        let backs = old.backs();
        // What was closed may be open now.
        let back = |finish: &Finish| if backs[finish.material] == Backs::Hidden { Backs::Hidden } else { Backs::Shown };
        mesh.adopt_backs(finishes.iter().map(back).collect());
        Model {
            name: whole.name.clone(),
            mesh,
            parts: self.parts(faces),
            facings: faces.iter().map(|(_, face)| face.facing).collect(),
            rig: whole.rig.clone(),
            sources: Vec::new(),
            motion: self.motion.for_the_same_positions(),
            normalising: whole.normalising.after(self.root),
            facts: whole.facts.clone(),
            files: whole.files.clone(),
            scan: None,
            arranged: None,
            ..*whole
        }
    }

    /// The whole's list, so that numbers hold. A part that is gone has no triangles.
    fn parts(&self, faces: &[(Coat, &Face)]) -> Parts {
        let old = &self.whole.parts;
        let of_triangle = faces.iter().map(|(_, face)| old.part_of(face.source as usize)).collect();
        let mut parts = Parts { list: old.list.clone(), of_triangle };
        let mut changes = vec![0isize; old.list.len()];
        (0..self.treatments.len()).for_each(|triangle| changes[old.part_of(triangle) as usize] -= 1);
        let mut is_left = vec![false; old.list.len()];
        for (&part, _) in
            parts.of_triangle.iter().zip(faces).filter(|(_, (coat, _))| coat.finish.paint != Paint::Invisible)
        {
            changes[part as usize] += 1;
            is_left[part as usize] = true;
        }
        for ((part, change), is_left) in parts.list.iter_mut().zip(changes).zip(is_left) {
            part.triangles = if is_left { part.triangles.saturating_add_signed(change).max(1) } else { 0 };
        }
        parts.drop_labels_of_one();
        parts
    }

    fn shade(&self, face: &Face, olds: Triangle, paint: Paint, list: &mut VertexList) -> Triangle {
        from_fn(|k| {
            *list.known.entry((olds[k], face.corners[k], paint)).or_insert_with(|| {
                let old = self.patchwork.vertices[olds[k] as usize];
                let mut colour = match (paint, &self.vessels) {
                    (Paint::Own, _) => old.colour,
                    (Paint::Vessel, Some(vessels)) => {
                        vessels.at(face.source as usize, self.patchwork.at(face.corners[k])).opaque_bytes()
                    }
                    _ => [255; 4],
                };
                if let Some(vignette) = self.vignette.as_ref().filter(|_| face.is_floor) {
                    colour[3] = (f32::from(colour[3]) * vignette.opacity(self.patchwork.at(face.corners[k]))) as u8;
                }
                list.vertices.push(Vertex {
                    position: self.positions[self.number_of(face.corners[k]) as usize],
                    colour,
                    ..old
                });
                list.second_uvs.extend(self.patchwork.second_uvs.get(olds[k] as usize));
                list.vertices.len() as u32 - 1
            })
        })
    }
}

#[derive(Default)]
struct VertexList {
    vertices: Vec<Vertex>,
    second_uvs: Vec<[f32; 2]>,
    /// By the patchwork's vertex and position.
    known: FxHashMap<(u32, u32, Paint), u32>,
}
