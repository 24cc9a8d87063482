//! The node tree.

use nalgebra::{Matrix4, Quaternion, UnitQuaternion};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::accessors::Accessors;
use super::sections::{entries, index_in, name_of, section};
use crate::asset::{Node, Rig, Transform};
use crate::formats::common::census::Census;
use crate::formats::common::json;
use crate::formats::error::{Cause, invalid};

pub struct Scene {
    /// With no skins, deformers or clips yet.
    pub rig: Rig,
    pub is_mesh_shown: Vec<bool>,
}

pub fn read(
    document: &Value,
    triangles_of_mesh: &[usize],
    accessors: &Accessors,
    warnings: &mut Vec<String>,
) -> Result<Scene, Cause> {
    let listed: Vec<gltf_json::Node> = section(document, "nodes")?;
    let mut rig = Rig::showing_each_mesh(triangles_of_mesh.len());
    if listed.is_empty() {
        rig.nodes
            .iter_mut()
            .enumerate()
            .for_each(|(mesh, node)| node.name = mesh_name(document, mesh).unwrap_or(format!("mesh {mesh}")));
    } else {
        rig.nodes = listed.iter().enumerate().map(|(index, node)| to_node(document, index, node)).collect();
        let scene = &document["scenes"][index_in(&document["scene"]).unwrap_or(0)];
        rig.roots = entries(scene, "nodes").iter().filter_map(index_in).collect();
    }

    super::skins::open_cycles(document, &mut rig, warnings);

    let instance_count = |node: usize| {
        let counts =
            instance_attributes(document, node).into_iter().flatten().filter_map(|index| accessors.count(index).ok());
        counts.min().unwrap_or(1).max(1)
    };
    let mut census = Census::new(&rig.nodes, triangles_of_mesh, &instance_count);
    if rig.roots.is_empty() {
        // With no scene, every node without a parent is shown. A cycle has none, so all are checked.
        census.check_every_node()?;
        let with_parent: FxHashSet<usize> = rig.nodes.iter().flat_map(|node| &node.children).copied().collect();
        rig.roots = (0..rig.nodes.len()).filter(|node| !with_parent.contains(node)).collect();
    }
    census.check_scene(&rig.roots)?;

    let mut is_mesh_shown = vec![false; triangles_of_mesh.len()];
    for index in shown_nodes(&rig) {
        let Some(mesh) = rig.nodes[index].mesh else { continue };
        is_mesh_shown[mesh] = true;
        if triangles_of_mesh[mesh] > 0 {
            match read_instances(instance_attributes(document, index), accessors) {
                Ok(instances) => rig.nodes[index].instances = instances,
                Err(cause) => warnings.push(format!("the instances of node {index} are lost: {cause}")),
            }
        }
    }
    // The scene's own nodes have been checked. The others are never drawn.
    let node_count = rig.nodes.len();
    for node in &mut rig.nodes {
        node.children.retain(|&child| child < node_count);
        node.mesh.take_if(|mesh| *mesh >= triangles_of_mesh.len());
    }
    Ok(Scene { rig, is_mesh_shown })
}

fn mesh_name(document: &Value, mesh: usize) -> Option<String> {
    name_of(&document["meshes"][mesh])
}

fn to_node(document: &Value, index: usize, node: &gltf_json::Node) -> Node {
    let keys = &document["nodes"][index];
    let mesh = node.mesh.map(|mesh| mesh.value());
    let weights = keys["weights"].as_array().or_else(|| document["meshes"][mesh?]["weights"].as_array());
    Node {
        name: name_of(keys).or_else(|| mesh_name(document, mesh?)).unwrap_or(format!("node {index}")),
        children: node.children.iter().flatten().map(|child| child.value()).collect(),
        transform: transform(keys),
        mesh,
        skin: None,
        morph_weights: weights.into_iter().flatten().map(|weight| json::number(weight).unwrap_or(0.0)).collect(),
        instances: Vec::new(),
        is_hidden: keys["extensions"]["KHR_node_visibility"]["visible"] == false,
    }
}

/// From the JSON itself, since the crate narrows to f32 and a georeferenced model would lose its place.
fn transform(node: &Value) -> Transform {
    fn list<const N: usize>(value: &Value) -> Option<[f64; N]> {
        value.as_array()?.iter().filter_map(Value::as_f64).collect::<Vec<_>>().try_into().ok()
    }
    match list::<16>(&node["matrix"]) {
        Some(columns) => Transform::Matrix(Matrix4::from_column_slice(&columns)),
        None => trs(list(&node["translation"]), list(&node["rotation"]), list(&node["scale"])),
    }
}

fn trs(translation: Option<[f64; 3]>, rotation: Option<[f64; 4]>, scale: Option<[f64; 3]>) -> Transform {
    Transform::Trs {
        translation: translation.unwrap_or([0.0; 3]).into(),
        rotation: rotation.and_then(|xyzw| UnitQuaternion::try_new(Quaternion::from(xyzw), 1e-9)).unwrap_or_default(),
        scale: scale.unwrap_or([1.0; 3]).into(),
    }
}

/// The accessors of EXT_mesh_gpu_instancing: translation, rotation and scale.
fn instance_attributes(document: &Value, node: usize) -> [Option<usize>; 3] {
    let attributes = &document["nodes"][node]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
    ["TRANSLATION", "ROTATION", "SCALE"].map(|name| index_in(&attributes[name]))
}

fn read_instances(attributes: [Option<usize>; 3], accessors: &Accessors) -> Result<Vec<Matrix4<f64>>, Cause> {
    let [translations, rotations, scales] = attributes.map(|index| index.map(|index| accessors.get(index)).transpose());
    let lists = [translations?, rotations?, scales?];
    let count = lists.iter().flatten().map(|elements| elements.count).min().unwrap_or(0);
    let [translations, rotations, scales] = lists.each_ref().map(Option::as_ref);
    let instance = |index: usize| {
        let translation = translations.and_then(|elements| elements.get(index));
        let rotation = rotations.and_then(|elements| elements.get(index));
        let matrix = trs(translation, rotation, scales.and_then(|elements| elements.get(index))).matrix();
        matrix.iter().all(|value| value.is_finite()).then_some(matrix).ok_or_else(|| invalid("they are not all finite"))
    };
    (0..count).map(instance).collect()
}

/// Each once.
fn shown_nodes(rig: &Rig) -> Vec<usize> {
    let mut is_seen = vec![false; rig.nodes.len()];
    let mut shown = Vec::new();
    let mut open = rig.roots.clone();
    while let Some(index) = open.pop() {
        if !rig.nodes[index].is_hidden && !std::mem::replace(&mut is_seen[index], true) {
            shown.push(index);
            open.extend(&rig.nodes[index].children);
        }
    }
    shown
}
