//! `meshink info`.

use serde_json::json;

use crate::geometry::widened;
use crate::mesh::{Model, Report};
use crate::printable::{printable, printable_json};

/// Of the names in a row of text. The JSON has them all.
const MOST_NAMES: usize = 12;

pub fn json(model: &Model, shown: &Report) -> String {
    let mut report = json!(shown.facts);
    report["parts"] = json!(shown.parts);
    report["clips"] =
        model.clips().iter().map(|clip| json!({ "name": clip.name, "seconds": widened(clip.seconds()) })).collect();
    report["morph_targets"] = json!(model.morph_names());
    printable_json(&report)
}

pub fn text(model: &Model, shown: &Report) -> String {
    let facts = &shown.facts;
    let point = |[x, y, z]: [f64; 3]| format!("{x}, {y}, {z}");
    let rows = [
        ("model", model.name.clone()),
        ("triangles", facts.triangles.to_string()),
        ("vertices", facts.vertices.to_string()),
        ("boundary edges", facts.boundary_edges.to_string()),
        ("unit", facts.unit.map_or("not given", |unit| unit.symbol()).into()),
        ("area", (facts.area as f32).to_string()),
        ("volume", facts.volume.map_or("none: the surface is open".into(), |volume| (volume as f32).to_string())),
        ("bounds", format!("{} to {}", point(facts.bounds.min), point(facts.bounds.max))),
        ("materials", if facts.materials.is_empty() { "none".into() } else { facts.materials.join(", ") }),
        ("parts", first_few(shown.parts.iter().map(|part| part.name.as_str()))),
        ("clips", first_few(model.clips().iter().map(|clip| clip.name.as_str()))),
        ("morph targets", first_few(model.morph_names().iter().map(String::as_str))),
        ("warnings", facts.warnings.len().to_string()),
    ];
    rows.map(|(label, value)| format!("{label:<16}{}\n", printable(&value))).concat()
}

fn first_few<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let count = names.len();
    let shown = names.take(MOST_NAMES).collect::<Vec<_>>().join(", ");
    match count {
        0 => "none".into(),
        1..=MOST_NAMES => shown,
        _ => format!("{shown} and {} more", count - MOST_NAMES),
    }
}
