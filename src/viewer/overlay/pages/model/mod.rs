//! The model itself: its parts, cuts through it, notes on it, its vessels, and facts about it.

mod cut;
mod facts;
mod notes;
mod parts;
mod tree;
mod vessels;

use crate::viewer::command::Task;
use crate::viewer::document::pointing::Tool;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::status::Status;

pub use cut::with_plane;
pub use facts::with_commas;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Topic {
    #[default]
    Parts,
    Cut,
    Notes,
    Vessels,
    Facts,
}

#[derive(Default)]
pub struct ModelPage {
    pub topic: Topic,
    /// For so many more frames, the note that has just been pinned asks for the keyboard. imgui gets the click late,
    /// and takes the keyboard away for it.
    pub new_note_frames: u32,
    tree: tree::PartTree,
}

impl ModelPage {
    pub fn show(&mut self, form: &mut Form, status: Status) {
        let topics = [Topic::Parts, Topic::Cut, Topic::Notes, Topic::Vessels, Topic::Facts]
            .map(|topic| (topic, format!("{topic:?}")));
        form.flow(
            &topics,
            |(_, name)| name,
            |form, (topic, name), width| {
                if form.chip(name, self.topic == *topic, width) {
                    self.topic = *topic;
                }
            },
        );
        form.ui.dummy([0.0, form.theme.px(2.0)]);
        match self.topic {
            Topic::Parts => parts::show(form, &mut self.tree),
            Topic::Cut => cut::show(form),
            Topic::Notes => notes::show(form, &mut self.new_note_frames),
            Topic::Vessels => vessels::show(form),
            Topic::Facts => facts::show(form, status),
        }
    }
}

/// A tool is put down with its page, so that a click never does what nothing on show explains.
pub fn suit_the_tool(form: &mut Form, topic: Option<Topic>) {
    let tool = form.document.pointing.tool;
    let suited = match topic {
        Some(Topic::Notes) if tool.makes_marks() => tool,
        Some(Topic::Vessels) => Tool::Branch,
        _ => Tool::Part,
    };
    if suited != tool {
        form.send(Task::TakeUp(suited));
    }
}
