//! A look may be borrowed for another model. Its style suits any, but its notes, names and combing suit only their own.
//!
//! A model that was exported again, or in another format, is still their own. So the look's stamp only says how closely
//! its places must lie on the surface.

use std::path::Path;

use super::look::Look;
use crate::markup::{Comb, Markup, PartRule, Pin};
use crate::mesh::Model;

/// Short checksums of a model's name and of its shape, as `NAME-SHAPE`. Neither can be read back.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelStamp(pub String);

impl ModelStamp {
    /// The model is as it was opened.
    pub fn of(model: &Model) -> Self {
        let name = crc32fast::hash(Path::new(&model.name).file_stem().unwrap_or_default().as_encoded_bytes()) as u16;
        let bounds = [model.facts.bounds.min, model.facts.bounds.max].map(|corner| corner.map(|value| value as f32));
        let shape = crc32fast::hash(format!("{} {bounds:?}", model.facts.triangles).as_bytes());
        Self(format!("{name:04x}-{shape:08x}"))
    }

    fn halves(&self) -> (&str, &str) {
        self.0.split_once('-').unwrap_or_default()
    }
}

impl Look {
    /// Says which model it is for, if that matters.
    pub fn stamped(self, model: &Model) -> Self {
        Self { made_for: (!self.markup.is_empty()).then(|| ModelStamp::of(model)), ..self }
    }

    /// Without what was meant for another model. Its omissions are only those.
    pub fn suited_to(&self, model: &Model) -> Self {
        let mut suited = Self { omissions: Vec::new(), ..self.clone() };
        if self.markup.is_empty() {
            return suited;
        }
        let (is_own, names) = (self.is_for(model), model.names());
        let mut markup = if is_own { Markup::clone(&self.markup) } else { Markup::default() };
        // Every model has all its parts, and a largest piece.
        let is_borrowed = |rule: &&PartRule| rule.pattern != "*" && !rule.pattern.starts_with("piece-");
        let rules = self.markup.parts.iter().filter(|rule| is_own || is_borrowed(rule));
        let (matched, unmatched): (Vec<_>, Vec<_>) =
            rules.cloned().partition(|rule| !names.chosen(&rule.choice()).is_empty());
        markup.parts = matched;
        if !is_own {
            markup.edit_rules(|rule| rule.name = None);
            let kinds = "notes, measures, names and combing";
            let had_some = !Markup::default().has_the_work_of(&self.markup);
            suited
                .omissions
                .extend(had_some.then(|| format!("the look's {kinds} are not for {}, and are left out", model.name)));
        }
        suited.omissions.extend(unmatched.first().map(|rule| model.unmatched(&rule.pattern)));
        Self { markup: markup.into(), ..suited }
    }

    fn is_for(&self, model: &Model) -> bool {
        /// From the surface, in radii: for a model of that name, which may have been edited, and for any other.
        const EDITED: f32 = 0.15;
        const UNCHANGED: f32 = 0.01;
        const MOST_TRIED: usize = 64;
        let own = ModelStamp::of(model);
        let stamp = self.made_for.as_ref().map(ModelStamp::halves);
        if stamp.is_some_and(|(_, shape)| shape == own.halves().1) {
            return true;
        }
        let may_be_edited = stamp.is_none_or(|(name, _)| name == own.halves().0);
        let slack = if may_be_edited { EDITED } else { UNCHANGED };
        // A place that was typed has no part, and need not be on the surface.
        let fits = |pin: &&Pin| match pin.part {
            None if may_be_edited => !model.is_far_from(**pin),
            _ => model.footing(**pin).is_some_and(|found| (found.point - found.on_the_surface).norm() < slack),
        };
        let pins: Vec<Pin> =
            self.markup.pins().chain(self.markup.combs.iter().map(Comb::pin)).take(MOST_TRIED).collect();
        if pins.is_empty() { may_be_edited } else { 2 * pins.iter().filter(fits).count() >= pins.len() }
    }
}
