//! Choosing a clip and morph targets by name.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use super::Cue;
use crate::asset::Clip;
use crate::geometry::Vector;
use crate::mesh::Model;
use crate::params::{Typed, Value, ValueKind, settings};
use crate::printable::printable;

settings! {
    pub struct ClipSettings: "clip." {
        /// The clip that poses the model at the time, by name or else by number from 0. Empty is the pose at rest.
        name: String = String::new();
        /// How fast it plays, in the window and in a film.
        speed: f32 = 1.0, range 0.05..=4;
        /// Take out the way that the clip travels over the ground.
        in_place: bool = false;
        /// Frame the whole clip, as a film does, and not the one pose.
        frame_all: bool = false;
        /// The weights of morph targets, which beat those of the clip.
        morphs: Morphs = Morphs::default();
    }
}

/// Weights, by the names of their targets.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Morphs(pub BTreeMap<String, f32>);

#[derive(Debug, thiserror::Error)]
#[error("{model} has no {noun} '{wanted}'; {}", listed(noun, known))]
pub struct UnknownName {
    model: String,
    noun: &'static str,
    wanted: String,
    known: Vec<String>,
}

fn listed(noun: &str, names: &[String]) -> String {
    if names.is_empty() { "it has none".into() } else { format!("its {noun}s are {}", printable(&names.join(", "))) }
}

impl Morphs {
    const LARGEST_WEIGHT: f32 = 10.0;

    /// A name may hold commas, but no equals sign.
    fn parse(text: &str) -> Option<Self> {
        let mut weights = BTreeMap::new();
        let mut rest = text.trim();
        while !rest.is_empty() {
            let (name, after) = rest.split_once('=')?;
            let (weight, after) = after.split_once(',').unwrap_or((after, ""));
            let weight = weight.trim().parse().ok().filter(|weight: &f32| weight.abs() <= Self::LARGEST_WEIGHT)?;
            weights.insert(Self::key_of(name), weight);
            rest = after.trim();
        }
        Some(Self(weights))
    }

    /// A target's name as the setting holds it.
    pub fn key_of(name: &str) -> String {
        name.trim().replace('=', "_")
    }

    pub fn weight_of(&self, name: &str) -> Option<f32> {
        if self.0.is_empty() { None } else { self.0.get(&Self::key_of(name)).copied() }
    }
}

impl fmt::Display for Morphs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.iter().map(|(name, weight)| format!("{name}={weight}")).collect::<Vec<_>>().join(","))
    }
}

impl Typed for Morphs {
    fn kind(_: RangeInclusive<f32>) -> ValueKind {
        let wanted = "names with weights from -10 to 10, such as smile=1,blink=0.5";
        ValueKind::Text { wanted, is_valid: |text| Self::parse(text).is_some() }
    }

    fn to_value(&self) -> Value {
        Value::Text(self.to_string())
    }

    fn from_value(value: &Value) -> Option<Self> {
        Self::parse(&String::from_value(value)?)
    }
}

impl ClipSettings {
    /// An index into the model's clips.
    pub fn number(&self, model: &Model) -> Option<usize> {
        let wanted = Some(self.name.trim()).filter(|name| !name.is_empty())?;
        let find = |matches: &dyn Fn(&str) -> bool| model.clips().iter().position(|clip| matches(clip.name.trim()));
        // FBX puts the armature's name first, as in `Armature|Walk`.
        let is_alike = |name: &str| [name, name.rsplit('|').next().unwrap_or(name)].map(str::to_lowercase);
        find(&|name| name == wanted)
            .or_else(|| find(&|name| is_alike(name).contains(&wanted.to_lowercase())))
            .or_else(|| wanted.parse().ok().filter(|&number| number < model.clips().len()))
    }

    /// By its name, unless another clip would answer to that.
    pub fn choose(&mut self, model: &Model, number: Option<usize>) {
        self.name = number.and_then(|number| model.clips().get(number)).map_or(String::new(), |clip| clip.name.clone());
        if let Some(number) = number.filter(|_| self.number(model) != number) {
            self.name = number.to_string();
        }
    }

    pub fn of<'a>(&self, model: &'a Model) -> Option<&'a Clip> {
        self.number(model).map(|number| &model.clips()[number])
    }

    /// `None` for the pose at rest. `up` is in model space.
    pub fn cue(&self, model: &Model, up: Vector) -> Option<Cue> {
        let clip = self.number(model);
        (clip.is_some() || !self.morphs.0.is_empty()).then(|| Cue {
            clip,
            morphs: self.morphs.clone(),
            in_place: self.in_place,
            frames_all_poses: self.frame_all,
            up,
        })
    }

    /// Whether the model has all that is named.
    pub fn check(&self, model: &Model) -> Result<(), UnknownName> {
        let unknown =
            |noun, wanted: &str, known| UnknownName { model: model.name.clone(), noun, wanted: wanted.into(), known };
        if !self.name.trim().is_empty() && self.number(model).is_none() {
            return Err(unknown("clip", &self.name, model.clips().iter().map(|clip| clip.name.clone()).collect()));
        }
        let targets = if self.morphs.0.is_empty() { Vec::new() } else { model.morph_names() };
        match self.morphs.0.keys().find(|name| !targets.contains(name)) {
            Some(name) => Err(unknown("morph target", name, targets)),
            None => Ok(()),
        }
    }

    /// Forgets what the model does not have.
    pub fn suit(&mut self, model: &Model) {
        if self.number(model).is_none() {
            self.name.clear();
        }
        let targets = model.morph_names();
        self.morphs.0.retain(|name, _| targets.contains(name));
    }
}

impl Model {
    /// Each once, as [`Morphs`] holds them. Meshes that share a name move together.
    pub fn morph_names(&self) -> Vec<String> {
        let targets = self.rig.deformers.iter().flatten().flat_map(|deformer| &deformer.targets);
        let mut seen = rustc_hash::FxHashSet::default();
        let names = targets.filter(|_| self.motion.is_possible()).map(|target| Morphs::key_of(&target.name));
        names.filter(|name| seen.insert(name.clone())).collect()
    }
}
