//! Chooses parts and triangles by name.

use super::{Model, Part};
use crate::markup::PartChoice;

/// The parts and materials that have some name.
pub enum Chosen {
    One(usize),
    Any { parts: Vec<bool>, materials: Vec<bool> },
}

impl Chosen {
    pub fn has_part(&self, part: usize) -> bool {
        match self {
            Self::One(own) => *own == part,
            Self::Any { parts, .. } => parts.get(part) == Some(&true),
        }
    }

    pub fn has(&self, part: usize, material: usize) -> bool {
        self.has_part(part) || matches!(self, Self::Any { materials, .. } if materials.get(material) == Some(&true))
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Any { parts, materials } if !parts.contains(&true) && !materials.contains(&true))
    }
}

impl Model {
    /// By a part's name, also as its label has it, or by that of an ancestor or a material. Commas part the patterns,
    /// `*` stands for any text and `?` for one character, and case does not count.
    pub fn named(&self, patterns: &str) -> Chosen {
        let patterns = patterns.to_lowercase();
        let list = format!(",{patterns},");
        let globs: Vec<Vec<char>> = patterns
            .split(',')
            .map(str::trim)
            .filter(|glob| !glob.is_empty())
            .map(|glob| glob.chars().collect())
            .collect();
        let is_named = |name: &str| {
            let name = name.to_lowercase();
            let letters: Vec<char> = name.trim().chars().collect();
            globs.iter().any(|glob| matches(glob, &letters))
                || name.contains(',') && list.contains(&format!(",{name},"))
        };
        let mut is_under: Vec<bool> = self.rig.nodes.iter().map(|node| is_named(&node.name)).collect();
        let mut open: Vec<usize> = (0..is_under.len()).filter(|&node| is_under[node]).collect();
        while let Some(node) = open.pop() {
            let children = self.rig.nodes[node].children.iter().copied();
            open.extend(children.filter(|&child| !std::mem::replace(&mut is_under[child], true)));
        }
        let is_in_a_named_node = |node: Option<usize>| node.and_then(|node| is_under.get(node)) == Some(&true);
        let is_chosen =
            |(part, label): (&Part, String)| is_named(&part.name) || is_named(&label) || is_in_a_named_node(part.node);
        Chosen::Any {
            parts: self.parts.list.iter().zip(self.parts.tidy_names()).map(is_chosen).collect(),
            materials: self.mesh.materials.iter().map(|material| is_named(&material.name)).collect(),
        }
    }

    /// A number that does not fit the name is another model's, and the name alone decides.
    pub fn chosen(&self, choice: &PartChoice) -> Chosen {
        let part = choice.number.and_then(|number| number.checked_sub(1));
        match part.filter(|&part| self.parts.list.get(part).is_some_and(|part| part.name == choice.pattern)) {
            Some(part) => Chosen::One(part),
            None => self.named(&choice.pattern),
        }
    }

    pub fn choice_of(&self, part: usize) -> PartChoice {
        PartChoice { pattern: self.parts.list[part].name.clone(), number: Some(part + 1) }
    }

    /// For each triangle.
    pub fn triangles_in(&self, chosen: &Chosen) -> Vec<bool> {
        let mut flags = Vec::with_capacity(self.mesh.triangles.len());
        for submesh in &self.mesh.submeshes {
            let is_chosen = |triangle| chosen.has(self.parts.part_of(triangle) as usize, submesh.material);
            flags.extend(submesh.triangles.clone().map(is_chosen));
        }
        flags
    }

    pub fn triangles_named(&self, patterns: &str) -> Vec<bool> {
        self.triangles_in(&self.named(patterns))
    }

    /// The few names in the model that are most like one that it lacks.
    pub fn names_near(&self, typed: &str) -> Vec<&str> {
        const COUNT: usize = 4;
        let typed = typed.to_lowercase().replace('*', "");
        let parts = self.parts.list.iter().map(|part| &part.name);
        let others = self.rig.nodes.iter().map(|node| &node.name).chain(&self.facts.materials);
        let mut names: Vec<&str> = parts.chain(others).map(String::as_str).filter(|name| !name.is_empty()).collect();
        names.sort_unstable();
        names.dedup();
        names.sort_by_cached_key(|name| {
            let name = name.to_lowercase();
            let likeness = strsim::jaro_winkler(&name, &typed) + strsim::sorensen_dice(&name, &typed);
            (!name.contains(&typed), (-1e4 * likeness) as i32)
        });
        names.truncate(COUNT);
        names
    }
}

fn matches(glob: &[char], name: &[char]) -> bool {
    let (mut in_glob, mut in_name) = (0, 0);
    // Where to go on from if the last star must take one more character.
    let mut retry = None;
    while in_name < name.len() {
        match (glob.get(in_glob), retry) {
            (Some('*'), _) => {
                in_glob += 1;
                retry = Some([in_glob, in_name + 1]);
            }
            (Some(&wanted), _) if wanted == '?' || wanted == name[in_name] => {
                in_glob += 1;
                in_name += 1;
            }
            (_, Some(places)) => {
                [in_glob, in_name] = places;
                retry = Some([in_glob, in_name + 1]);
            }
            (_, None) => return false,
        }
    }
    glob[in_glob..].iter().all(|&left| left == '*')
}

#[test]
fn a_star_stands_for_any_text_and_a_question_mark_for_one_character() {
    let cases = [
        ("bolt*", "bolt 3", true),
        ("*o*t", "bolt", true),
        ("a*a", "a", false),
        ("bolt", "bolts", false),
        ("*", "", true),
        ("*ab", "aab", true),
        ("b?lt", "bölt", true),
        ("bolt?", "bolt", false),
    ];
    for (pattern, name, wanted) in cases {
        assert_eq!(
            matches(&Vec::from_iter(pattern.chars()), &Vec::from_iter(name.chars())),
            wanted,
            "{pattern} {name}"
        );
    }
}
