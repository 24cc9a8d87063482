//! The tools for notes and measures, and the list of those made.

use imgui::ListClipper;

use crate::markup::Span;
use crate::scene::Edit;
use crate::viewer::command::Task;
use crate::viewer::document::pointing::Tool;
use crate::viewer::overlay::form::Form;

pub fn show(form: &mut Form, new_note_frames: &mut u32) {
    let (ui, pointing) = (form.ui, &form.document.pointing);
    form.grid(2, [Tool::Note, Tool::Distance, Tool::Angle, Tool::Diameter], |form, tool, width| {
        let is_in_hand = pointing.tool == tool;
        form.command_chip(
            &format!("{tool:?}"),
            is_in_hand,
            width,
            Task::TakeUp(if is_in_hand { Tool::Part } else { tool }),
        );
    });
    form.remark(if pointing.tool.makes_marks() {
        pointing.tool.advice(pointing.pins.len())
    } else {
        "Take a tool, and click the model."
    });

    let markup = &form.scene.settings.explanation.markup;
    if !markup.notes.is_empty() {
        form.heading("Notes");
    }
    // The newest first, so that its field is in view.
    for index in ListClipper::new(markup.notes.len() as i32)
        .begin(ui)
        .iter()
        .map(|place| markup.notes.len() - 1 - place as usize)
    {
        let (_id, mut text) = (ui.push_id_usize(index), markup.notes[index].text.clone());
        let is_new = index + 1 == markup.notes.len() && *new_note_frames > 0 && !ui.io().mouse_down[0];
        if is_new {
            ui.set_keyboard_focus_here();
        }
        ui.set_next_item_width(-ui.frame_height() - form.theme.px(5.0));
        if ui.input_text("##text", &mut text).build() {
            form.send(Edit::Reword(index, text));
        }
        if is_new && ui.is_item_active() {
            *new_note_frames = 0;
        }
        if form.remove_button() {
            form.send(Edit::RemoveNote(index));
        }
    }
    if !markup.measures.is_empty() {
        form.heading("Measures");
    }
    let _id = ui.push_id("measures");
    for index in ListClipper::new(markup.measures.len() as i32).begin(ui).iter().map(|place| place as usize) {
        let (_id, measure) = (ui.push_id_usize(index), &markup.measures[index]);
        ui.align_text_to_frame_padding();
        ui.text_disabled(match measure.span {
            Span::Diameter(_) => "Diameter",
            Span::Distance(_) => "Distance",
            Span::Angle(_) => "Angle",
        });
        ui.same_line_with_pos(form.theme.px(108.0));
        ui.text(form.scene.locator().reading(measure).as_deref().unwrap_or("not round"));
        if form.remove_button() {
            form.send(Edit::RemoveMeasure(index));
        }
    }
    form.keys("In the picture", &["labels.notes", "labels.size", "labels.unit", "labels.scale_bar"]);
    if let Some(obstacle) = form.scene.settings.obstacle_to_a_scale_bar() {
        form.remark(obstacle);
    }
    if form.document.memory.folder().is_none() {
        form.remark("With --no-config these are not kept. Ctrl+S saves them in a look.");
    }
}
