//! Animations. A damaged one is a warning, and costs only itself.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::accessors::Accessors;
use super::sections::{entries, index_in, name_of};
use crate::asset::{Channel, Clip, Interpolation, Property};
use crate::formats::common::text::excerpt;
use crate::formats::error::{Cause, at, invalid};

/// An accessor's numbers, read once however many channels share it.
#[derive(Clone)]
struct Track {
    numbers: Arc<[f32]>,
    is_finite: bool,
    is_rising: bool,
}

struct ClipReader<'a> {
    nodes: &'a [Value],
    accessors: &'a Accessors<'a>,
    tracks: FxHashMap<usize, Track>,
}

pub fn read(document: &Value, accessors: &Accessors, warnings: &mut Vec<String>) -> Vec<Clip> {
    let mut reader = ClipReader { nodes: entries(document, "nodes"), accessors, tracks: FxHashMap::default() };
    let mut clips = Vec::new();
    for (index, keys) in entries(document, "animations").iter().enumerate() {
        let name = name_of(keys).unwrap_or(format!("clip {index}"));
        match reader.channels(keys) {
            Ok(channels) => clips.push(Clip { name, channels }),
            Err(cause) => warnings.push(format!("the clip '{}' is lost: {cause}", excerpt(&name))),
        }
    }
    clips
}

impl ClipReader<'_> {
    fn channels(&mut self, clip: &Value) -> Result<Vec<Channel>, Cause> {
        let mut channels = Vec::new();
        for keys in clip["channels"].as_array().ok_or_else(|| invalid("it has no channels"))? {
            let property = match keys["target"]["path"].as_str() {
                Some("translation") => Property::Translation,
                Some("rotation") => Property::Rotation,
                Some("scale") => Property::Scale,
                Some("weights") => Property::MorphWeights,
                // An extension's.
                _ => continue,
            };
            let Some(node) = index_in(&keys["target"]["node"]) else { continue };
            at(self.nodes, node, "node")?;
            let sampler = index_in(&keys["sampler"]).ok_or_else(|| invalid("a channel has no sampler"))?;
            channels.push(self.channel(node, property, at(entries(clip, "samplers"), sampler, "sampler")?)?);
        }
        Ok(channels)
    }

    fn channel(&mut self, node: usize, property: Property, sampler: &Value) -> Result<Channel, Cause> {
        let interpolation = match sampler["interpolation"].as_str() {
            Some("STEP") => Interpolation::Step,
            Some("CUBICSPLINE") => Interpolation::Cubic,
            _ => Interpolation::Linear,
        };
        let times = self.track(&sampler["input"])?;
        let values = self.track(&sampler["output"])?;
        let channel = Channel { node, property, interpolation, times: times.numbers, values: values.numbers };
        if !times.is_finite || !values.is_finite {
            Err(invalid("its keys are not all finite numbers"))
        } else if !times.is_rising {
            Err(invalid("its times are out of order"))
        } else if !channel.has_a_value_for_each_time() {
            Err(invalid("it lacks a value for each time"))
        } else {
            Ok(channel)
        }
    }

    fn track(&mut self, index: &Value) -> Result<Track, Cause> {
        let index = index_in(index).ok_or_else(|| invalid("a sampler names no accessor"))?;
        if let Some(track) = self.tracks.get(&index) {
            return Ok(track.clone());
        }
        let elements = self.accessors.get(index)?;
        let width = elements.width().min(4);
        self.accessors.reserve_motion(elements.count * width)?;
        let numbers = (0..elements.count)
            .filter_map(|index| elements.get::<4>(index))
            .flat_map(|element| element.into_iter().take(width));
        let numbers: Arc<[f32]> = numbers.map(|number| number as f32).collect();
        let track = Track {
            is_finite: numbers.iter().all(|number| number.is_finite()),
            is_rising: numbers.is_sorted(),
            numbers,
        };
        self.tracks.insert(index, track.clone());
        Ok(track)
    }
}
