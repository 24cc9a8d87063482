//! Opening a model: from the library's thumbnails, or from a folder.

use std::path::{Path, PathBuf};

use super::files::FilesPage;
use crate::printable::printable;
use crate::viewer::command::Task;
use crate::viewer::document::Document;
use crate::viewer::document::library::{Change, Entry, Source};
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;
use crate::viewer::thumbnails::Subject;

pub struct OpenPage {
    files: FilesPage,
    is_browsing: bool,
    search: String,
    /// It has just been turned to.
    is_fresh: bool,
    /// So that imgui starts with a new search field each time, and not the text that it has kept.
    showings: usize,
    /// The model whose card is open.
    card: Option<PathBuf>,
}

impl OpenPage {
    pub fn new(document: &Document) -> Self {
        Self {
            files: FilesPage::new(document),
            is_browsing: false,
            search: String::new(),
            is_fresh: true,
            showings: 0,
            card: None,
        }
    }

    /// So that folders are read again when the page is next shown.
    pub fn forget(&mut self) {
        self.files.forget();
        self.search.clear();
        self.is_fresh = true;
    }

    /// Returns true once something has been chosen.
    pub fn show(&mut self, form: &mut Form) -> bool {
        form.grid(2, [("Library", false), ("Files", true)], |form, (label, is_browsing), width| {
            if form.chip(label, is_browsing == self.is_browsing, width) {
                self.is_browsing = is_browsing;
                self.forget();
            }
        });
        if self.is_browsing {
            self.files.show(form)
        } else {
            self.show_library(form).map(|task| form.send(task)).is_some()
        }
    }

    fn show_library(&mut self, form: &mut Form) -> Option<Task> {
        let (ui, library) = (form.ui, &form.document.library);
        if std::mem::take(&mut self.is_fresh) {
            form.send(Change::Refresh);
            self.showings += 1;
            ui.set_keyboard_focus_here();
        }
        ui.set_next_item_width(-1.0);
        ui.input_text(format!("##search {}", self.showings), &mut self.search)
            .hint("Search names, tags and notes, or type a path")
            .build();
        form.name("Search");
        let is_entered = ui.is_item_deactivated() && ui.is_key_pressed(imgui::Key::Enter);
        let found = library.search(&self.search);
        let typed = Path::new(self.search.trim());
        let mut chosen = match found.first() {
            _ if !is_entered || self.search.trim().is_empty() => None,
            _ if typed.exists() => Some(Task::Open(typed.into())),
            first => first.map(|first| opening(first)),
        };
        // It keeps the keyboard, so that typing on never fires the keys.
        if is_entered && chosen.is_none() {
            ui.set_keyboard_focus_here_with_offset(imgui::FocusedWidget::Previous);
        }
        ui.child_window("models").build(|| {
            let tiles = found.iter().enumerate();
            form.grid(form.tile_columns(), tiles, |form, (index, entry), width| {
                let (_id, _group) = (ui.push_id_usize(index), ui.begin_group());
                if self.show_tile(form, entry, width) {
                    chosen = Some(opening(entry));
                }
            });
            if found.is_empty() && library.listing.is_none() {
                form.remark("No model has those words, and there is no such file.");
            }
            show_folders(form);
        });
        self.show_card(form);
        chosen
    }

    /// Returns whether the model is to be opened.
    fn show_tile(&mut self, form: &mut Form, entry: &Entry, width: f32) -> bool {
        let (ui, name) = (form.ui, printable(&entry.name));
        let is_open = matches!(&entry.source, Source::File(path) if form.document.is_showing(path));
        let is_clicked = form.tile(Subject::Model(entry.source.clone()), &name, is_open, width);
        let Source::File(path) = &entry.source else {
            form.tooltip("Built in", &printable(&entry.notes.join(", ")));
            return is_clicked;
        };
        if !ui.is_item_visible() {
            return false;
        }
        let missing = if entry.is_missing { " is no longer there" } else { "" };
        let words = [&entry.tags].into_iter().chain(entry.notes.iter().take(8)).filter(|text| !text.is_empty());
        form.tooltip(
            &printable(&format!("{}{missing}", path.display())),
            &printable(&words.cloned().collect::<Vec<_>>().join(", ")),
        );
        // Three dots in the corner, which open its card.
        let ([right, top], radius) = ([ui.item_rect_max()[0], ui.item_rect_min()[1]], form.theme.px(10.0));
        let middle = [right - 1.4 * radius, top + 1.4 * radius];
        let list = ui.get_window_draw_list();
        list.add_circle(middle, radius, theme::faded(theme::PANEL, 0.75)).filled(true).build();
        for step in [-0.5, 0.0, 0.5] {
            list.add_circle([middle[0] + step * radius, middle[1]], 0.16 * radius, theme::TEXT).filled(true).build();
        }
        form.name_place(&format!("Card of {name}"), middle);
        let is_on_the_dots = (0..2).all(|axis| (ui.io().mouse_pos[axis] - middle[axis]).abs() < 1.4 * radius);
        if is_clicked && is_on_the_dots || ui.is_item_clicked_with_button(imgui::MouseButton::Right) {
            self.card = Some(path.clone());
        }
        is_clicked && !is_on_the_dots
    }

    fn show_card(&mut self, form: &mut Form) {
        let (ui, Some(path)) = (form.ui, self.card.clone()) else { return };
        let source = Source::File(path.clone());
        let entry = form.document.library.entries.iter().find(|entry| entry.source == source);
        // The click that chose it opens it.
        if !form.popups.was_open {
            ui.open_popup("card");
        }
        let (Some(_open), Some(entry)) = (ui.begin_popup("card"), entry) else { return self.card = None };
        form.note_popup();
        let (width, mut tags) = (form.theme.px(240.0), entry.tags.clone());
        ui.text(form.shortened(&printable(&entry.name), width));
        if ui.is_window_appearing() {
            ui.set_keyboard_focus_here();
        }
        ui.set_next_item_width(width);
        if ui.input_text("##tags", &mut tags).hint("Tags").build() {
            form.send(Change::Tag(path.clone(), tags));
        }
        form.name("Tags");
        let is_entered = ui.is_item_deactivated() && ui.is_key_pressed(imgui::Key::Enter);
        let is_removed = form.chip("Remove from the library", false, width);
        form.tooltip("The file stays where it is, and its notes come back if you open it again.", "");
        if is_removed {
            form.send(Change::Remove(path));
        }
        if is_removed || is_entered {
            ui.close_current_popup();
        }
    }
}

fn opening(entry: &Entry) -> Task {
    match &entry.source {
        Source::File(path) => Task::Open(path.clone()),
        Source::Bundled(name) => Task::OpenBundled(name),
    }
}

fn show_folders(form: &mut Form) {
    let ui = form.ui;
    form.heading("Folders");
    for (index, folder) in form.document.library.folders().iter().enumerate() {
        let (_id, path) = (ui.push_id_usize(index), printable(&folder.display().to_string()));
        ui.align_text_to_frame_padding();
        let name = folder.file_name().map_or(path.clone(), |name| printable(&name.to_string_lossy()));
        ui.text(form.shortened(&name, ui.content_region_avail()[0] - 1.3 * ui.frame_height()));
        form.tooltip(&path, "");
        if form.remove_button() {
            form.send(Change::RemoveFolder(folder.clone()));
        }
    }
    form.remark(if form.takes_drops {
        "Add a folder under Files, or drop one on the window."
    } else {
        "Add a folder under Files."
    });
}
