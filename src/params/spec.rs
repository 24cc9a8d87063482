//! One setting's description, and its values as text.

use std::ops::RangeInclusive;

use nalgebra::Vector3;

use super::{ImageFile, Value};

const AUTO: &str = "auto";

#[derive(Clone, Debug)]
pub struct Spec {
    pub key: &'static str,
    pub help: &'static str,
    pub kind: ValueKind,
    pub default: Value,
    /// The value that `classic=true` forces, if the setting goes beyond the published method.
    pub classic: Option<Value>,
    /// If it takes `auto`: the value that stands in for that, where nothing better is known.
    pub usual: Option<Value>,
}

#[derive(Clone, Debug)]
pub enum ValueKind {
    Switch,
    Number(RangeInclusive<f32>),
    Count(RangeInclusive<u32>),
    Vector(RangeInclusive<f32>),
    Colour,
    Choice(Choices),
    Image,
    Text { wanted: &'static str, is_valid: fn(&str) -> bool },
}

#[derive(Clone, Debug)]
pub struct Choices {
    /// What one of them is called, such as `style`.
    pub noun: &'static str,
    pub names: Vec<&'static str>,
}

#[derive(Debug, thiserror::Error)]
pub enum SettingError {
    #[error("unknown setting '{key}'; did you mean '{nearest}'? `meshink list settings` shows them all")]
    UnknownKey { key: String, nearest: &'static str },
    #[error("unknown {noun} '{text}' for the setting '{key}'; did you mean '{nearest}'? The choices are {choices}")]
    UnknownChoice { key: &'static str, noun: &'static str, text: String, nearest: &'static str, choices: String },
    #[error("{key} cannot be '{text}': it takes {wanted}")]
    Invalid { key: &'static str, text: String, wanted: String },
}

/// Looks a key up as a person typed it.
pub fn find<'a>(specs: &'a [Spec], key: &str) -> Result<&'a Spec, SettingError> {
    let keys: Vec<_> = specs.iter().map(|spec| spec.key).collect();
    position(&keys, key)
        .map(|index| &specs[index])
        .map_err(|nearest| SettingError::UnknownKey { key: key.into(), nearest })
}

/// The index of `typed` among `names`, or else the nearest name.
fn position(names: &[&'static str], typed: &str) -> Result<usize, &'static str> {
    let plain = |name: &str| name.trim().trim_start_matches('+').to_lowercase().replace("colour", "color");
    let typed = plain(typed);
    names.iter().position(|name| plain(name) == typed).ok_or_else(|| {
        let likeness = |name: &str| {
            let name = plain(name);
            strsim::normalized_damerau_levenshtein(&name, &typed) + strsim::jaro_winkler(&name, &typed)
        };
        names.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
    })
}

impl Spec {
    pub fn parse(&self, text: &str) -> Result<Value, SettingError> {
        let text = text.trim();
        let number = |word: &str, range: &RangeInclusive<f32>| word.trim().parse().ok().filter(|n| range.contains(n));
        let value = match &self.kind {
            _ if self.usual.is_some() && text.eq_ignore_ascii_case(AUTO) => Some(Value::Auto),
            ValueKind::Switch => match text.to_ascii_lowercase().as_str() {
                "true" | "on" | "yes" | "1" => Some(Value::Switch(true)),
                "false" | "off" | "no" | "0" => Some(Value::Switch(false)),
                _ => None,
            },
            ValueKind::Number(range) => number(text, range).map(Value::Number),
            ValueKind::Count(range) => text.parse().ok().filter(|n| range.contains(n)).map(Value::Count),
            ValueKind::Vector(range) => {
                let parts: Option<Vec<f32>> = text.split(',').map(|word| number(word, range)).collect();
                parts.filter(|parts| parts.len() == 3).map(|parts| Value::Vector(Vector3::from_row_slice(&parts)))
            }
            ValueKind::Colour => text.parse().ok().map(Value::Colour),
            ValueKind::Image => Some(Value::Image(ImageFile((!text.is_empty()).then(|| text.into())))),
            ValueKind::Text { is_valid, .. } => is_valid(text).then(|| Value::Text(text.into())),
            ValueKind::Choice(Choices { noun, names }) => {
                let unknown = |nearest| SettingError::UnknownChoice {
                    key: self.key,
                    noun,
                    text: text.into(),
                    nearest,
                    choices: self.accepts(),
                };
                Some(Value::Choice(position(names, text).map_err(unknown)?))
            }
        };
        value.ok_or_else(|| SettingError::Invalid { key: self.key, text: text.into(), wanted: self.accepts() })
    }

    /// The text that [`Self::parse`] reads back as `value`.
    pub fn show(&self, value: &Value) -> String {
        match (value, &self.kind) {
            (Value::Auto, _) => AUTO.into(),
            (Value::Switch(on), _) => on.to_string(),
            (Value::Number(number), _) => number.to_string(),
            (Value::Count(count), _) => count.to_string(),
            (Value::Vector(v), _) => format!("{},{},{}", v.x, v.y, v.z),
            (Value::Colour(colour), _) => colour.to_string(),
            (Value::Choice(index), ValueKind::Choice(choices)) => choices.names[*index].into(),
            (Value::Choice(index), _) => index.to_string(),
            (Value::Text(text), _) => text.clone(),
            (Value::Image(file), _) => file.0.as_ref().map(|path| path.display().to_string()).unwrap_or_default(),
        }
    }

    /// What the setting takes, in words.
    pub fn accepts(&self) -> String {
        let values: String = match &self.kind {
            ValueKind::Switch => "true or false".into(),
            ValueKind::Number(range) => format!("a number from {} to {}", range.start(), range.end()),
            ValueKind::Count(range) => format!("a whole number from {} to {}", range.start(), range.end()),
            ValueKind::Vector(range) => format!("x,y,z, each from {} to {}", range.start(), range.end()),
            ValueKind::Colour => "a colour as #rrggbb".into(),
            ValueKind::Choice(choices) => choices.names.join(", "),
            ValueKind::Image => "a path".into(),
            ValueKind::Text { wanted, .. } => (*wanted).into(),
        };
        if self.usual.is_some() { format!("{AUTO}, or {values}") } else { values }
    }

    /// With its usual value in place of `auto`.
    pub fn resolve(&self, value: Value) -> Value {
        self.usual.clone().filter(|_| value == Value::Auto).unwrap_or(value)
    }

    /// Brings a value from a key or the mouse into range.
    pub fn clamp(&self, value: Value) -> Value {
        let within = |n: f32, range: &RangeInclusive<f32>| n.max(*range.start()).min(*range.end());
        match (value, &self.kind) {
            (Value::Number(n), ValueKind::Number(range)) => Value::Number(within(n, range)),
            (Value::Count(n), ValueKind::Count(range)) => Value::Count(n.clamp(*range.start(), *range.end())),
            (Value::Vector(v), ValueKind::Vector(range)) => Value::Vector(v.map(|n| within(n, range))),
            (value, _) => value,
        }
    }

    /// The part of the key before its dot; empty for a general setting.
    pub fn group(&self) -> &'static str {
        self.key.split_once('.').map_or("", |(group, _)| group)
    }
}
