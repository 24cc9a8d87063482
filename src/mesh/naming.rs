//! Chooses triangles by name.

use super::Model;

impl Model {
    /// For each triangle: its part or its material has one of these names. Commas part them, `*` stands for any text,
    /// and case does not count.
    pub fn triangles_named(&self, patterns: &str) -> Vec<bool> {
        let patterns = patterns.to_lowercase();
        let is_named = |name: &str| {
            patterns
                .split(',')
                .map(str::trim)
                .any(|pattern| !pattern.is_empty() && matches(pattern, &name.to_lowercase()))
        };
        let parts: Vec<bool> = self.parts.list.iter().map(|part| is_named(&part.name)).collect();
        let mut chosen = Vec::with_capacity(self.mesh.triangles.len());
        for submesh in &self.mesh.submeshes {
            let by_material = is_named(&self.mesh.material_of(submesh).name);
            chosen.extend(
                submesh.triangles.clone().map(|triangle| by_material || parts[self.parts.part_of(triangle) as usize]),
            );
        }
        chosen
    }
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let within = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    within
        .and_then(|within| middle.split('*').try_fold(within, |left, piece| Some(left.split_once(piece)?.1)))
        .is_some()
}

#[test]
fn a_star_stands_for_any_text() {
    let cases = [
        ("bolt*", "bolt 3", true),
        ("*o*t", "bolt", true),
        ("a*a", "a", false),
        ("bolt", "bolts", false),
        ("*", "", true),
    ];
    for (pattern, name, wanted) in cases {
        assert_eq!(matches(pattern, name), wanted, "{pattern} {name}");
    }
}
