//! What the rules for parts come to.

use rustc_hash::FxHashMap;

use crate::markup::PartRule;
use crate::mesh::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    Shown,
    Ghost,
    Hidden,
}

#[derive(Clone, Copy, Debug)]
pub struct Treatment {
    pub presence: Presence,
    pub colour: Option<[u8; 3]>,
    pub is_bald: bool,
}

impl Treatment {
    fn follow(self, rule: &PartRule) -> Self {
        let presence = match (rule.show, rule.ghost) {
            (Some(false), _) => Presence::Hidden,
            (_, Some(true)) => Presence::Ghost,
            (Some(true), _) => Presence::Shown,
            (None, Some(false)) if self.presence == Presence::Ghost => Presence::Shown,
            _ => self.presence,
        };
        Self {
            presence,
            colour: rule.colour.map(|colour| colour.bytes()).or(self.colour),
            is_bald: rule.hair.map_or(self.is_bald, |has_hair| !has_hair),
        }
    }
}

pub fn of_triangles(model: &Model, rules: &[PartRule]) -> Vec<Treatment> {
    let names = model.names();
    // The places in `rules` of those that name each.
    let mut of_parts = vec![Vec::new(); model.parts.list.len()];
    let mut of_materials = vec![Vec::new(); model.mesh.materials.len()];
    let mut some_have_hair = false;
    for (place, rule) in rules.iter().enumerate() {
        let chosen = names.chosen(&rule.choice());
        some_have_hair |= rule.hair == Some(true) && !chosen.is_empty();
        chosen.parts.into_iter().for_each(|part| of_parts[part].push(place));
        chosen.materials.into_iter().for_each(|material| of_materials[material].push(place));
    }
    let usual = Treatment { presence: Presence::Shown, colour: None, is_bald: some_have_hair };
    let mut treatments = Vec::with_capacity(model.mesh.triangles.len());
    for submesh in &model.mesh.submeshes {
        let mut of_part = FxHashMap::default();
        for part in submesh.triangles.clone().map(|triangle| model.parts.part_of(triangle) as usize) {
            treatments.push(*of_part.entry(part).or_insert_with(|| {
                let mut own = [&of_parts[part][..], &of_materials[submesh.material]].concat();
                own.sort_unstable();
                own.into_iter().fold(usual, |treatment, place| treatment.follow(&rules[place]))
            }));
        }
    }
    treatments
}
