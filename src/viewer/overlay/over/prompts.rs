//! Boxes in the middle of the picture that ask or tell something, and wait.

use std::collections::BTreeSet;
use std::path::PathBuf;

use imgui::{Condition, StyleVar, WindowFlags};

use crate::printable::printable;
use crate::scene::Navigation;
use crate::viewer::area::Area;
use crate::viewer::command::{Command, Task};
use crate::viewer::document::permissions::Question;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

fn prompt<T>(form: &mut Form, title: &str, view: Area, contents: impl FnOnce(&mut Form) -> T) -> Option<T> {
    let (ui, theme) = (form.ui, form.theme);
    let _shape = [StyleVar::WindowRounding(theme.px(10.0)), StyleVar::WindowPadding([theme.px(16.0); 2])]
        .map(|var| ui.push_style_var(var));
    let window = ui.window(title).flags(WindowFlags::NO_DECORATION | WindowFlags::NO_MOVE);
    let window = window.position(<[f32; 2]>::from(view.middle()), Condition::Always).position_pivot([0.5; 2]);
    window.size([theme.px(380.0).min(view.sides().x), 0.0], Condition::Always).build(|| {
        let ([left, top], [width, height]) = (ui.window_pos(), ui.window_size());
        form.covers.push([[left, top], [left + width, top + height]]);
        ui.text(title);
        contents(form)
    })
}

pub fn show_trouble(form: &mut Form, view: Area, trouble: &str) {
    prompt(form, "The model could not be opened", view, |form| {
        form.remark_in(theme::TROUBLE, &printable(trouble));
        form.remark("The built-in rabbit is shown in its place.");
        let buttons = [("Open another", Some(Command::ShowOpenPage)), ("Close", None)];
        form.grid(2, buttons, |form, (label, command), width| {
            if form.chip(label, command.is_some(), width) {
                form.send(Task::DismissTrouble);
                form.commands.extend(command);
            }
        });
    });
}

pub fn show_question(form: &mut Form, view: Area, Question { asker, files }: &Question) {
    const MOST_LISTED: usize = 6;
    prompt(form, "Read files from another folder?", view, |form| {
        let name = printable(&asker.file_name().unwrap_or_default().to_string_lossy());
        form.remark(&format!("{name} names these. They would be in the pictures that you save."));
        for file in files.iter().take(MOST_LISTED) {
            form.remark_in(theme::TEXT, &printable(&file.to_string_lossy()));
        }
        if files.len() > MOST_LISTED {
            let folders: BTreeSet<_> = files[MOST_LISTED..].iter().filter_map(|file| file.parent()).collect();
            let folders = Vec::from_iter(folders.iter().map(|folder| folder.to_string_lossy())).join(", ");
            form.remark_in(theme::TEXT, &printable(&format!("and {} more in {folders}", files.len() - MOST_LISTED)));
        }
        form.grid(2, [("Leave them out", false), ("Read them", true)], |form, (label, allowed), width| {
            form.command_chip(label, !allowed, width, Task::Answer { allowed });
        });
    });
}

pub fn show_way_back(form: &mut Form, view: Area) {
    prompt(form, "The model is out of view", view, |form| {
        form.command_chip("Bring it back (Home)", true, -1.0, Navigation::Reframe);
    });
}

/// Asks where a look is to be saved.
pub struct NamePrompt {
    name: String,
    /// imgui gives a field the keyboard a frame or two after it is asked to.
    has_had_the_keyboard: bool,
}

impl NamePrompt {
    pub fn new(name: PathBuf) -> Self {
        Self { name: name.display().to_string(), has_had_the_keyboard: false }
    }

    /// Returns true once it is answered.
    pub fn show(&mut self, form: &mut Form, view: Area) -> bool {
        let answered = prompt(form, "Save the look as", view, |form| {
            let ui = form.ui;
            if !self.has_had_the_keyboard {
                ui.set_keyboard_focus_here();
            }
            ui.set_next_item_width(-1.0);
            ui.input_text("##name", &mut self.name).auto_select_all(true).build();
            form.name("Name of the look");
            self.has_had_the_keyboard |= ui.is_item_active();
            let mut is_saved = ui.is_item_deactivated() && ui.is_key_pressed(imgui::Key::Enter);
            let name = self.name.trim().trim_end_matches(".toml");
            let path = PathBuf::from(format!("{name}.toml"));
            form.remark(&printable(&std::path::absolute(&path).unwrap_or_default().display().to_string()));
            let replaces = path.exists() && form.document.look_path.as_ref() != Some(&path);
            if replaces {
                form.remark_in(theme::TROUBLE, "There is a file of that name.");
                // Enter alone must not replace it.
                self.has_had_the_keyboard &= !std::mem::take(&mut is_saved);
            }
            let mut is_cancelled = false;
            form.grid(2, [true, false], |form, saves, width| match saves {
                true => is_saved |= form.chip(if replaces { "Replace it" } else { "Save the look" }, true, width),
                false => is_cancelled = form.chip("Cancel", false, width),
            });
            let is_saved = is_saved && !name.is_empty();
            form.commands.extend(is_saved.then(|| Task::SaveLookAs(path).into()));
            is_saved || is_cancelled
        });
        answered == Some(true)
    }
}
