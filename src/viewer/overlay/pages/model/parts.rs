//! The parts, and what can be done to the one that is chosen.

use super::tree::PartTree;
use crate::markup::{PartChoice, PartRule};
use crate::printable::printable;
use crate::scene::Edit;
use crate::viewer::document::pointing::Tool;
use crate::viewer::overlay::form::Form;

pub fn show(form: &mut Form, tree: &mut PartTree) {
    tree.show(form);
    match &form.document.pointing.part {
        Some(choice) => show_choice(form, choice),
        None => form.remark(Tool::Part.advice(0)),
    }
    form.heading("All parts");
    form.command_chip("Show all", false, -1.0, Edit::ShowAll);
    form.keys("", &["parts.explode", "parts.guides", "parts.backdrop"]);
    form.keys("Labels", &["labels.parts", "labels.size", "labels.tidy"]);
}

fn show_choice(form: &mut Form, choice: &PartChoice) {
    let _id = form.ui.push_id(format!("{choice:?}"));
    let rule = PartRule::of(choice);
    let rules = || form.scene.settings.explanation.markup.parts.iter().filter(|rule| rule.choice() == *choice);
    let name = rules().filter_map(|rule| rule.name.clone()).next_back();
    let colour = rules().filter_map(|rule| rule.colour).next_back();
    let has_fur = rules().any(|rule| rule.hair == Some(true));
    let fur = if has_fur {
        Edit::Retract(PartRule { hair: Some(true), ..rule.clone() })
    } else {
        Edit::FurAlone(choice.clone())
    };
    let buttons = [
        ("Show", Edit::Part(PartRule { show: Some(true), ..rule.clone() }), "Draw it."),
        ("Hide", Edit::Part(PartRule { show: Some(false), ..rule.clone() }), "Leave it out."),
        ("Ghost", Edit::Part(PartRule { ghost: Some(true), ..rule.clone() }), "Draw it as a pale outline."),
        ("Frame", Edit::Frame(choice.clone()), "Fill the picture with it."),
        ("Isolate", Edit::Isolate(choice.clone()), "Hide all the other parts."),
        ("Focus", Edit::Highlight(choice.clone()), "Make ghosts of all the other parts."),
        ("Fur", fur, "Grow hair on this part alone."),
    ];
    form.grid(4, buttons, |form, (label, edit, help), width| {
        form.command_chip(label, label == "Fur" && has_fur, width, edit);
        form.tooltip(help, "");
    });
    match form.name_field(&name.unwrap_or_default(), &printable(&choice.pattern)) {
        Some(name) if name.is_empty() => form.send(Edit::Retract(PartRule { name: Some(name), ..rule.clone() })),
        Some(name) => form.send(Edit::Part(PartRule { name: Some(name), ..rule.clone() })),
        None => {}
    }
    match form.optional_colour(colour) {
        Some(None) => form.send(Edit::Retract(PartRule { colour, ..rule })),
        Some(colour) => form.send(Edit::Part(PartRule { colour, ..rule })),
        None => {}
    }
}
