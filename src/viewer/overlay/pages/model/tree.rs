//! The tree of parts. Only the rows in view are laid out, so thousands cost nothing.

use std::ops::Range;
use std::sync::{Arc, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::asset::Rig;
use crate::markup::{PartChoice, PartRule};
use crate::mesh::Model;
use crate::mesh::arrange::Presence;
use crate::printable::printable;
use crate::scene::Edit;
use crate::viewer::command::Task;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

const MOST_ROWS: usize = 9;

/// A part, or a node with several under it.
struct Row {
    choice: PartChoice,
    /// In lower case.
    searched: String,
    depth: usize,
    /// The rows under it.
    below: Range<usize>,
}

#[derive(Default)]
pub struct PartTree {
    /// What the rows were made from. Every copy of a model shares its rig.
    source: (Weak<Rig>, usize),
    rows: Vec<Row>,
    folded: FxHashSet<usize>,
    search: String,
    /// The list was last scrolled to it.
    shown_choice: Option<PartChoice>,
}

fn rows_of(model: &Model) -> Vec<Row> {
    enum Step {
        Enter(usize),
        /// The row that the node began, and whether that is its own.
        Leave(usize, bool),
    }
    let row = |choice: PartChoice| Row { searched: choice.pattern.to_lowercase(), choice, depth: 0, below: 0..0 };
    let mut of_node: FxHashMap<Option<usize>, Vec<usize>> = FxHashMap::default();
    model.parts.list.iter().enumerate().for_each(|(index, part)| of_node.entry(part.node).or_default().push(index));
    let mut rows = Vec::new();
    let mut steps: Vec<Step> = model.rig.roots.iter().rev().map(|&root| Step::Enter(root)).collect();
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(number) => {
                let node = &model.rig.nodes[number];
                let is_a_group = !node.name.is_empty() && !node.children.is_empty();
                steps.push(Step::Leave(rows.len(), is_a_group));
                rows.extend(is_a_group.then(|| row(PartChoice { pattern: node.name.clone(), number: None })));
                rows.extend(of_node.remove(&Some(number)).into_iter().flatten().map(|part| row(model.choice_of(part))));
                steps.extend(node.children.iter().rev().map(|&child| Step::Enter(child)));
            }
            // A group of one thing says nothing. Until the end, `below` counts from the row after.
            Step::Leave(first, true)
                if rows.get(first + 1).is_none_or(|only| first + 2 + only.below.len() == rows.len()) =>
            {
                drop(rows.remove(first))
            }
            Step::Leave(first, true) => {
                rows[first].below = 0..rows.len() - first - 1;
                rows[first + 1..].iter_mut().for_each(|row| row.depth += 1);
            }
            Step::Leave(..) => {}
        }
    }
    let mut rest: Vec<usize> = of_node.into_values().flatten().collect();
    rest.sort_unstable();
    rows.extend(rest.into_iter().map(|part| row(model.choice_of(part))));
    rows.iter_mut().enumerate().for_each(|(index, row)| row.below = index + 1..index + 1 + row.below.len());
    rows
}

/// As it is drawn now.
pub fn presence(model: &Model, part: usize) -> Presence {
    let has_it = |model: &Model| model.parts.list.get(part).is_some_and(|part| part.triangles > 0);
    match model.ghost() {
        _ if has_it(model) => Presence::Shown,
        Some(ghost) if has_it(ghost) => Presence::Ghost,
        _ => Presence::Hidden,
    }
}

impl PartTree {
    pub fn show(&mut self, form: &mut Form) {
        let (ui, model) = (form.ui, &form.scene.model);
        if !self.source.0.ptr_eq(&Arc::downgrade(&model.rig)) || self.source.1 != model.parts.list.len() {
            *self = Self {
                source: (Arc::downgrade(&model.rig), model.parts.list.len()),
                rows: rows_of(model),
                ..Self::default()
            };
        }
        if self.rows.len() > MOST_ROWS {
            ui.set_next_item_width(-1.0);
            ui.input_text("##search", &mut self.search)
                .hint(format!("Search {} parts", super::with_commas(self.source.1)))
                .build();
        }
        let chosen = &form.document.pointing.part;
        let sought = (self.shown_choice != *chosen)
            .then(|| self.rows.iter().position(|row| Some(&row.choice) == chosen.as_ref()))
            .flatten();
        self.shown_choice.clone_from(chosen);
        self.folded.retain(|&group| sought.is_none_or(|row| !self.rows[group].below.contains(&row)));
        let listed = self.listed();
        let pitch = ui.text_line_height_with_spacing();
        ui.child_window("parts").size([0.0, self.rows.len().min(MOST_ROWS) as f32 * pitch]).build(|| {
            if let Some(place) = listed.iter().position(|&row| Some(row) == sought) {
                ui.set_scroll_y((place as f32 - MOST_ROWS as f32 / 2.0).max(0.0) * pitch);
            }
            for place in imgui::ListClipper::new(listed.len() as i32).items_height(pitch).begin(ui).iter() {
                self.row(form, listed[place as usize]);
            }
            if listed.is_empty() {
                form.remark("No part has that name.");
            }
        });
    }

    fn listed(&self) -> Vec<usize> {
        let search = self.search.to_lowercase();
        if !search.trim().is_empty() {
            return (0..self.rows.len())
                .filter(|&row| search.split_whitespace().all(|word| self.rows[row].searched.contains(word)))
                .collect();
        }
        let next =
            |&row: &usize| Some(if self.folded.contains(&row) { self.rows.get(row)?.below.end } else { row + 1 });
        std::iter::successors(Some(0), next).take_while(|&row| row < self.rows.len()).collect()
    }

    fn row(&mut self, form: &mut Form, index: usize) {
        const DEEPEST: usize = 5;
        let (ui, row, side) = (form.ui, &self.rows[index], form.ui.text_line_height());
        let _id = ui.push_id_usize(index);
        let parts = self.rows[index..row.below.end].iter().filter_map(|row| row.choice.number);
        let presence = parts.map(|number| presence(&form.scene.model, number - 1)).min().unwrap_or(Presence::Hidden);
        let middle = || [ui.item_rect_min()[0] + side / 2.0, ui.item_rect_min()[1] + side / 2.0];
        if ui.invisible_button("eye", [side, side]) {
            form.send(Edit::Part(PartRule { show: Some(presence != Presence::Shown), ..PartRule::of(&row.choice) }));
        }
        let colour = if presence == Presence::Hidden { theme::GREYED } else { theme::ACCENT };
        ui.get_window_draw_list().add_circle(middle(), 0.24 * side, colour).filled(presence == Presence::Shown).build();
        form.tooltip("Show or hide", "");
        let depth = if self.search.is_empty() { row.depth.min(DEEPEST) } else { 0 };
        ui.same_line_with_pos(side * (1.1 + 1.2 * depth as f32));
        if !row.below.is_empty() {
            if ui.invisible_button("fold", [0.8 * side, side]) && !self.folded.remove(&index) {
                self.folded.insert(index);
            }
            let corners = if self.folded.contains(&index) {
                [[-0.25, -0.2], [-0.25, 0.2], [0.1, 0.0]]
            } else {
                [[-0.3, -0.13], [0.1, -0.13], [-0.1, 0.2]]
            };
            let [a, b, c] = corners.map(|[x, y]| [middle()[0] + x * side, middle()[1] + y * side]);
            ui.get_window_draw_list().add_triangle(a, b, c, theme::QUIET).filled(true).build();
            ui.same_line_with_spacing(0.0, 0.0);
        }
        let colour = if presence == Presence::Shown { theme::TEXT } else { theme::GREYED };
        if form.list_row(
            &printable(&row.choice.pattern),
            colour,
            form.document.pointing.part.as_ref() == Some(&row.choice),
        ) {
            self.shown_choice = Some(row.choice.clone());
            form.send(Task::ChoosePart(row.choice.clone()));
        }
    }
}
