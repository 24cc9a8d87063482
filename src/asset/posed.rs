//! The rig in one pose: a flat list of the meshes to draw, and where each of their vertices goes.

use nalgebra::{Matrix3, Matrix4, Vector3};
use rustc_hash::FxHashMap;

use super::pose::Pose;
use super::rig::Rig;
use crate::geometry::{Point, Vector};

pub struct Posed<'a> {
    rig: &'a Rig,
    pose: &'a Pose,
    /// In the order of a walk down the scene.
    pub items: Vec<Item>,
    /// For each skin that an item uses, each joint's transform from the mesh's space to the file's.
    joints: FxHashMap<usize, Vec<Matrix4<f64>>>,
}

/// One instance of a mesh.
pub struct Item {
    pub node: usize,
    pub mesh: usize,
    /// From the mesh's space to the file's. A skinned vertex goes by its joints instead.
    pub transform: Matrix4<f64>,
}

/// A vertex in the file's space.
pub struct Placed {
    pub position: Vector3<f64>,
    /// Not a number if the file gives none.
    pub normal: Vector,
}

/// A transform, ready for many vertices.
#[derive(Clone, Copy)]
struct Placement {
    linear: Matrix3<f64>,
    translation: Vector3<f64>,
    for_normals: Matrix3<f64>,
}

impl Placement {
    fn new(transform: &Matrix4<f64>) -> Self {
        let linear = transform.fixed_view::<3, 3>(0, 0).into_owned();
        let for_normals = linear.try_inverse().unwrap_or_default().transpose();
        Self { linear, translation: transform.column(3).xyz(), for_normals }
    }

    fn place(&self, position: Point, normal: Vector) -> Placed {
        Placed {
            position: self.linear * position.coords.cast() + self.translation,
            normal: (self.for_normals * normal.cast()).normalize().cast(),
        }
    }
}

impl<'a> Posed<'a> {
    /// Every pose of a rig has the same items.
    pub fn new(rig: &'a Rig, pose: &'a Pose) -> Self {
        let branches = Branches::new(rig);
        let mut items = Vec::new();
        let mut open: Vec<_> = branches.roots.iter().rev().map(|&root| (root, Matrix4::identity())).collect();
        while let Some((index, parent)) = open.pop() {
            let node = &rig.nodes[index];
            let transform = parent * pose.transforms[index].matrix();
            if let Some(mesh) = node.mesh {
                let item = |transform| Item { node: index, mesh, transform };
                items.extend(node.instances.is_empty().then(|| item(transform)));
                items.extend(node.instances.iter().map(|instance| item(transform * instance)));
            }
            open.extend(branches.children[index].iter().flatten().rev().map(|&child| (child, transform)));
        }

        let globals = if rig.skins.is_empty() { Vec::new() } else { rig.global_transforms(&pose.transforms) };
        let mut joints = FxHashMap::default();
        for index in items.iter().filter_map(|item| rig.nodes[item.node].skin) {
            let skin = &rig.skins[index];
            let joint_transform = |(&joint, inverse_bind): (&usize, _)| globals[joint] * inverse_bind;
            joints
                .entry(index)
                .or_insert_with(|| skin.joints.iter().zip(&skin.inverse_binds).map(joint_transform).collect());
        }
        Self { rig, pose, items, joints }
    }

    /// For each skin that an item uses, by its number.
    pub fn skins(&self) -> impl Iterator<Item = (usize, &[Matrix4<f64>])> {
        self.joints.iter().map(|(&skin, joints)| (skin, &joints[..]))
    }

    /// Morphs, skins and moves the vertices of an item's mesh. `positions` and `normals` serve if that is rigid.
    pub fn place(&self, item: &Item, positions: &[Point], normals: &[Vector]) -> Vec<Placed> {
        let rigid = Placement::new(&item.transform);
        let Some(deformer) = &self.rig.deformers[item.mesh] else {
            let normal_of = |vertex: usize| normals.get(vertex).copied().unwrap_or_default();
            return (0..positions.len()).map(|vertex| rigid.place(positions[vertex], normal_of(vertex))).collect();
        };
        let positions = deformer.morphed_positions(&self.pose.morph_weights[item.node]);
        let normals = deformer.morphed_normals(&self.pose.morph_weights[item.node]);
        let place = |vertex: usize| {
            let skinned = self.skinning(item, vertex).as_ref().map(Placement::new);
            skinned.unwrap_or(rigid).place(positions[vertex], normals[vertex])
        };
        (0..positions.len()).map(place).collect()
    }

    /// Whether the item is a mirror image of its mesh, which turns its winding over.
    pub fn is_mirrored(&self, item: &Item) -> bool {
        self.skinning(item, 0).unwrap_or(item.transform).fixed_view::<3, 3>(0, 0).determinant() < 0.0
    }

    /// Linear blend skinning. `None` for a vertex that no joint pulls.
    fn skinning(&self, item: &Item, vertex: usize) -> Option<Matrix4<f64>> {
        let joints = &self.joints[&self.rig.nodes[item.node].skin?];
        let influences = self.rig.deformers[item.mesh].as_ref()?.influences.get(vertex)?;
        influences.pulls().map(|(joint, weight)| joints[joint] * f64::from(weight)).reduce(|sum, pull| sum + pull)
    }
}

/// The scene without the branches that draw nothing, so that they cost nothing however often they are reached.
struct Branches {
    roots: Vec<usize>,
    /// For each node that has been visited.
    children: Vec<Option<Vec<usize>>>,
}

impl Branches {
    fn new(rig: &Rig) -> Self {
        let mut branches = Self { roots: Vec::new(), children: vec![None; rig.nodes.len()] };
        branches.roots = branches.those_that_draw(&rig.roots, rig);
        branches
    }

    fn those_that_draw(&mut self, nodes: &[usize], rig: &Rig) -> Vec<usize> {
        let mut kept = Vec::new();
        for &index in nodes.iter().filter(|&&index| !rig.nodes[index].is_hidden) {
            let node = &rig.nodes[index];
            if self.children[index].is_none() {
                self.children[index] = Some(self.those_that_draw(&node.children, rig));
            }
            if node.mesh.is_some() || self.children[index].as_ref().is_some_and(|list| !list.is_empty()) {
                kept.push(index);
            }
        }
        kept
    }
}
