//! Chooses parts and triangles by name.

use std::collections::BTreeSet;

use wildmatch::WildMatch;

use super::Model;
use crate::markup::PartChoice;

/// The parts and materials that a pattern stands for.
#[derive(Debug, Default, PartialEq)]
pub struct Chosen {
    pub parts: BTreeSet<usize>,
    pub materials: BTreeSet<usize>,
}

impl Chosen {
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty() && self.materials.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bearer {
    Part(usize),
    Node(usize),
    Material(usize),
}

/// An index of a model's names, so that a rule for each of many parts does not read them all.
pub struct Names<'a> {
    model: &'a Model,
    /// In lower case, and in order.
    sorted: Vec<(String, Bearer)>,
    parts_of_nodes: Vec<Vec<usize>>,
    /// What a pattern of numbers begins with: a checksum of all the names, so that it fits no other model.
    stamp: String,
}

impl<'a> Names<'a> {
    fn new(model: &'a Model) -> Self {
        let (list, labels) = (&model.parts.list, model.parts.tidy_names());
        let parts = list.iter().map(|part| &part.name).zip((0..).map(Bearer::Part));
        let materials = model.mesh.materials.iter().map(|material| &material.name).zip((0..).map(Bearer::Material));
        let nodes = model.rig.nodes.iter().map(|node| &node.name).zip((0..).map(Bearer::Node));
        let mut checksum = crc32fast::Hasher::new();
        list.iter().for_each(|part| checksum.update(part.name.as_bytes()));
        materials.clone().for_each(|(name, _)| checksum.update(name.as_bytes()));
        let all = parts.chain(materials).chain(nodes).chain(labels.iter().zip((0..).map(Bearer::Part)));
        let mut sorted: Vec<_> = all.map(|(name, bearer)| (name.trim().to_lowercase(), bearer)).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let mut parts_of_nodes = vec![Vec::new(); model.rig.nodes.len()];
        for (index, part) in list.iter().enumerate() {
            part.node.and_then(|node| parts_of_nodes.get_mut(node)).into_iter().for_each(|parts| parts.push(index));
        }
        Self { model, sorted, parts_of_nodes, stamp: format!("#{:08x}", checksum.finalize()) }
    }

    /// By a part's name, also as its label has it, or by that of an ancestor or a material. Commas part the patterns,
    /// `*` stands for any text and `?` for one character, and case does not count.
    pub fn named(&self, patterns: &str) -> Chosen {
        let patterns = patterns.to_lowercase();
        let mut bearers = Vec::new();
        let mut start = 0;
        for glob in patterns.split(',') {
            // A name may hold commas itself.
            let rest = &patterns[start..];
            let is_next =
                |name: &str| rest.strip_prefix(name).is_some_and(|after| after.is_empty() || after.starts_with(','));
            let longer = self.starting_with(format!("{glob},")).filter(|(name, _)| is_next(name));
            bearers.extend(longer.map(|(_, bearer)| *bearer));
            bearers.extend(self.bearers_of(glob.trim()));
            start += glob.len() + 1;
        }
        let (mut chosen, mut seen_nodes) = (Chosen::default(), BTreeSet::new());
        while let Some(bearer) = bearers.pop() {
            match bearer {
                Bearer::Part(part) => _ = chosen.parts.insert(part),
                Bearer::Material(material) => _ = chosen.materials.insert(material),
                Bearer::Node(node) if seen_nodes.insert(node) => {
                    chosen.parts.extend(&self.parts_of_nodes[node]);
                    bearers.extend(self.model.rig.nodes[node].children.iter().copied().map(Bearer::Node));
                }
                Bearer::Node(_) => {}
            }
        }
        chosen
    }

    fn starting_with(&self, start: String) -> impl Iterator<Item = &(String, Bearer)> {
        let first = self.sorted.partition_point(|(name, _)| *name < start);
        self.sorted[first..].iter().take_while(move |(name, _)| name.starts_with(&start))
    }

    fn bearers_of(&self, glob: &str) -> Vec<Bearer> {
        if let Some(numbers) = glob.strip_prefix(&self.stamp) {
            return numbers.split_whitespace().filter_map(|word| self.numbered(word)).collect();
        }
        let (start, pattern) = (glob.split(['*', '?']).next().unwrap_or_default(), WildMatch::new(glob));
        // A plain name comes before all that begin with it.
        let candidates = self.starting_with(start.into()).take_while(|(name, _)| start != glob || name == glob);
        candidates.filter(|(name, _)| !glob.is_empty() && pattern.matches(name)).map(|(_, bearer)| *bearer).collect()
    }

    fn numbered(&self, word: &str) -> Option<Bearer> {
        let (kind, number) = word.split_at_checked(1)?;
        let index = number.parse::<usize>().ok()?.checked_sub(1)?;
        match kind {
            "p" if index < self.model.parts.list.len() => Some(Bearer::Part(index)),
            "m" if index < self.model.mesh.materials.len() => Some(Bearer::Material(index)),
            _ => None,
        }
    }

    /// A pattern for just those that holds none of their names, such as `#1a2b3c4d p3 m1`.
    pub fn by_number(&self, chosen: &Chosen) -> String {
        let parts = chosen.parts.iter().map(|part| format!(" p{}", part + 1));
        let materials = chosen.materials.iter().map(|material| format!(" m{}", material + 1));
        std::iter::once(self.stamp.clone()).chain(parts).chain(materials).collect()
    }

    /// A number that does not fit the name is another model's, and the name alone decides.
    pub fn chosen(&self, choice: &PartChoice) -> Chosen {
        let part = choice.number.and_then(|number| number.checked_sub(1));
        match part.filter(|&part| self.model.parts.list.get(part).is_some_and(|part| part.name == choice.pattern)) {
            Some(part) => Chosen { parts: [part].into(), ..Chosen::default() },
            None => self.named(&choice.pattern),
        }
    }
}

impl Model {
    pub fn names(&self) -> Names<'_> {
        Names::new(self)
    }

    pub fn choice_of(&self, part: usize) -> PartChoice {
        PartChoice { pattern: self.parts.list[part].name.clone(), number: Some(part + 1) }
    }

    /// For each triangle.
    pub fn triangles_in(&self, chosen: &Chosen) -> Vec<bool> {
        let mut flags = Vec::with_capacity(self.mesh.triangles.len());
        for submesh in &self.mesh.submeshes {
            let is_all = chosen.materials.contains(&submesh.material);
            let is_chosen = |triangle| is_all || chosen.parts.contains(&(self.parts.part_of(triangle) as usize));
            flags.extend(submesh.triangles.clone().map(is_chosen));
        }
        flags
    }

    pub fn triangles_named(&self, patterns: &str) -> Vec<bool> {
        self.triangles_in(&self.names().named(patterns))
    }

    /// What to say of a pattern that matches nothing.
    pub fn unmatched(&self, pattern: &str) -> String {
        let nearest = self.names_near(pattern).join(", ");
        format!(
            "{}: no part or material matches '{pattern}'; the nearest names are {nearest}. `meshink info` lists them",
            self.name
        )
    }

    /// The few names in the model that are most like one that it lacks.
    fn names_near(&self, typed: &str) -> Vec<&str> {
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

#[test]
fn a_pattern_has_stars_question_marks_commas_or_numbers() {
    let names = ["Bolt 3", "bolt", "bölt", "aab", "nut, M6"];
    let place = |index: usize| ([3.0 * index as f32; 3], [3.0 * index as f32 + 1.0; 3]);
    let boxes: Vec<_> = names.iter().enumerate().map(|(index, name)| (*name, place(index).0, place(index).1)).collect();
    let model = crate::testing::boxes(&boxes);
    let parts = |pattern: &str| Vec::from_iter(model.names().named(pattern).parts);
    let cases: [(&str, &[usize]); 9] = [
        ("bolt*", &[0, 1]),
        ("*o*t", &[1]),
        ("a*a", &[]),
        ("bol", &[]),
        ("*", &[0, 1, 2, 3, 4]),
        ("*ab", &[3]),
        ("b?lt", &[1, 2]),
        ("bolt?", &[]),
        ("aab,nut, m6,BOLT", &[1, 3, 4]),
    ];
    for (pattern, wanted) in cases {
        assert_eq!(parts(pattern), wanted, "{pattern}");
    }
    let numbers = model.names().by_number(&model.names().named("b?lt"));
    assert!(parts(&numbers) == [1, 2] && crate::testing::cube().names().named(&numbers).is_empty());
}
