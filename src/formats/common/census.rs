//! Checks and counts a tree of nodes before it is walked, since a few nodes can stand for billions of instances.

use crate::asset::{Node, Rig, Soup};
use crate::formats::error::{Cause, at, invalid};
use crate::limits;

pub struct Census<'a> {
    nodes: &'a [Node],
    triangles_of_mesh: &'a [usize],
    instance_count: &'a dyn Fn(usize) -> usize,
    visits: Vec<Visit>,
}

#[derive(Clone, Copy)]
enum Visit {
    NotYet,
    Open,
    Done(Subtree),
}

#[derive(Clone, Copy)]
struct Subtree {
    triangles: usize,
    depth: usize,
}

impl<'a> Census<'a> {
    /// `instance_count` says how often a node draws its own mesh.
    pub fn new(nodes: &'a [Node], triangles_of_mesh: &'a [usize], instance_count: &'a dyn Fn(usize) -> usize) -> Self {
        Self { nodes, triangles_of_mesh, instance_count, visits: vec![Visit::NotYet; nodes.len()] }
    }

    /// For a rig whose meshes have been read, and which draws each once a node.
    pub fn check_rig(rig: &Rig, meshes: &[Soup]) -> Result<(), Cause> {
        let triangles_of_mesh: Vec<usize> = meshes.iter().map(Soup::triangle_count).collect();
        Census::new(&rig.nodes, &triangles_of_mesh, &|_| 1).check_scene(&rig.roots)
    }

    /// Refuses a cycle, deep nesting or a wrong index anywhere.
    pub fn check_every_node(&mut self) -> Result<(), Cause> {
        (0..self.nodes.len()).try_for_each(|node| self.visit(node, 1).map(drop))
    }

    /// The same within the scene, and too many triangles.
    pub fn check_scene(&mut self, roots: &[usize]) -> Result<(), Cause> {
        let mut triangles = 0usize;
        for &root in roots {
            triangles = triangles.saturating_add(self.visit(root, 1)?.triangles);
        }
        if triangles > limits::TRIANGLES {
            let limit = limits::TRIANGLES;
            return Err(invalid(format!(
                "after instancing it has {triangles} triangles or more, and the limit is {limit}"
            )));
        }
        Ok(Soup::check_size(triangles)?)
    }

    fn visit(&mut self, index: usize, level: usize) -> Result<Subtree, Cause> {
        let too_deep = || invalid(format!("the nesting of its nodes is more than {} deep", limits::NESTING));
        match *at(&self.visits, index, "node")? {
            Visit::Open => return Err(invalid(format!("node {index} is its own ancestor, which makes a cycle"))),
            Visit::Done(subtree) if level + subtree.depth - 1 > limits::NESTING => return Err(too_deep()),
            Visit::Done(subtree) => return Ok(subtree),
            Visit::NotYet if level > limits::NESTING => return Err(too_deep()),
            Visit::NotYet => self.visits[index] = Visit::Open,
        }
        let node = &self.nodes[index];
        let own = node.mesh.map(|mesh| at(self.triangles_of_mesh, mesh, "mesh")).transpose()?;
        let mut subtree =
            Subtree { triangles: own.unwrap_or(&0).saturating_mul((self.instance_count)(index)), depth: 1 };
        for &child in &node.children {
            let below = self.visit(child, level + 1)?;
            subtree.triangles = subtree.triangles.saturating_add(below.triangles);
            subtree.depth = subtree.depth.max(below.depth + 1);
        }
        if node.is_hidden {
            subtree.triangles = 0;
        }
        self.visits[index] = Visit::Done(subtree);
        Ok(subtree)
    }
}
