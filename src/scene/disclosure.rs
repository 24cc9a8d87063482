//! The look that goes into a picture. It draws that picture again, and tells nothing that the picture does not show.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::Scene;
use super::look::Look;
use crate::artwork::Text;
use crate::markup::{Markup, PartChoice, Pin};
use crate::mesh::vessels::Tree;
use crate::mesh::{Chosen, Model, Names};

/// The lettering of a picture, however its lines were broken.
struct Lettering(String);

impl Lettering {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.nfc().filter(|letter| !letter.is_whitespace() && !letter.is_control())
    }

    fn of(texts: &[Text]) -> Self {
        let lines = texts.iter().flat_map(|text| text.lines.iter().flat_map(|line| Self::letters(line)).chain(['\n']));
        Self(lines.collect())
    }

    fn shows(&self, text: &str) -> bool {
        self.0.contains(&String::from_iter(Self::letters(text)))
    }
}

/// Rewrites the patterns that would name something hidden.
struct Redactor<'a> {
    names: Names<'a>,
    hidden: Chosen,
}

impl<'a> Redactor<'a> {
    fn new(model: &'a Model) -> Self {
        let (whole, drawn) = (model.whole(), || std::iter::once(model).chain(model.ghost()));
        let materials = drawn().flat_map(|model| &model.mesh.materials).filter(|material| !material.is_invisible());
        let shown: FxHashSet<&String> = materials.map(|material| &material.name).collect();
        let is_gone = |&part: &usize| drawn().all(|model| model.parts.list[part].triangles == 0);
        let hidden = Chosen {
            parts: (0..whole.parts.list.len()).filter(is_gone).collect(),
            materials: (0..whole.mesh.materials.len())
                .filter(|&at| !shown.contains(&whole.mesh.materials[at].name))
                .collect(),
        };
        Self { names: whole.names(), hidden }
    }

    fn redacted(&self, choice: PartChoice) -> PartChoice {
        let is_in_view = |chosen: &Chosen| {
            !chosen.is_empty()
                && chosen.parts.is_disjoint(&self.hidden.parts)
                && chosen.materials.is_disjoint(&self.hidden.materials)
        };
        let chosen = self.names.chosen(&choice);
        let is_harmless = match choice.pattern.as_str() {
            "" | "*" => true,
            list if list.contains(',') => list.split(',').all(|glob| is_in_view(&self.names.named(glob))),
            _ => is_in_view(&chosen),
        };
        if is_harmless { choice } else { PartChoice { pattern: self.names.by_number(&chosen), number: None } }
    }
}

impl Scene {
    /// The scene is prepared, and `texts` are all that is written in its picture.
    pub fn public_look(&self, aspect: f32, texts: &[Text]) -> Look {
        let mut public = self.clone();
        if !self.settings.explanation.markup.is_empty() {
            public.keep_the_marks_in(&Lettering::of(texts));
        }
        public.redact_patterns();
        let in_use = self.images_in_use();
        public.forget_images(|_, _, image| !in_use.contains(image));
        let (view, camera) = (self.view(aspect), &self.settings.camera);
        if !camera.view.has_panels() && public.view(aspect) != view {
            // Framing made room for notes that are not there now.
            public.keep_view(&view, aspect);
            public.settings.clamp();
        }
        let mut look = Look::of(&public.settings, Default::default()).stamped(self.opened());
        look.images_mut().for_each(|path| *path = path.file_name().map(PathBuf::from).unwrap_or_default());
        look
    }

    fn keep_the_marks_in(&mut self, lettering: &Lettering) {
        let (scene, locator) = (&*self, self.locator());
        let is_there = |pin: Pin| scene.model.shown_footing(pin).is_some();
        let explanation = &scene.settings.explanation;
        let mut markup = Markup::clone(&explanation.markup).without_unknown_keys();
        let shows_notes = explanation.labels.notes && scene.is_annotated();
        markup.notes.retain(|note| shows_notes && lettering.shows(&note.text) && is_there(note.pin()));
        markup.measures.retain(|measure| {
            let is_read = || locator.reading(measure).is_none_or(|reading| lettering.shows(&reading));
            shows_notes && measure.pins().iter().copied().all(is_there) && is_read()
        });
        markup.combs.retain(|comb| scene.settings.common.hair.show && is_there(comb.pin()));
        markup.edit_rules(|rule| _ = rule.name.take_if(|name| !lettering.shows(name)));
        markup.branches.iter_mut().for_each(|rule| _ = rule.name.take_if(|name| !lettering.shows(name)));
        markup.branches.retain(|rule| rule.name.is_some() || rule.colour.is_some());
        let mut vessels = explanation.vessels.clone();
        for name in [&mut vessels.plot, &mut vessels.fly].into_iter().filter(|name| !name.is_empty()) {
            *name = scene.model.branch_named(name, &explanation.markup.branches).map(Tree::name_of).unwrap_or_default();
        }
        self.settings.explanation.markup = markup.into();
        self.settings.explanation.vessels = vessels;
    }

    fn redact_patterns(&mut self) {
        let (settings, model) = (&mut self.settings, &self.model);
        let redactor = std::cell::LazyCell::new(|| Redactor::new(model));
        let parts = &mut settings.explanation.parts;
        let patterns = [&mut parts.hide, &mut parts.only, &mut parts.ghost, &mut settings.common.accent.parts];
        for pattern in patterns.into_iter().filter(|pattern| !pattern.is_empty()) {
            *pattern = redactor.redacted(PartChoice { pattern: pattern.clone(), number: None }).pattern;
        }
        for rule in &mut settings.explanation.markup_mut().parts {
            PartChoice { pattern: rule.pattern, number: rule.number } = redactor.redacted(rule.choice());
        }
    }
}
