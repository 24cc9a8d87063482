//! A look: settings and camera as a small TOML file. `docs/formats.md` has the layout.

use std::sync::Arc;

use toml::{Table as Toml, Value as TomlValue};

use super::borrowing::ModelStamp;
use super::{SPECS, Settings};
use crate::camera::{Camera, NamedView};
use crate::formats::{Cause, bundled};
use crate::geometry::widened;
use crate::limits;
use crate::markup::Markup;
use crate::params::{self, Spec, Table, Typed, Value};

/// The second added the lists of [`Markup`].
const VERSION: i64 = 2;
const VERSION_KEY: &str = "version";
const ABOUT_KEY: &str = "about";
const START_KEY: &str = "start";
const RESET_KEY: &str = "from_defaults";
const KEEP_KEY: &str = "keeps";
const GUESS_KEY: &str = "camera.guess";
const MODEL_KEY: &str = "made_for";
/// Of the text chunk in which a PNG carries its look.
pub const PNG_KEYWORD: &str = "Meshink look";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    /// Every setting that it does not name takes its default, and not what it had.
    pub from_defaults: bool,
    /// The settings, or groups of them, that are spared from that.
    pub keeps: Vec<String>,
    pub values: Vec<(&'static str, Value)>,
    pub markup: Arc<Markup>,
    /// The model that those were made on, if it says.
    pub made_for: Option<ModelStamp>,
    /// Keys that this release does not know, kept for the one that does.
    pub unknown: Toml,
    /// One line, for a list of looks.
    pub about: String,
    pub start: Start,
    /// What of its file is left out, and why.
    pub omissions: Vec<String>,
}

/// How the program starts with a look, besides its settings.
#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(default)]
pub struct Start {
    /// A bundled model, for when none is given.
    model: Option<String>,
    /// In logical pixels.
    pub window: Option<[u32; 2]>,
    /// Open the shader workbench, and draw what it last saved.
    pub workbench: bool,
    /// Whether the settings that follow from it are remembered for the next run.
    pub remember: bool,
}

impl Default for Start {
    fn default() -> Self {
        Self { model: None, window: None, workbench: false, remember: true }
    }
}

impl Start {
    pub fn model(&self) -> Option<&'static str> {
        bundled::find(self.model.as_deref()?)
    }

    fn from_toml(table: TomlValue) -> Result<Self, Cause> {
        let fault = |reason: String| Cause::Unsupported(format!("in [{START_KEY}], {reason}"));
        let start: Self = table.try_into().map_err(|error: toml::de::Error| fault(error.message().into()))?;
        if start.model.is_some() && start.model().is_none() {
            return Err(fault(format!("model must be one of {}", bundled::MODELS.join(", "))));
        }
        if start.window.iter().flatten().any(|side| !(1..=limits::TEXTURE_SIDE).contains(side)) {
            return Err(fault(format!("the sides of window must be from 1 to {}", limits::TEXTURE_SIDE)));
        }
        Ok(start)
    }
}

impl Look {
    /// Names the style, and all that differs from its default.
    pub fn of(settings: &Settings, unknown: Toml) -> Self {
        let is_always_named = |key: &str| key == "style" || key == GUESS_KEY && settings.camera.view != NamedView::Free;
        let changed = |spec: &Spec| {
            settings
                .get(spec.key)
                .filter(|value| *value != spec.default || is_always_named(spec.key))
                .map(|value| (spec.key, value))
        };
        let (values, markup) = (SPECS.iter().filter_map(changed).collect(), settings.explanation.markup.clone());
        Self { from_defaults: true, values, markup, unknown, ..Self::default() }
    }

    /// Whether it says where the camera is, if only by leaving that at its default.
    pub fn places_the_camera(&self) -> bool {
        let resets_it = self.from_defaults && !self.keeps.iter().any(|name| name == "camera");
        resets_it || self.values.iter().any(|(key, _)| Camera::PLACING_KEYS.contains(key))
    }

    /// No look takes away a note or a measure.
    pub fn apply(&self, settings: &mut Settings) {
        if self.from_defaults {
            let before = std::mem::take(settings);
            settings.explanation.markup = before.explanation.markup.clone();
            // It is no part of a picture's looks, and must not come back on by the way.
            settings.picture.metadata = before.picture.metadata;
            for spec in
                SPECS.iter().filter(|spec| self.keeps.iter().any(|name| name == spec.key || name == spec.group()))
            {
                before.get(spec.key).iter().for_each(|value| _ = settings.put(spec.key, value));
            }
        }
        settings.explanation.markup_mut().take_in(&self.markup);
        // Asking for fur on a part is asking for fur. A saved look says itself whether that shows.
        settings.common.hair.show |=
            !self.from_defaults && self.markup.parts.iter().any(|rule| rule.hair == Some(true));
        for (key, value) in &self.values {
            settings.put(key, value);
        }
    }

    pub fn from_toml(mut toml: Toml) -> Result<Self, Cause> {
        match toml.remove(VERSION_KEY) {
            None | Some(TomlValue::Integer(1..=VERSION)) => {}
            Some(TomlValue::Integer(version)) if version > VERSION => {
                return Err(Cause::Newer { version, known: VERSION });
            }
            Some(other) => return Err(Cause::Unsupported(format!("its version is {other}, which no Meshink wrote"))),
        }
        let from_defaults = toml.remove(RESET_KEY).and_then(|value| value.as_bool()).unwrap_or(false);
        let keeps = toml.remove(KEEP_KEY).and_then(|names| names.try_into().ok()).unwrap_or_default();
        let about = toml.remove(ABOUT_KEY).map(|about| as_typed(&about)).unwrap_or_default();
        let start = toml.remove(START_KEY).map(Start::from_toml).transpose()?.unwrap_or_default();
        let made_for = toml.remove(MODEL_KEY).map(|stamp| ModelStamp(as_typed(&stamp)));
        let markup = take_markup(&mut toml)?.into();
        let mut values = Vec::new();
        let unknown = take_settings(toml, "", &mut values)?;
        // A look that says nothing of guessing was written without it, and keeps the view that it had.
        let is_fixed = |(key, view): &(&str, Value)| {
            *key == "camera.view" && !matches!(NamedView::from_value(view), Some(NamedView::Free | NamedView::Auto))
        };
        if values.iter().any(is_fixed) && values.iter().all(|(key, _)| *key != GUESS_KEY) {
            values.push((GUESS_KEY, Value::Switch(false)));
        }
        Ok(Self { from_defaults, keeps, values, markup, made_for, unknown, about, start, ..Self::default() })
    }

    pub fn to_toml(&self) -> Toml {
        let mut toml =
            Toml::from_iter([(VERSION_KEY.into(), VERSION.into()), (RESET_KEY.into(), self.from_defaults.into())]);
        toml.extend(self.made_for.clone().map(|stamp| (MODEL_KEY.into(), stamp.0.into())));
        toml.extend(self.unknown.clone());
        for (key, value) in &self.values {
            let Ok(spec) = params::find(&SPECS, key) else { continue };
            let number = |number: f32| TomlValue::Float(widened(number));
            let value = match value {
                Value::Switch(on) => (*on).into(),
                Value::Number(n) => number(*n),
                Value::Count(count) => (*count).into(),
                Value::Vector(vector) => TomlValue::Array(vector.iter().copied().map(number).collect()),
                _ => spec.show(value).into(),
            };
            let Some((group, name)) = key.split_once('.') else {
                toml.insert((*key).into(), value);
                continue;
            };
            if let Some(group) = toml.entry(group).or_insert_with(|| Toml::new().into()).as_table_mut() {
                group.insert(name.into(), value);
            }
        }
        toml.extend(Toml::try_from(&*self.markup).unwrap_or_default());
        toml
    }

    pub fn warnings(&self) -> Vec<String> {
        let keys = |(key, value): (&String, &TomlValue)| match value.as_table() {
            Some(group) => group.keys().map(|name| format!("{key}.{name}")).collect(),
            None => vec![key.clone()],
        };
        let unknown = self.unknown.iter().flat_map(keys).chain(self.markup.unknown_keys());
        let unknown = unknown.map(|key| format!("the key '{key}' is unknown, and has no effect"));
        self.omissions.iter().cloned().chain(unknown).collect()
    }
}

pub fn parse_toml(text: &str) -> Result<Toml, Cause> {
    // TOML itself allows no lone CR.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.parse().map_err(|error: toml::de::Error| {
        let before = text.as_bytes().get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        Cause::AtLine { line: memchr::memchr_iter(b'\n', before).count() + 1, fault: error.message().into() }
    })
}

fn take_markup(toml: &mut Toml) -> Result<Markup, Cause> {
    let lists: Toml = Markup::KEYS.into_iter().filter_map(|key| Some((key.into(), toml.remove(key)?))).collect();
    let fault =
        |error: toml::de::Error| Cause::Unsupported(error.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
    let markup: Markup = lists.try_into().map_err(fault)?;
    markup.check().map(|()| markup).map_err(Cause::Unsupported)
}

/// Moves the known keys into `values`, and returns the rest.
fn take_settings(toml: Toml, prefix: &str, values: &mut Vec<(&'static str, Value)>) -> Result<Toml, Cause> {
    let mut unknown = Toml::new();
    for (name, value) in toml {
        match (params::find(&SPECS, &format!("{prefix}{name}")), value) {
            (_, TomlValue::Table(group)) if prefix.is_empty() => {
                let rest = take_settings(group, &format!("{name}."), values)?;
                unknown.extend((!rest.is_empty()).then(|| (name, rest.into())));
            }
            (Ok(spec), value) => values.push((
                spec.key,
                spec.parse(&as_typed(&value)).map_err(|error| Cause::Unsupported(error.to_string()))?,
            )),
            (Err(_), value) => drop(unknown.insert(name, value)),
        }
    }
    Ok(unknown)
}

/// As it would be given to `--set`.
fn as_typed(value: &TomlValue) -> String {
    match value {
        TomlValue::String(text) => text.clone(),
        TomlValue::Array(parts) => parts.iter().map(as_typed).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}
