//! What the user has said about one model in order to explain it: which parts show, where it is cut, and what is
//! measured and noted. It is only data. `mesh::arrange` and `annotate` carry it out.

mod marks;
mod planes;
mod rules;
mod settings;

use std::sync::Arc;

use crate::params::groups;

pub use marks::{Comb, Markup, Measure, Note, Pin, Span};
pub use planes::{Plane, Planes};
pub use rules::{BranchRule, PartChoice, PartRule};
pub use settings::{BackdropChoice, CapFill, PartLabels, VesselColour, VesselSettings};

/// The keys of an entry that this release does not know, kept for the one that does.
pub type Unknown = toml::Table;

/// Whether the setting belongs to one model, as its marks do.
pub fn owns(key: &str) -> bool {
    key.split_once('.').is_some_and(|(group, _)| ["parts", "section", "labels", "vessels"].contains(&group))
}

groups! {
    pub struct Explanation {
        parts: settings::PartSettings,
        section: settings::SectionSettings,
        labels: settings::LabelSettings,
        vessels: VesselSettings,
        markup: Arc<Markup>,
    }
}

/// As much of that as changes the surface itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrangement {
    /// A later one wins.
    pub rules: Vec<PartRule>,
    pub explode: f32,
    pub trims_backdrop: bool,
    pub section: settings::SectionSettings,
    pub vessels: VesselColour,
    /// Those that give a colour.
    pub branches: Vec<BranchRule>,
}

impl Explanation {
    pub fn markup_mut(&mut self) -> &mut Markup {
        Arc::make_mut(&mut self.markup)
    }

    /// `None` if the model is drawn as its file has it.
    pub fn arrangement(&self) -> Option<Arrangement> {
        let own = self.markup.parts.iter().map(|rule| PartRule { name: None, unknown: Unknown::new(), ..rule.clone() });
        let rules: Vec<PartRule> = own.filter(|rule| !rule.is_idle()).chain(self.parts.rules()).collect();
        let coloured = self.markup.branches.iter().filter(|rule| rule.colour.is_some());
        let branches: Vec<BranchRule> = coloured.map(|rule| BranchRule { name: None, ..rule.clone() }).collect();
        let trims_backdrop = self.parts.backdrop == BackdropChoice::Trim;
        let is_plain = rules.is_empty()
            && !trims_backdrop
            && branches.is_empty()
            && self.parts.explode == 0.0
            && self.section.planes.0.is_empty()
            && self.vessels.colour == VesselColour::None;
        (!is_plain).then(|| Arrangement {
            rules,
            explode: self.parts.explode,
            trims_backdrop,
            section: self.section.clone(),
            vessels: self.vessels.colour,
            branches,
        })
    }

    /// Takes over what decides the other's arrangement, and keeps its own notes and labels.
    pub fn arrange_like(&mut self, other: &Self) {
        self.parts = other.parts.clone();
        self.section = other.section.clone();
        self.vessels.colour = other.vessels.colour;
        let markup = self.markup_mut();
        markup.parts.clone_from(&other.markup.parts);
        markup.branches.clone_from(&other.markup.branches);
    }

    /// Turns `parts.hide` and its like into rules, which a later rule can then overrule.
    pub fn fold_patterns(&mut self) {
        let rules = self.parts.rules();
        self.markup_mut().parts.extend(rules);
        [&mut self.parts.hide, &mut self.parts.only, &mut self.parts.ghost].into_iter().for_each(String::clear);
    }

    pub fn needs_vessels(&self) -> bool {
        let vessels = &self.vessels;
        vessels.colour != VesselColour::None
            || vessels.lines
            || !vessels.plot.is_empty()
            || !vessels.fly.is_empty()
            || !self.markup.branches.is_empty()
    }

    pub fn forget_vessels(&mut self) {
        self.vessels = VesselSettings::default();
        self.markup_mut().branches.clear();
    }

    /// Whether anything is drawn over the picture.
    pub fn has_annotations(&self) -> bool {
        let has_marks = !self.markup.notes.is_empty() || !self.markup.measures.is_empty();
        has_marks && self.labels.notes
            || self.labels.parts != PartLabels::None
            || self.labels.scale_bar
            || self.needs_vessels()
            || self.arrangement().is_some()
    }
}
