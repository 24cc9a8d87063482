//! The types a setting can have.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use nalgebra::Vector3;

use super::{Colour, ValueKind};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Switch(bool),
    Number(f32),
    Count(u32),
    Vector(Vector3<f32>),
    Colour(Colour),
    /// An index into the setting's [`super::Choices`].
    Choice(usize),
    Image(ImageFile),
    Text(String),
    /// Left to the program.
    Auto,
}

/// An image of the user's, or none for the built-in one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ImageFile(pub Option<PathBuf>);

/// A Rust type that a setting's field can have.
pub trait Typed: Sized {
    /// `range` is the declared one; types that are not numeric ignore it.
    fn kind(range: RangeInclusive<f32>) -> ValueKind;
    fn to_value(&self) -> Value;
    fn from_value(value: &Value) -> Option<Self>;
}

macro_rules! typed {
    ($type:ty, $variant:ident, $kind:expr) => {
        impl Typed for $type {
            fn kind(range: RangeInclusive<f32>) -> ValueKind {
                $kind(range)
            }

            fn to_value(&self) -> Value {
                Value::$variant(self.to_owned())
            }

            fn from_value(value: &Value) -> Option<Self> {
                match value {
                    Value::$variant(inner) => Some(inner.to_owned()),
                    _ => None,
                }
            }
        }
    };
}

typed!(bool, Switch, |_| ValueKind::Switch);
typed!(f32, Number, ValueKind::Number);
typed!(u32, Count, |range: RangeInclusive<f32>| ValueKind::Count(*range.start() as u32..=*range.end() as u32));
typed!(Vector3<f32>, Vector, ValueKind::Vector);
typed!(Colour, Colour, |_| ValueKind::Colour);
typed!(ImageFile, Image, |_| ValueKind::Image);

/// `None` is `auto`.
impl<T: Typed> Typed for Option<T> {
    fn kind(range: RangeInclusive<f32>) -> ValueKind {
        T::kind(range)
    }

    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Auto, T::to_value)
    }

    fn from_value(value: &Value) -> Option<Self> {
        if *value == Value::Auto { Some(None) } else { T::from_value(value).map(Some) }
    }
}

impl Typed for String {
    fn kind(_: std::ops::RangeInclusive<f32>) -> ValueKind {
        ValueKind::Text { wanted: "text", is_valid: |_| true }
    }

    fn to_value(&self) -> Value {
        Value::Text(self.clone())
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Text(text) => Some(text.clone()),
            _ => None,
        }
    }
}
