//! The model's clips and morph targets, and how a film is drawn.

use crate::mesh::motion::Morphs;
use crate::params::{Value, ValueKind};
use crate::printable::printable;
use crate::scene::{Action, Scene};
use crate::viewer::overlay::form::{Field, Form};

/// More of either than this get a search field, and the clips a list that scrolls.
const MOST_ROWS: usize = 9;
/// Of morph targets. The search finds the rest.
const MOST_SLIDERS: usize = 200;

#[derive(Default)]
pub struct MotionPage {
    search: String,
    /// The list was last scrolled to it.
    shown_clip: Option<usize>,
}

impl MotionPage {
    pub fn show(&mut self, form: &mut Form) {
        let model = &form.scene.model;
        let morphs = model.morph_names();
        if model.clips().len().max(morphs.len()) > MOST_ROWS {
            form.ui.set_next_item_width(-1.0);
            form.ui.input_text("##search", &mut self.search).hint("Search").build();
        } else {
            self.search.clear();
        }
        if !model.clips().is_empty() {
            self.clips(form);
            form.keys("", &["clip.speed", "clip.in_place", "clip.frame_all"]);
        }
        form.group("Drawn by hand", "film");
        let wanted: Vec<&String> = morphs.iter().filter(|name| self.finds(name)).take(MOST_SLIDERS).collect();
        if !wanted.is_empty() {
            form.heading("Morph targets");
            wanted.into_iter().for_each(|name| morph_slider(form, name));
        }
    }

    fn finds(&self, name: &str) -> bool {
        self.search.to_lowercase().split_whitespace().all(|word| name.to_lowercase().contains(word))
    }

    fn clips(&mut self, form: &mut Form) {
        let (ui, scene) = (form.ui, form.scene);
        let chosen = scene.settings.common.clip.number(&scene.model);
        let clips = scene.model.clips();
        let rows: Vec<Option<usize>> = std::iter::once(None)
            .filter(|_| self.search.is_empty())
            .chain((0..clips.len()).filter(|&number| self.finds(&clips[number].name)).map(Some))
            .collect();
        form.heading("Clips");
        let height = (clips.len() + 1).min(MOST_ROWS + 1) as f32 * ui.text_line_height_with_spacing();
        ui.child_window("clips").size([0.0, height]).build(|| {
            for &row in &rows {
                let _id = ui.push_id_usize(row.map_or(0, |number| number + 1));
                let left = ui.cursor_pos()[0];
                if ui.selectable_config("##clip").selected(row == chosen).build() {
                    form.send(Action::Clip(row));
                    self.shown_clip = row;
                } else if row == chosen && std::mem::replace(&mut self.shown_clip, chosen) != chosen {
                    ui.set_scroll_here_y();
                }
                let name = row.map_or("At rest".into(), |number| printable(&clips[number].name));
                form.name(&name);
                ui.same_line_with_pos(left + form.theme.px(4.0));
                ui.text(name);
                let length = row.map_or(String::new(), |number| format!("{:.1} s ", clips[number].seconds()));
                ui.same_line_with_pos(ui.content_region_max()[0] - ui.calc_text_size(&length)[0]);
                ui.text_disabled(length);
            }
            if rows.is_empty() {
                form.remark("No clip has that name.");
            }
        });
    }
}

/// As the file has it.
fn usual_weight(scene: &Scene, name: &str) -> f32 {
    let rig = &scene.model.rig;
    let mut weights = rig.nodes.iter().flat_map(|node| rig.targets_of(node).iter().zip(&node.morph_weights));
    weights.find(|(target, _)| Morphs::key_of(&target.name) == name).map_or(0.0, |(_, &weight)| weight)
}

fn morph_slider(form: &mut Form, name: &str) {
    let usual = usual_weight(form.scene, name);
    let weight = form.scene.settings.common.clip.morphs.weight_of(name).unwrap_or(usual);
    let whole_name = printable(name);
    // Exporters put what targets share first.
    let mut label = whole_name.as_str();
    while form.ui.calc_text_size(label)[0] > form.theme.px(92.0) {
        label = &label[label.chars().next().map_or(0, char::len_utf8)..];
    }
    let _id = form.ui.push_id(name);
    let kind = &ValueKind::Number(0.0..=1.0);
    let field = Field { label, help: &whole_name, small_print: "clip.morphs", kind, default: &Value::Number(usual) };
    if let Some(Value::Number(weight)) = form.field(&field, &Value::Number(weight)) {
        form.send(Action::Morph(name.into(), Some(weight.clamp(-1.0, 2.0)).filter(|&weight| weight != usual)));
    }
}
