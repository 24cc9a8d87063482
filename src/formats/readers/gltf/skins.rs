//! Skins. A damaged one is a warning, and its mesh then follows its own node.

use nalgebra::Matrix4;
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
