//! The options for parts, sections, labels, notes and measures.

use std::cell::LazyCell;

use clap::Args;

use super::{Console, Failure};
use crate::markup::{BranchRule, Markup, Measure, Note, PartRule, Pin};
use crate::mesh::Model;
use crate::params::Colour;
use crate::scene::Settings;

#[derive(Args)]
#[command(next_help_heading = "Parts")]
pub struct PartOptions {
    /// Leave out the parts with this name, an ancestor's or a material's; * stands for any text. Repeatable
    #[arg(long, value_name = "GLOB")]
    hide: Vec<String>,
    /// Leave out all parts but these. Repeatable
    #[arg(long, value_name = "GLOB")]
    only: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Parts")]
pub struct ExplainOptions {
    #[command(flatten)]
    parts: PartOptions,
    /// Draw these parts as pale outlines. Repeatable
    #[arg(long, value_name = "GLOB")]
    ghost: Vec<String>,
    /// Give these parts a colour, as GLOB=#rrggbb. Repeatable
    #[arg(long, alias = "color", value_name = "GLOB=COLOUR", value_parser = parse_colouring)]
    colour: Vec<PartRule>,
    /// Grow hair on these parts alone. Repeatable
    #[arg(long, value_name = "GLOB")]
    fur: Vec<String>,
    /// Move the parts apart. At 1 each is twice as far from the centre
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    explode: Option<String>,
    /// z=0.5 removes what lies beyond the middle along the file's +z. Up to three remove the corner that they share
    #[arg(long, value_name = "AXIS=SHARE[,flip]")]
    section: Vec<String>,
    /// Label the parts that can be seen: names, or numbers with a legend
    #[arg(long, value_name = "KIND", help_heading = "Notes")]
    labels: Option<String>,
    /// Pin a text to a place, in the file's units and axes. Repeatable
    #[arg(long, value_name = "X,Y,Z:TEXT", value_parser = parse_note, allow_hyphen_values = true, help_heading = "Notes")]
    note: Vec<Note>,
    /// One place gives the diameter there, two their distance, and three the angle at the middle one. Repeatable
    #[arg(long, value_name = "X,Y,Z[:X,Y,Z...]", value_parser = parse_measure, allow_hyphen_values = true, help_heading = "Notes")]
    measure: Vec<Measure>,
    /// The unit that the file's numbers are in, such as mm
    #[arg(long, value_name = "UNIT", help_heading = "Notes")]
    unit: Option<String>,
    /// Draw a scale bar. The view then has no perspective
    #[arg(long, help_heading = "Notes")]
    scale_bar: bool,
    /// Colour a tubular model: by branch or by calibre
    #[arg(long, value_name = "KIND", help_heading = "Vessels")]
    vessels: Option<String>,
    /// Name a branch and all downstream of it, colour it, or both: 2=Artery, 2=#d03030 or 2=Artery#d03030. Repeatable
    #[arg(long, value_name = "N=NAME", value_parser = parse_branch, help_heading = "Vessels")]
    branch: Vec<BranchRule>,
}

fn set_list(settings: &mut Settings, key: &str, items: &[String], separator: &str) -> Result<(), Failure> {
    if !items.is_empty() {
        settings.set(key, &items.join(separator))?;
    }
    Ok(())
}

impl PartOptions {
    pub fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        set_list(settings, "parts.hide", &self.hide, ",")?;
        set_list(settings, "parts.only", &self.only, ",")
    }

    pub fn check(&self, model: &Model) -> Result<(), Failure> {
        check_patterns(model, self.hide.iter().chain(&self.only).map(String::as_str))
    }
}

impl ExplainOptions {
    pub fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        self.parts.apply(settings)?;
        set_list(settings, "parts.ghost", &self.ghost, ",")?;
        set_list(settings, "section.planes", &self.section, " ")?;
        let shorthands = [
            ("parts.explode", &self.explode),
            ("labels.parts", &self.labels),
            ("labels.unit", &self.unit),
            ("vessels.colour", &self.vessels),
        ];
        for (key, text) in shorthands {
            text.iter().try_for_each(|text| settings.set(key, text))?;
        }
        settings.explanation.labels.scale_bar |= self.scale_bar;
        settings.common.hair.show |= !self.fur.is_empty();
        let markup = settings.explanation.markup_mut();
        let furry = self.fur.iter().map(|pattern| PartRule { hair: Some(true), ..PartRule::matching(pattern) });
        self.colour.iter().cloned().chain(furry).for_each(|rule| markup.add_rule(rule));
        self.branch.iter().for_each(|rule| markup.set_branch(rule.clone()));
        markup.take_in(&Markup { notes: self.note.clone(), measures: self.measure.clone(), ..Default::default() });
        Ok(())
    }

    /// A name that matches nothing is a mistake if it was typed. That of a look need not be in every model.
    pub fn check(
        &self,
        model: &Model,
        settings: &Settings,
        set: &[String],
        console: &mut Console,
    ) -> Result<(), Failure> {
        self.parts.check(model)?;
        let keys = ["parts.hide=", "parts.only=", "parts.ghost=", "accent.parts="];
        let by_key = set
            .iter()
            .filter_map(|pair| keys.iter().find_map(|key| pair.strip_prefix(key)))
            .filter(|text| !text.is_empty());
        let coloured = self.colour.iter().map(|rule| &rule.pattern);
        let typed = self.ghost.iter().chain(&self.fur).chain(coloured).map(String::as_str).chain(by_key);
        check_patterns(model, typed)?;
        for rule in &self.branch {
            model.branch_named(&rule.branch, &[])?;
        }
        let rules = settings.explanation.arrangement().map(|arrangement| arrangement.rules).unwrap_or_default();
        let names = LazyCell::new(|| model.names());
        if let Some(rule) = rules.iter().find(|rule| names.chosen(&rule.choice()).is_empty()) {
            console.warn(&model.unmatched(&rule.pattern));
        }
        if settings.explanation.parts.explode > 0.0 && model.parts.list.len() == 1 {
            console.warn(&format_args!("{} is all one part, so nothing can be moved apart", model.name));
        }
        let mut typed = self.note.iter().map(Note::pin).chain(self.measure.iter().flat_map(Measure::pins).copied());
        if let Some(pin) = typed.find(|&pin| model.footing(pin).is_none()) {
            return Err(Failure::Usage(far_away(model, pin)));
        }
        if let Some(pin) = settings.explanation.markup.pins().find(|&pin| model.is_far_from(pin)) {
            console.warn(&far_away(model, pin));
        }
        Ok(())
    }
}

/// It is most likely in the wrong unit.
fn far_away(model: &Model, pin: Pin) -> String {
    let [at, low, high] =
        [pin.at.into(), model.facts.bounds.min, model.facts.bounds.max].map(|[x, y, z]| format!("{x},{y},{z}"));
    format!("{}: the place {at} is far from the model, which reaches from {low} to {high}", model.name)
}

fn check_patterns<'a>(model: &Model, mut patterns: impl Iterator<Item = &'a str>) -> Result<(), Failure> {
    let names = LazyCell::new(|| model.names());
    patterns
        .find(|pattern| names.named(pattern).is_empty())
        .map_or(Ok(()), |pattern| Err(Failure::Usage(model.unmatched(pattern))))
}

fn parse_pin(text: &str) -> Option<Pin> {
    let number = |word: &str| word.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let at: [f64; 3] = text.split(',').map(number).collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some(Pin { at: at.into(), part: None })
}

fn parse_note(text: &str) -> Result<Note, &'static str> {
    let note = text.split_once(':').and_then(|(place, text)| Some(Note::new(parse_pin(place)?, text.into())));
    note.ok_or("give it as X,Y,Z:TEXT, such as 0,1.5,0:Lid")
}

fn parse_measure(text: &str) -> Result<Measure, &'static str> {
    let pins: Option<Vec<Pin>> = text.split(':').map(parse_pin).collect();
    pins.and_then(|pins| Measure::of(&pins)).ok_or("give one, two or three places as X,Y,Z, with colons between them")
}

fn parse_colouring(text: &str) -> Result<PartRule, &'static str> {
    let rule = |(pattern, colour): (&str, &str)| {
        Some(PartRule { colour: Some(colour.parse().ok()?), ..PartRule::matching(pattern) })
    };
    text.rsplit_once('=').and_then(rule).ok_or("give it as GLOB=#rrggbb, such as 'bolt*=#d03030'")
}

fn parse_branch(text: &str) -> Result<BranchRule, &'static str> {
    let (branch, said) = text.split_once('=').ok_or("give it as N=NAME or N=#rrggbb, such as 2=Artery")?;
    let coloured = said.rsplit_once('#').and_then(|(name, digits)| Some((name, Some(digits.parse::<Colour>().ok()?))));
    let (name, colour) = coloured.unwrap_or((said, None));
    let branch = branch.parse().map_or(branch.into(), |number: usize| format!("branch-{number}"));
    let name = Some(name.trim().to_string()).filter(|name| !name.is_empty());
    Ok(BranchRule { branch, name, colour, ..BranchRule::default() })
}
