//! The node tree: checked and counted before it is walked, since a few nodes can stand for billions of instances.

use gltf::json::Node;
use nalgebra::{Matrix4, Quaternion, UnitQuaternion, Vector3};
use serde_json::Value;

use super::{at, invalid, section};
use crate::formats::Cause;
use crate::limits;

pub struct Tree<'a> {
    document: &'a Value,
    nodes: Vec<Node>,
    roots: Vec<usize>,
    /// For each node that the scene reaches.
    subtrees: Vec<Visit>,
    pub triangle_count: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done { triangles: usize, depth: usize },
}

fn children(node: &Node) -> impl Iterator<Item = usize> {
    node.children.iter().flatten().map(|child| child.value())
}

impl<'a> Tree<'a> {
    pub fn new(document: &'a Value, triangles_of_mesh: &[usize]) -> Result<Self, Cause> {
        let nodes: Vec<Node> = section(document, "nodes")?;
        let scene = &document["scenes"][document["scene"].as_u64().unwrap_or(0) as usize]["nodes"];
        let mut roots: Vec<usize> =
            scene.as_array().into_iter().flatten().filter_map(Value::as_u64).map(|index| index as usize).collect();
        let mut checked = roots.clone();
        // With no scene, every node without a parent is shown. A cycle has none, so all are checked.
        if roots.is_empty() {
            let with_parent: rustc_hash::FxHashSet<usize> = nodes.iter().flat_map(children).collect();
            checked = (0..nodes.len()).collect();
            roots = (0..nodes.len()).filter(|node| !with_parent.contains(node)).collect();
        }
        let mut tree = Self { document, subtrees: vec![Visit::NotYet; nodes.len()], nodes, roots, triangle_count: 0 };
        checked.into_iter().try_for_each(|node| tree.count(node, 1, triangles_of_mesh))?;
        let counts = if tree.nodes.is_empty() {
            triangles_of_mesh.to_vec()
        } else {
            tree.roots.iter().map(|&root| tree.triangles_under(root)).collect()
        };
        tree.triangle_count = counts.into_iter().fold(0, usize::saturating_add);
        if tree.triangle_count > limits::TRIANGLES {
            return Err(invalid(format!(
                "after instancing it has {} triangles or more, and the limit is {}",
                tree.triangle_count,
                limits::TRIANGLES
            )));
        }
        Ok(tree)
    }

    fn triangles_under(&self, node: usize) -> usize {
        if let Visit::Done { triangles, .. } = self.subtrees[node] { triangles } else { 0 }
    }

    fn count(&mut self, index: usize, level: usize, triangles_of_mesh: &[usize]) -> Result<(), Cause> {
        let too_deep = || invalid(format!("the nesting of its nodes is more than {} deep", limits::NESTING));
        match *at(&self.subtrees, index, "node")? {
            Visit::Open => return Err(invalid(format!("node {index} is its own ancestor, which makes a cycle"))),
            Visit::Done { depth, .. } => {
                return if level + depth - 1 > limits::NESTING { Err(too_deep()) } else { Ok(()) };
            }
            Visit::NotYet if level > limits::NESTING => return Err(too_deep()),
            Visit::NotYet => self.subtrees[index] = Visit::Open,
        }
        let own = self.nodes[index].mesh.map(|mesh| at(triangles_of_mesh, mesh.value(), "mesh")).transpose()?;
        let (mut triangles, mut depth) = (own.copied().unwrap_or(0), 1);
        for child in children(&self.nodes[index]).collect::<Vec<_>>() {
            self.count(child, level + 1, triangles_of_mesh)?;
            if let Visit::Done { triangles: below, depth: deeper } = self.subtrees[child] {
                (triangles, depth) = (triangles.saturating_add(below), depth.max(deeper + 1));
            }
        }
        self.subtrees[index] = Visit::Done { triangles, depth };
        Ok(())
    }

    /// For each mesh, the transform of each of its instances. In a file with no nodes, each is shown once.
    pub fn instances(&self, mesh_count: usize) -> Vec<Vec<Matrix4<f64>>> {
        let mut instances = vec![vec![Matrix4::identity(); usize::from(self.nodes.is_empty())]; mesh_count];
        // Branches with no triangles are dropped once, here, so that they cost nothing however often they are reached.
        let fruitful = |nodes: &mut dyn Iterator<Item = usize>| {
            nodes.filter(|&node| self.triangles_under(node) > 0).collect::<Vec<_>>()
        };
        let branches: Vec<_> =
            (0..self.nodes.len())
                .map(|node| {
                    if self.triangles_under(node) > 0 { fruitful(&mut children(&self.nodes[node])) } else { Vec::new() }
                })
                .collect();
        let transforms: Vec<_> = (0..self.nodes.len()).map(|node| transform(&self.document["nodes"][node])).collect();
        let mut open: Vec<_> = fruitful(&mut self.roots.iter().copied())
            .into_iter()
            .rev()
            .map(|root| (root, Matrix4::identity()))
            .collect();
        while let Some((node, parent)) = open.pop() {
            let placed = parent * transforms[node];
            self.nodes[node].mesh.iter().for_each(|mesh| instances[mesh.value()].push(placed));
            open.extend(branches[node].iter().rev().map(|&child| (child, placed)));
        }
        instances
    }
}

/// From the JSON itself, since the crate narrows to f32 and a georeferenced model would lose its place.
fn transform(node: &Value) -> Matrix4<f64> {
    let list = |key: &str, length: usize| {
        node[key]
            .as_array()
            .map(|list| list.iter().filter_map(Value::as_f64).collect::<Vec<_>>())
            .filter(|list| list.len() == length)
    };
    let rotation = list("rotation", 4)
        .and_then(|q| UnitQuaternion::try_new(Quaternion::new(q[3], q[0], q[1], q[2]), 1e-9))
        .unwrap_or_default();
    let [translation, scale] = [("translation", 0.0), ("scale", 1.0)]
        .map(|(key, default)| list(key, 3).map_or(Vector3::repeat(default), |v| Vector3::from_row_slice(&v)));
    let composed = rotation.to_homogeneous().prepend_nonuniform_scaling(&scale).append_translation(&translation);
    list("matrix", 16).map_or(composed, |columns| Matrix4::from_column_slice(&columns))
}
