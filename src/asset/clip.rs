//! Keyframed motion of nodes and morph weights.

use std::sync::Arc;

use nalgebra::{DVector, Quaternion, UnitQuaternion};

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

/// From x, y, z and w. `None` if they are all zero.
pub(super) fn rotation_of(numbers: &DVector<f64>) -> Option<UnitQuaternion<f64>> {
    UnitQuaternion::try_new(Quaternion::new(numbers[3], numbers[0], numbers[1], numbers[2]), 1e-9)
}

impl Channel {
    fn sets_per_key(&self) -> usize {
        if self.interpolation == Interpolation::Cubic { 3 } else { 1 }
    }

    fn set(&self, number: usize) -> DVector<f64> {
        let width = self.values.len() / (self.times.len() * self.sets_per_key());
        DVector::from_iterator(width, self.values[number * width..][..width].iter().copied().map(f64::from))
    }

    /// The value of a key, without its tangents.
    pub fn key(&self, number: usize) -> DVector<f64> {
        self.set(number * self.sets_per_key() + self.sets_per_key() / 2)
    }

    /// As glTF 2.0 defines it. Before the first key and after the last, those hold.
    pub fn at(&self, seconds: f32) -> DVector<f64> {
        let next = self.times.partition_point(|&time| time <= seconds);
        let last = next.saturating_sub(1);
        if next == 0 || next == self.times.len() {
            return self.key(last);
        }
        let span = f64::from(self.times[next]) - f64::from(self.times[last]);
        let t = (f64::from(seconds) - f64::from(self.times[last])) / span;
        let [from, to] = [self.key(last), self.key(next)];
        match self.interpolation {
            Interpolation::Step => from,
            Interpolation::Linear if self.property == Property::Rotation => {
                let ends = rotation_of(&from).zip(rotation_of(&to));
                let between = ends.and_then(|(from, to)| from.try_slerp(&to, t, 1e-9));
                between.map_or(from, |rotation| DVector::from_column_slice(rotation.coords.as_slice()))
            }
            Interpolation::Linear => from.lerp(&to, t),
            Interpolation::Cubic => {
                // A Hermite spline.
                let [leaving, arriving] = [self.set(3 * last + 2), self.set(3 * next)];
                let s = 1.0 - t;
                from.lerp(&to, t * t * (3.0 - 2.0 * t)) + (leaving * s - arriving * t) * (span * s * t)
            }
        }
    }

    pub fn has_a_value_for_each_time(&self) -> bool {
        let sets = self.times.len() * self.sets_per_key();
        match self.property {
            _ if sets == 0 => false,
            Property::Translation | Property::Scale => self.values.len() == 3 * sets,
            Property::Rotation => self.values.len() == 4 * sets,
            Property::MorphWeights => self.values.len().is_multiple_of(sets),
        }
    }
}
