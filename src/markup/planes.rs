//! The planes of a section, and their text.

use std::fmt;
use std::ops::RangeInclusive;

use crate::params::{Typed, Value, ValueKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// Of the file, from 0 for x.
    pub axis: usize,
    /// Of the model's extent along it.
    pub share: f32,
    /// It removes what lies before it, and not beyond.
    pub is_flipped: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Planes(pub Vec<Plane>);

impl Plane {
    pub const AXES: [&str; 3] = ["x", "y", "z"];

    /// The way along its axis that leads to what is removed.
    pub fn sign(self) -> f32 {
        if self.is_flipped { -1.0 } else { 1.0 }
    }

    fn parse(word: &str) -> Option<Self> {
        let (axis, rest) = word.split_once('=')?;
        let (share, is_flipped) = rest.strip_suffix(",flip").map_or((rest, false), |share| (share, true));
        Some(Self {
            axis: Self::AXES.iter().position(|name| *name == axis)?,
            share: share.parse().ok().filter(|share| (0.0..=1.0).contains(share))?,
            is_flipped,
        })
    }
}

impl fmt::Display for Plane {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}={}{}", Self::AXES[self.axis], self.share, if self.is_flipped { ",flip" } else { "" })
    }
}

impl Planes {
    pub const MOST: usize = 3;

    fn parse(text: &str) -> Option<Self> {
        let planes: Vec<Plane> = text.to_lowercase().split_whitespace().map(Plane::parse).collect::<Option<_>>()?;
        (planes.len() <= Self::MOST).then_some(Self(planes))
    }
}

impl Typed for Planes {
    fn kind(_: RangeInclusive<f32>) -> ValueKind {
        ValueKind::Text {
            wanted: "up to three of AXIS=SHARE[,flip], with x, y or z and a share from 0 to 1",
            is_valid: |text| Self::parse(text).is_some(),
        }
    }

    fn to_value(&self) -> Value {
        Value::Text(self.0.iter().map(Plane::to_string).collect::<Vec<_>>().join(" "))
    }

    fn from_value(value: &Value) -> Option<Self> {
        Self::parse(&String::from_value(value)?)
    }
}
