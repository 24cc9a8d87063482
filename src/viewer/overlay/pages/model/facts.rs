//! Facts about the model.

use crate::printable::printable;
use crate::scene::Action;
use crate::viewer::command::Task;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::status::Status;
use crate::viewer::overlay::theme;

pub fn show(form: &mut Form, status: Status) {
    let model = &form.scene.model;
    let facts = &model.facts;
    let size = facts.bounds.size().map(three_figures);
    let unit = |power: &str| facts.unit.map(|unit| format!(" {}{power}", unit.symbol())).unwrap_or_default();
    for (name, text) in [
        ("File", printable(&model.name)),
        ("Triangles", with_commas(facts.triangles)),
        ("Vertices", with_commas(facts.vertices)),
        ("Open edges", with_commas(facts.boundary_edges)),
        ("Size", format!("{} × {} × {}{}", size.x, size.y, size.z, unit(""))),
        ("Area", format!("{}{}", three_figures(facts.area), unit("²"))),
        (
            "Volume",
            facts.volume.map_or("open surface".into(), |volume| format!("{}{}", three_figures(volume), unit("³"))),
        ),
        ("Materials", with_commas(facts.materials.len())),
        ("Parts", with_commas(model.parts.list.len())),
        ("Clips", with_commas(model.clips().len())),
    ] {
        form.fact(name, theme::QUIET, &text);
    }
    if form.scene.is_a_scan() && model.mesh.triangles.len() < facts.triangles {
        let drawn = with_commas(model.mesh.triangles.len());
        form.remark(&format!(
            "Drawn from a copy of {drawn} triangles. The open edges, volume and parts are the copy's."
        ));
    }
    if form.chip("Save with its analysis", false, -1.0) {
        form.send(Task::SaveAnalysed);
    }
    form.tooltip("Writes an .npr file to the current folder, which opens ready for hatching.", "");
    form.heading("Subdivision");
    form.grid(2, [("Step back", -1), ("Subdivide", 1)], |form, (label, steps), width| {
        form.command_chip(label, false, width, Action::Subdivide(steps))
    });
    form.fact("Level", theme::QUIET, &form.scene.settings.subdivide.levels.to_string());
    form.keys("", &["subdivide.rule", "subdivide.creases"]);
    form.folded_section("Inspect", |spec| spec.group() == "overlay" || spec.key == "surface.cull_back");
    if !facts.warnings.is_empty() {
        form.heading("Warnings");
        facts.warnings.iter().take(20).for_each(|warning| form.remark_in(theme::TROUBLE, &printable(warning)));
    }
    form.heading("Renderer");
    form.remark(status.renderer_name);
}

fn three_figures(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}

pub fn with_commas(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", with_commas(count / 1000), count % 1000) }
}
