//! Skins. A damaged one is a warning, and its mesh then follows its own node.

use nalgebra::Matrix4;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::accessors::Accessors;
use super::sections::{entries, index_in};
use crate::asset::{Deformer, Node, Rig, Skin};
use crate::formats::error::{Cause, at, invalid};

/// Gives the rig its skins, and each node that can use one its own.
pub fn attach(document: &Value, accessors: &Accessors, rig: &mut Rig, warnings: &mut Vec<String>) {
    for (index, keys) in entries(document, "skins").iter().enumerate() {
        let skin = read(keys, &rig.nodes, accessors);
        rig.skins
            .push(skin.map_err(|cause| warnings.push(format!("skin {index} is lost: {cause}"))).unwrap_or_default());
    }
    let joints_needed: Vec<usize> =
        rig.deformers.iter().map(|deformer| deformer.as_ref().map_or(0, Deformer::joint_count)).collect();
    for (node, keys) in rig.nodes.iter_mut().zip(entries(document, "nodes")) {
        let (Some(mesh), Some(index)) = (node.mesh, index_in(&keys["skin"])) else { continue };
        match at(&rig.skins, index, "skin").map(|skin| skin.joints.len()) {
            Err(cause) => warnings.push(cause.to_string()),
            Ok(0) => {}
            Ok(count) if count < joints_needed[mesh] => {
                warnings.push(format!(
                    "mesh {mesh} is not skinned: it uses joint {}, and skin {index} has {count}",
                    joints_needed[mesh] - 1
                ));
            }
            Ok(_) => node.skin = Some(index),
        }
    }
}

/// Cuts each link from a node back to a joint above it, so that a damaged skeleton does not cost the model.
pub fn open_cycles(document: &Value, rig: &mut Rig, warnings: &mut Vec<String>) {
    let listed = entries(document, "skins").iter().flat_map(|skin| entries(skin, "joints"));
    let joints: FxHashSet<usize> = listed.filter_map(index_in).collect();
    let count = if joints.is_empty() { 0 } else { rig.nodes.len() };
    let mut is_seen = vec![false; count];
    let mut is_above = vec![false; count];
    for start in rig.roots.iter().copied().chain(0..count).filter(|&start| start < count) {
        // Each node is on the stack twice: to be entered, and then to be left.
        let mut open = vec![(start, false)];
        while let Some((node, is_leaving)) = open.pop() {
            if is_leaving {
                is_above[node] = false;
            } else if !std::mem::replace(&mut is_seen[node], true) {
                is_above[node] = true;
                let children = &mut rig.nodes[node].children;
                for joint in
                    children.extract_if(.., |child| joints.contains(child) && is_above.get(*child) == Some(&true))
                {
                    warnings.push(format!(
                        "the skeleton has a cycle, so the link from node {node} to joint {joint} is lost"
                    ));
                }
                open.push((node, true));
                open.extend(children.iter().filter(|&&child| child < count).map(|&child| (child, false)));
            }
        }
    }
}

fn read(keys: &Value, nodes: &[Node], accessors: &Accessors) -> Result<Skin, Cause> {
    let joint = |value: &Value| {
        let index = index_in(value).ok_or_else(|| invalid("a joint is not a node's number"))?;
        at(nodes, index, "node").map(|_| index)
    };
    let joints: Vec<usize> = entries(keys, "joints").iter().map(joint).collect::<Result<_, _>>()?;
    let Some(matrices) = index_in(&keys["inverseBindMatrices"]) else {
        return Ok(Skin { inverse_binds: vec![Matrix4::identity(); joints.len()], joints });
    };
    let matrices = accessors.get(matrices)?;
    let inverse_bind = |joint: usize| {
        let columns = matrices
            .get::<16>(joint)
            .filter(|columns| matrices.width() == 16 && columns.iter().all(|value| value.is_finite()));
        Ok(Matrix4::from_column_slice(
            &columns.ok_or_else(|| invalid(format!("joint {joint} has no finite inverse bind matrix")))?,
        ))
    };
    Ok(Skin { inverse_binds: (0..joints.len()).map(inverse_bind).collect::<Result<_, Cause>>()?, joints })
}
