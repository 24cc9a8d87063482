//! Animation stacks, baked by ufbx to linear keys.

use rustc_hash::FxHashMap;
use ufbx::{AllocatorOpts, BakeOpts, BakedAnim, BakedVec3, Scene};

use super::meshes;
use super::space::finite_or_zero;
use crate::asset::{Channel, Clip, Interpolation, Property};
use crate::limits;
use crate::progress::Progress;

/// A stack that moves nothing is left out: exporters begin with one.
pub fn read(scene: &Scene, progress: &Progress, warnings: &mut Vec<String>) -> Vec<Clip> {
    /// In bytes, for one clip.
    const MOST_MEMORY: usize = 256 << 20;
    let mut numbers_left = limits::MOTION_NUMBERS;
    let mut clips = Vec::new();
    for stack in scene.anim_stacks.iter().take_while(|_| progress.check().is_ok()) {
        let name =
            Some(stack.element.name.to_string()).filter(|name| !name.is_empty()).unwrap_or(clips.len().to_string());
        let allocator = || AllocatorOpts { memory_limit: MOST_MEMORY, ..AllocatorOpts::default() };
        let options = BakeOpts {
            temp_allocator: allocator(),
            result_allocator: allocator(),
            trim_start_time: true,
            ..BakeOpts::default()
        };
        let baked = ufbx::bake_anim(scene, &stack.anim, options).ok();
        match baked.and_then(|baked| channels(scene, &baked, &mut numbers_left)) {
            Some(channels) if channels.is_empty() => {}
            Some(channels) => clips.push(Clip { name, channels }),
            None => warnings.push(format!("clip {name} is lost: it is damaged, or past the limit on numbers")),
        }
    }
    clips
}

fn channels(scene: &Scene, baked: &BakedAnim, numbers_left: &mut usize) -> Option<Vec<Channel>> {
    let mut channels = Vec::new();
    let mut add = |node: u32, property: Property, keys: &mut dyn Iterator<Item = (f64, Vec<f64>)>| {
        let (mut times, mut values) = (Vec::new(), Vec::new());
        for (time, numbers) in keys {
            *numbers_left = numbers_left.checked_sub(1 + numbers.len())?;
            // A step is two keys that are closer than f32 can tell.
            let earliest = times.last().map_or(f32::MIN, |last: &f32| last.next_up());
            times.push((time as f32).max(earliest));
            values.extend(numbers.into_iter().map(|number| number as f32));
        }
        if !times.iter().chain(&values).all(|number| number.is_finite()) {
            return None;
        }
        if !times.is_empty() {
            let (times, values) = (times.into(), values.into());
            channels.push(Channel {
                node: node as usize,
                property,
                interpolation: Interpolation::Linear,
                times,
                values,
            });
        }
        Some(())
    };
    let of_vector = |key: &BakedVec3| (key.time, vec![key.value.x, key.value.y, key.value.z]);
    for node in baked.nodes.iter() {
        let mut turns =
            node.rotation_keys.iter().map(|key| (key.time, vec![key.value.x, key.value.y, key.value.z, key.value.w]));
        add(node.typed_id, Property::Translation, &mut node.translation_keys.iter().map(of_vector))?;
        add(node.typed_id, Property::Rotation, &mut turns)?;
        add(node.typed_id, Property::Scale, &mut node.scale_keys.iter().map(of_vector))?;
    }

    let mut percentages: FxHashMap<u32, &[BakedVec3]> = FxHashMap::default();
    for element in baked.elements.iter() {
        let keys =
            element.props.iter().find(|property| property.name == "DeformPercent").map(|property| &*property.keys);
        percentages.extend(keys.filter(|keys| !keys.is_empty()).map(|keys| (element.element_id, keys)));
    }
    for node in scene.nodes.iter().filter(|_| !percentages.is_empty()) {
        let Some(mesh) = &node.mesh else { continue };
        let keys_of = |channel: &ufbx::BlendChannel| percentages.get(&channel.element.element_id).copied();
        let mut times: Vec<f64> = meshes::channels(mesh).filter_map(keys_of).flatten().map(|key| key.time).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let weight = |channel: &ufbx::BlendChannel, time: f64| match keys_of(channel) {
            Some(keys) => value_at(keys, time) / 100.0,
            None => finite_or_zero(channel.weight).into(),
        };
        let weights_at = |time: f64| (time, meshes::channels(mesh).map(|channel| weight(channel, time)).collect());
        add(node.element.typed_id, Property::MorphWeights, &mut times.into_iter().map(weights_at))?;
    }
    Some(channels)
}

fn value_at(keys: &[BakedVec3], time: f64) -> f64 {
    let next = keys.partition_point(|key| key.time <= time);
    let [before, after] = [next.saturating_sub(1), next.min(keys.len() - 1)].map(|index| &keys[index]);
    let share = if after.time > before.time { (time - before.time) / (after.time - before.time) } else { 0.0 };
    before.value.x + share * (after.value.x - before.value.x)
}
