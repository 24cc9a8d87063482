//! The controls for the uniforms of a user's shader.

use std::ops::RangeInclusive;

use nalgebra::Vector3;

use crate::params::{Colour, Value, ValueKind};

#[derive(Debug, PartialEq)]
pub struct Slider {
    pub name: String,
    pub help: String,
    pub range: RangeInclusive<f32>,
    pub default: Value,
}

impl Slider {
    /// `declared` is such as `amount=0.5;`. `None` if the comment is no annotation.
    pub(super) fn read(type_name: &str, declared: &str, comment: &str) -> Result<Option<Self>, String> {
        let (annotation, rest) = comment.split_once(char::is_whitespace).unwrap_or((comment, ""));
        let (range, help) = match annotation {
            "range" => {
                let (limits, help) = rest.trim().split_once(char::is_whitespace).unwrap_or((rest.trim(), ""));
                let range =
                    limits.split_once("..").and_then(|(low, high)| Some(low.parse::<f32>().ok()?..=high.parse().ok()?));
                let is_usable =
                    |range: &RangeInclusive<f32>| range.start() < range.end() && range.end() - range.start() < 1e9;
                (range.filter(is_usable).ok_or("a range is written as in `// range 0..1`")?, help)
            }
            "colour" | "color" | "switch" => (0.0..=1.0, rest),
            _ => return Ok(None),
        };
        let (name, initial) =
            declared.trim_end_matches(';').split_once('=').unwrap_or((declared.trim_end_matches(';'), ""));
        let words = initial.trim_start_matches("vec3").split(['(', ',', ')']);
        let words = words.filter(|word| !word.is_empty() && annotation != "switch");
        let numbers: Result<Vec<f32>, _> = words.map(|word| word.trim_end_matches(['f', 'F']).parse()).collect();
        let numbers = numbers.map_err(|_| "an annotated uniform must start from plain numbers")?;
        let number = |index: usize| numbers.get(index).or(numbers.first()).copied().unwrap_or(*range.start());
        let default = match (type_name, annotation) {
            ("float", "range") => Value::Number(number(0)),
            ("int", "range") if *range.start() >= 0.0 => Value::Count(number(0) as u32),
            ("vec3", "range") => Value::Vector(Vector3::from_fn(|index, _| number(index))),
            ("vec3", "colour" | "color") => Value::Colour(Colour([0, 1, 2].map(number))),
            ("bool", "switch") => Value::Switch(initial == "true"),
            _ => return Err("range suits a float, a vec3 or an int from 0 up; colour a vec3; and switch a bool".into()),
        };
        Ok(Some(Self { name: name.into(), help: help.trim().into(), range, default }))
    }

    /// For a uniform of an old shader that nothing sets. A number starts at 0, as OpenGL leaves it, and a colour grey.
    /// The slider of a `vec4` is a `vec3` with a name of its own.
    pub(super) fn for_unset(name: &str, type_name: &str) -> Option<Self> {
        let (range, default) = match type_name {
            "float" => (-10.0..=10.0, Value::Number(0.0)),
            "int" => (0.0..=16.0, Value::Count(0)),
            "vec3" | "vec4" if name.to_ascii_lowercase().contains("colo") => {
                (0.0..=1.0, Value::Colour(Colour([0.5; 3])))
            }
            "vec3" | "vec4" => (-10.0..=10.0, Value::Vector(Vector3::zeros())),
            "bool" => (0.0..=1.0, Value::Switch(false)),
            _ => return None,
        };
        let name = if type_name == "vec4" { format!("{name}_xyz") } else { name.into() };
        Some(Self { name, help: "The shader's own program would have set this.".into(), range, default })
    }

    pub fn kind(&self) -> ValueKind {
        match self.default {
            Value::Count(_) => ValueKind::Count(*self.range.start() as u32..=*self.range.end() as u32),
            Value::Vector(_) => ValueKind::Vector(self.range.clone()),
            Value::Colour(_) => ValueKind::Colour,
            Value::Switch(_) => ValueKind::Switch,
            _ => ValueKind::Number(self.range.clone()),
        }
    }
}
