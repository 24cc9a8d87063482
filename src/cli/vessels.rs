//! `meshink vessels`.

use serde::Serialize;

use crate::geometry::widened;
use crate::mesh::Model;
use crate::mesh::vessels::{Branch, Station, Tree, length};
use crate::scene::pins::rounded;

/// In the file's units and axes. The field names are those of the JSON.
#[derive(Serialize)]
struct Row {
    name: String,
    parent: Option<String>,
    length: f64,
    radius_mean: f64,
    radius_min: f64,
    /// Each is x, y, z and the radius of the inscribed sphere.
    narrowest: [f64; 4],
    points: Vec<[f64; 4]>,
}

fn rows(model: &Model, tree: &Tree) -> Vec<Row> {
    let in_file = |length: f32| widened(model.in_file(length) as f32);
    let point = |station: &Station| model.normalising.to_file(station.centre).push(in_file(station.radius)).into();
    let row = |(index, branch): (usize, &Branch)| Row {
        name: Tree::name_of(index),
        parent: branch.parent.map(Tree::name_of),
        length: in_file(length(&branch.stations)),
        radius_mean: in_file(branch.mean_radius()),
        radius_min: in_file(branch.stations[branch.narrowest()].radius),
        narrowest: point(&branch.stations[branch.narrowest()]),
        points: branch.stations.iter().map(point).collect(),
    };
    tree.branches.iter().enumerate().map(row).collect()
}

pub fn json(model: &Model, tree: &Tree) -> String {
    format!("{:#}\n", serde_json::json!({ "unit": model.facts.unit, "branches": rows(model, tree) }))
}

pub fn text(model: &Model, tree: &Tree) -> String {
    let line = |[name, parent, length, mean, least]: [&str; 5]| {
        format!("{name:<13}{parent:<13}{length:>10}{mean:>13}{least:>14}\n")
    };
    let mut text = line(["branch", "parent", "length", "mean radius", "least radius"]);
    for row in rows(model, tree) {
        let [length, mean, least] = [row.length, row.radius_mean, row.radius_min].map(|figure| rounded(figure, 3));
        text += &line([&row.name, row.parent.as_deref().unwrap_or("-"), &length, &mean, &least]);
    }
    text + &format!(
        "In {}. Meshink is not a medical device.\n",
        model.facts.unit.map_or("the file's units", |unit| unit.symbol())
    )
}
