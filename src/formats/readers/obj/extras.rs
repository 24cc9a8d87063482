//! What an OBJ file holds that obj-rs cannot carry.

use rustc_hash::FxHashMap;

use crate::asset::Face;
use crate::formats::common::text;

#[derive(Default)]
pub struct Extras {
    /// In parallel with the polygons of obj-rs.
    pub faces: Vec<Face>,
    /// The text of each `mtllib`.
    pub libraries: Vec<String>,
    /// Indexed by a face's material; `None` for faces before any `usemtl`.
    pub material_names: Vec<Option<String>>,
    /// Indexed by a face's group, until [`Self::name_parts`].
    pub memberships: Vec<Membership>,
    /// For each position up to the last coloured one.
    pub colours: Vec<Option<[f32; 3]>>,
    pub skipped_keywords: Vec<String>,
    pub first_short_face: Option<usize>,
    pub first_lost_attribute: Option<usize>,
    pub has_lines_or_points: bool,
}

/// The `o` and `g` in force. A name is empty where there has been none.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Membership {
    pub object: String,
    pub group: String,
}

impl Extras {
    /// Makes each face's group its part, and returns the parts' names: the objects if there are several, else the groups.
    pub fn name_parts(&mut self) -> Vec<String> {
        let has_objects = self.memberships.iter().any(|membership| membership.object != self.memberships[0].object);
        let mut names = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut part_of = |membership: &Membership| {
            let name = if has_objects { &membership.object } else { &membership.group };
            *numbers.entry(name.clone()).or_insert_with(|| {
                names.push(if name.is_empty() { "default".into() } else { name.clone() });
                names.len() as u32 - 1
            })
        };
        let parts: Vec<u32> = self.memberships.iter().map(&mut part_of).collect();
        self.faces.iter_mut().for_each(|face| face.group = parts[face.group as usize]);
        names
    }

    /// A colour for each position, white where the file has none; empty if it has none at all.
    pub fn colour_bytes(&self, position_count: usize) -> Vec<[u8; 4]> {
        if self.colours.is_empty() {
            return Vec::new();
        }
        let scale = 255.0 / text::full_colour(self.colours.iter().flatten().flatten().copied());
        let to_bytes = |[r, g, b]: [f32; 3]| [r * scale, g * scale, b * scale, 255.0].map(|value| value.round() as u8);
        (0..position_count).map(|index| self.colours.get(index).copied().flatten().map_or([255; 4], to_bytes)).collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let keywords = (!self.skipped_keywords.is_empty()).then(|| self.skipped_keywords.join(", "));
        let warnings = [
            keywords.map(|keywords| format!("skipped free-form or unknown statements: {keywords}")),
            self.has_lines_or_points.then(|| "its lines and points are not drawn".into()),
            self.first_short_face.map(|line| format!("line {line}: skipped faces with fewer than three corners")),
            self.first_lost_attribute.map(|line| format!("line {line}: faces name UVs or normals that do not exist")),
        ];
        warnings.into_iter().flatten().collect()
    }
}
