//! `meshink info`.

use crate::mesh::Model;
use crate::printable::printable;

pub fn json(model: &Model) -> String {
    format!("{:#}\n", serde_json::json!(model.facts))
}

pub fn text(model: &Model) -> String {
    let facts = &model.facts;
    let point = |[x, y, z]: [f64; 3]| format!("{x}, {y}, {z}");
    let rows = [
        ("model", model.name.clone()),
        ("triangles", facts.triangles.to_string()),
        ("vertices", facts.vertices.to_string()),
        ("boundary edges", facts.boundary_edges.to_string()),
        ("area", (facts.area as f32).to_string()),
        ("bounds", format!("{} to {}", point(facts.bounds.min), point(facts.bounds.max))),
        ("materials", if facts.materials.is_empty() { "none".into() } else { facts.materials.join(", ") }),
        ("warnings", facts.warnings.len().to_string()),
    ];
    rows.map(|(label, value)| format!("{label:<16}{}\n", printable(&value))).concat()
}
