//! Keyframed motion of nodes and morph weights.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Clip {
    pub name: String,
    pub channels: Vec<Channel>,
}

/// The keyframes of one property of one node. Channels often share their lists.
#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    pub node: usize,
    pub property: Property,
    pub interpolation: Interpolation,
    /// In seconds, in rising order.
    pub times: Arc<[f32]>,
    /// The property's numbers for each time. A cubic key has three sets: tangent in, value, tangent out.
    pub values: Arc<[f32]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Translation,
    /// A quaternion as x, y, z, w.
    Rotation,
    Scale,
    MorphWeights,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Interpolation {
    Step,
    Linear,
    Cubic,
}

impl Clip {
    pub fn seconds(&self) -> f32 {
        self.channels.iter().filter_map(|channel| channel.times.last()).copied().fold(0.0, f32::max)
    }
}

impl Channel {
    pub fn has_a_value_for_each_time(&self) -> bool {
        let sets = self.times.len() * if self.interpolation == Interpolation::Cubic { 3 } else { 1 };
        match self.property {
            _ if sets == 0 => false,
            Property::Translation | Property::Scale => self.values.len() == 3 * sets,
            Property::Rotation => self.values.len() == 4 * sets,
            Property::MorphWeights => self.values.len().is_multiple_of(sets),
        }
    }
}
