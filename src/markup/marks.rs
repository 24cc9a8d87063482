//! The lists in a look: rules for parts and branches, notes, measures and combing.

use std::collections::BTreeSet;
use std::sync::Arc;

use nalgebra::Vector3;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{BranchRule, PartRule, Unknown};
use crate::limits;
use crate::params::{Spec, Table, Value};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Markup {
    #[serde(rename = "part", skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<PartRule>,
    #[serde(rename = "note", skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    #[serde(rename = "measure", skip_serializing_if = "Vec::is_empty")]
    pub measures: Vec<Measure>,
    #[serde(rename = "branch", skip_serializing_if = "Vec::is_empty")]
    pub branches: Vec<BranchRule>,
    #[serde(rename = "comb", skip_serializing_if = "Vec::is_empty")]
    pub combs: Vec<Comb>,
}

/// A place on the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    /// In the file's units and axes, at rest.
    pub at: Vector3<f64>,
    /// The number of the part that it is on, from 1, since two may touch there. Otherwise the nearest.
    pub part: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    at: [f64; 3],
    pub text: String,
    part: Option<usize>,
    #[serde(flatten)]
    unknown: Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "MeasureRecord", into = "MeasureRecord")]
pub struct Measure {
    pub span: Span,
    unknown: Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    /// Of the bore, shaft or vessel that the pin is on.
    Diameter([Pin; 1]),
    Distance([Pin; 2]),
    /// At the middle one.
    Angle([Pin; 3]),
}

/// One touch of the comb. A later one goes over an earlier one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comb {
    at: [f64; 3],
    /// In the file's units.
    pub radius: f64,
    /// In the file's axes, at rest.
    along: [f64; 3],
    part: Option<usize>,
    #[serde(flatten)]
    unknown: Unknown,
}

#[derive(Default, Serialize, Deserialize)]
struct MeasureRecord {
    from: Option<[f64; 3]>,
    via: Option<[f64; 3]>,
    to: Option<[f64; 3]>,
    diameter: Option<[f64; 3]>,
    parts: Option<Vec<usize>>,
    #[serde(flatten)]
    unknown: Unknown,
}

impl Note {
    pub fn new(pin: Pin, text: String) -> Self {
        Self { at: pin.at.into(), text, part: pin.part, unknown: Unknown::new() }
    }

    pub fn pin(&self) -> Pin {
        Pin { at: self.at.into(), part: self.part }
    }
}

impl Comb {
    /// Rounded, so that a look stays readable.
    pub fn new(pin: Pin, radius: f64, along: Vector3<f32>) -> Self {
        let along = along.map(|part| (f64::from(part) * 100.0).round() / 100.0 + 0.0).into();
        let radius = format!("{radius:.2e}").parse().unwrap_or(radius);
        Self { at: pin.at.into(), radius, along, part: pin.part, unknown: Unknown::new() }
    }

    pub fn pin(&self) -> Pin {
        Pin { at: self.at.into(), part: self.part }
    }

    /// No longer than 1.
    pub fn along(&self) -> Vector3<f32> {
        Vector3::from(self.along).cap_magnitude(1.0).cast()
    }

    fn is_sound(&self) -> bool {
        self.radius > 0.0 && self.at.iter().chain(&self.along).chain([&self.radius]).all(|value| value.is_finite())
    }
}

impl Measure {
    /// The number of pins decides the kind.
    pub fn of(pins: &[Pin]) -> Option<Self> {
        let span = match *pins {
            [on] => Span::Diameter([on]),
            [from, to] => Span::Distance([from, to]),
            [from, via, to] => Span::Angle([from, via, to]),
            _ => return None,
        };
        Some(Self { span, unknown: Unknown::new() })
    }

    pub fn pins(&self) -> &[Pin] {
        match &self.span {
            Span::Diameter(pins) => pins,
            Span::Distance(pins) => pins,
            Span::Angle(pins) => pins,
        }
    }
}

impl TryFrom<MeasureRecord> for Measure {
    type Error = &'static str;

    fn try_from(record: MeasureRecord) -> Result<Self, Self::Error> {
        const FAULT: &str = "a measure takes from and to, with via for an angle, or else diameter alone";
        let places = match (record.from, record.via, record.to, record.diameter) {
            (Some(from), None, Some(to), None) => vec![from, to],
            (Some(from), Some(via), Some(to), None) => vec![from, via, to],
            (None, None, None, Some(on)) => vec![on],
            _ => return Err(FAULT),
        };
        let parts = record.parts.unwrap_or_default();
        let pin = |(index, at): (usize, [f64; 3])| Pin { at: at.into(), part: parts.get(index).copied() };
        let measure = Self::of(&places.into_iter().enumerate().map(pin).collect::<Vec<_>>()).ok_or(FAULT)?;
        Ok(Self { unknown: record.unknown, ..measure })
    }
}

impl From<Measure> for MeasureRecord {
    fn from(measure: Measure) -> Self {
        let at = |pin: Pin| Some(pin.at.into());
        let parts = measure.pins().iter().map(|pin| pin.part).collect();
        let bare = Self { parts, unknown: measure.unknown, ..Self::default() };
        match measure.span {
            Span::Diameter([on]) => Self { diameter: at(on), ..bare },
            Span::Distance([from, to]) => Self { from: at(from), to: at(to), ..bare },
            Span::Angle([from, via, to]) => Self { from: at(from), via: at(via), to: at(to), ..bare },
        }
    }
}

impl Markup {
    /// Of its lists in a look.
    pub const KEYS: [&str; 5] = ["part", "note", "measure", "branch", "comb"];

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn pins(&self) -> impl Iterator<Item = Pin> {
        self.notes.iter().map(Note::pin).chain(self.measures.iter().flat_map(Measure::pins).copied())
    }

    /// Whether it has all that the other had typed, measured or combed.
    pub fn has_the_work_of(&self, other: &Self) -> bool {
        fn has_all<T: PartialEq>(own: &[T], others: &[T]) -> bool {
            own.starts_with(others) || others.iter().all(|other| own.contains(other))
        }
        let names: FxHashSet<&String> = self.names().collect();
        has_all(&self.notes, &other.notes)
            && has_all(&self.measures, &other.measures)
            && has_all(&self.combs, &other.combs)
            && other.names().all(|name| names.contains(name))
    }

    /// Those that parts and branches were given.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.parts.iter().map(|rule| &rule.name).chain(self.branches.iter().map(|rule| &rule.name)).flatten()
    }

    /// Each once, after the name of its list.
    pub fn unknown_keys(&self) -> BTreeSet<String> {
        let lists: [Vec<&Unknown>; 5] = [
            self.parts.iter().map(|rule| &rule.unknown).collect(),
            self.notes.iter().map(|note| &note.unknown).collect(),
            self.measures.iter().map(|measure| &measure.unknown).collect(),
            self.branches.iter().map(|rule| &rule.unknown).collect(),
            self.combs.iter().map(|comb| &comb.unknown).collect(),
        ];
        let mut keys = BTreeSet::new();
        for (list, entries) in Self::KEYS.into_iter().zip(lists) {
            keys.extend(entries.into_iter().flat_map(Unknown::keys).map(|key| format!("{list}.{key}")));
        }
        keys
    }

    pub fn without_unknown_keys(mut self) -> Self {
        self.parts.iter_mut().for_each(|rule| rule.unknown.clear());
        self.notes.iter_mut().for_each(|note| note.unknown.clear());
        self.measures.iter_mut().for_each(|measure| measure.unknown.clear());
        self.branches.iter_mut().for_each(|rule| rule.unknown.clear());
        self.combs.iter_mut().for_each(|comb| comb.unknown.clear());
        self
    }

    /// The error says what is wrong.
    pub fn check(&self) -> Result<(), String> {
        let counts = [self.parts.len(), self.notes.len(), self.measures.len(), self.branches.len(), self.combs.len()];
        if let Some((key, count)) = Self::KEYS.into_iter().zip(counts).find(|(_, count)| *count > limits::NOTES) {
            return Err(format!("it has {count} of [[{key}]], and the limit is {}", limits::NOTES));
        }
        if !self.combs.iter().all(Comb::is_sound) {
            return Err("a [[comb]] takes finite numbers, and a radius above 0".into());
        }
        match self.pins().all(|pin| pin.at.iter().all(|value| value.is_finite())) {
            true => Ok(()),
            false => Err("the place of a note or a measure is not a finite number".into()),
        }
    }

    /// Adds the other's notes, measures and names, so that nothing typed is lost. Its choices for parts or branches
    /// and its combing, if it has any, replace these.
    pub fn take_in(&mut self, other: &Self) {
        fn join<T: Clone + PartialEq>(own: &mut Vec<T>, others: &[T]) {
            let new: Vec<T> = others.iter().filter(|other| !own.contains(other)).cloned().collect();
            own.extend(new.into_iter().take(limits::NOTES.saturating_sub(own.len())));
        }
        join(&mut self.notes, &other.notes);
        join(&mut self.measures, &other.measures);
        if !other.parts.is_empty() {
            let renamed: FxHashSet<_> =
                other.parts.iter().filter(|rule| rule.name.is_some()).map(PartRule::choice).collect();
            self.edit_rules(|rule| {
                let name = rule.name.take().filter(|_| !renamed.contains(&rule.choice()));
                *rule = PartRule { name, ..PartRule::of(&rule.choice()) };
            });
            self.parts.truncate(limits::NOTES.saturating_sub(other.parts.len()));
            self.parts.extend_from_slice(&other.parts);
        }
        if !other.combs.is_empty() {
            self.combs.clone_from(&other.combs);
        }
        if !other.branches.is_empty() {
            for own in std::mem::replace(&mut self.branches, other.branches.clone()) {
                match self.branches.iter_mut().find(|rule| rule.branch == own.branch) {
                    Some(rule) => rule.name = rule.name.take().or(own.name),
                    None => self.set_branch(BranchRule { colour: None, ..own }),
                }
            }
        }
    }

    pub fn add_rule(&mut self, rule: PartRule) {
        self.retract(&rule);
        self.parts.push(rule);
    }

    /// Takes back, for the same parts, whatever kinds of thing the rule says.
    pub fn retract(&mut self, rule: &PartRule) {
        self.edit_rules(|old| {
            if old.choice() == rule.choice() {
                old.yield_to(rule);
            }
        });
    }

    /// Changes every rule, and drops those that then say nothing.
    pub fn edit_rules(&mut self, edit: impl FnMut(&mut PartRule)) {
        self.parts.iter_mut().for_each(edit);
        self.parts.retain(|rule| !rule.is_idle());
    }

    /// Drops every choice, and keeps what was typed or measured.
    pub fn reset(&mut self) {
        self.edit_rules(|rule| *rule = PartRule { name: rule.name.take(), ..PartRule::of(&rule.choice()) });
        self.branches.retain(|rule| rule.name.is_some());
        self.branches.iter_mut().for_each(|rule| rule.colour = None);
        self.combs.clear();
    }

    /// In place of any other for that branch.
    pub fn set_branch(&mut self, rule: BranchRule) {
        self.branches.retain(|old| old.branch != rule.branch);
        self.branches.extend((rule.name.is_some() || rule.colour.is_some()).then_some(rule));
    }
}

/// It goes wherever the settings go, but has no keys.
impl Table for Arc<Markup> {
    fn get(&self, _: &str) -> Option<Value> {
        None
    }

    fn put(&mut self, _: &str, _: &Value) -> bool {
        false
    }

    fn specs() -> Vec<Spec> {
        Vec::new()
    }
}
