//! A file browser, for models and looks.

use std::path::{Path, PathBuf};

use imgui::StyleColor;

use crate::formats::table::ModelFormat;
use crate::formats::unread::UnreadFormat;
use crate::printable::printable;
use crate::viewer::command::Task;
use crate::viewer::document::Document;
use crate::viewer::document::is_look;
use crate::viewer::document::library::Change;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

pub struct FilesPage {
    folder: PathBuf,
    typed: String,
    /// What was entered is not there.
    is_mistyped: bool,
    /// Folders first. `None` until the folder has been read.
    entries: Option<Result<Vec<Entry>, String>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    sort_name: String,
    path: PathBuf,
}

impl Entry {
    fn unread(&self) -> Option<&'static UnreadFormat> {
        UnreadFormat::by_extension(&self.sort_name).filter(|_| self.is_file)
    }

    fn colour(&self) -> theme::Rgba {
        match self.is_file {
            false => theme::ACCENT,
            true if self.unread().is_some() => theme::GREYED,
            true if is_look(&self.path) => theme::QUIET,
            true => theme::TEXT,
        }
    }
}

impl FilesPage {
    pub fn new(document: &Document) -> Self {
        let beside_model =
            document.model_path.as_ref().and_then(|path| std::path::absolute(path).ok()?.parent().map(Into::into));
        Self::at(beside_model.or_else(|| std::env::current_dir().ok()).unwrap_or_default())
    }

    fn at(folder: PathBuf) -> Self {
        Self { typed: folder.display().to_string(), folder, is_mistyped: false, entries: None }
    }

    /// So that the folder is read again when the page is next shown.
    pub fn forget(&mut self) {
        self.entries = None;
    }

    /// Returns true once something has been chosen.
    pub fn show(&mut self, form: &mut Form) -> bool {
        let (ui, mut chosen) = (form.ui, None);
        let mut picked =
            form.chip("Up", false, form.theme.px(40.0)).then(|| self.folder.parent().map(PathBuf::from)).flatten();
        ui.same_line();
        // So that typing never fires the keys.
        if self.entries.is_none() {
            ui.set_keyboard_focus_here();
        }
        ui.set_next_item_width(-1.0);
        let id = format!("##path {}", self.folder.display());
        self.is_mistyped &= !ui.input_text(id, &mut self.typed).auto_select_all(true).build();
        if ui.is_item_deactivated() && ui.is_key_pressed(imgui::Key::Enter) {
            picked = Some(self.folder.join(self.typed.trim()));
        }
        form.name("Path");
        if self.is_mistyped {
            form.remark_in(theme::TROUBLE, "There is no such file or folder.");
        } else if form.document.library.folders().contains(&self.folder) {
            form.remark("This folder is in the library.");
        } else {
            form.command_chip("Add this folder to the library", false, -1.0, Change::AddFolder(self.folder.clone()));
        }
        let _ground = ui.push_style_color(StyleColor::ChildBg, theme::WELL);
        let height = ui.content_region_avail()[1].max(form.theme.px(140.0));
        ui.child_window(self.folder.to_string_lossy()).size([0.0, height]).always_use_window_padding(true).build(
            || match self.entries.get_or_insert_with(|| list(&self.folder)) {
                Ok(entries) if entries.is_empty() => form.remark("No models here."),
                Ok(entries) => {
                    for index in
                        imgui::ListClipper::new(entries.len() as i32).begin(ui).iter().map(|index| index as usize)
                    {
                        let entry = &entries[index];
                        let suffix = if entry.is_file { "" } else { "/" };
                        if row(form, index, &entry.path, entry.colour(), suffix) {
                            picked = Some(entry.path.clone());
                        }
                        if let Some(format) = entry.unread() {
                            form.tooltip(&format!("Cannot be opened: {format}"), "");
                        }
                    }
                }
                Err(message) => form.remark_in(theme::TROUBLE, message),
            },
        );
        match picked {
            Some(path) if path.is_dir() => *self = Self::at(path),
            Some(path) if !path.exists() => {
                self.is_mistyped = true;
                self.forget();
            }
            Some(path) => chosen = Some(Task::Open(path)),
            None => {}
        }
        chosen.map(|task| form.send(task)).is_some()
    }
}

/// The name is drawn apart from the widget, whose label would be cut at a `##`.
fn row(form: &Form, index: usize, path: &Path, colour: theme::Rgba, suffix: &str) -> bool {
    let (ui, place) = (form.ui, form.ui.cursor_screen_pos());
    let clicked = ui.selectable(format!("##{index}"));
    let name = printable(&path.file_name().unwrap_or_default().to_string_lossy()) + suffix;
    form.name(&name);
    ui.get_window_draw_list().add_text(place, colour, name);
    clicked
}

fn list(folder: &Path) -> Result<Vec<Entry>, String> {
    let paths = std::fs::read_dir(folder).map_err(|error| error.to_string())?.flatten().map(|entry| entry.path());
    let entry = |path: PathBuf| Entry {
        is_file: !path.is_dir(),
        sort_name: path.file_name().unwrap_or_default().to_string_lossy().to_lowercase(),
        path,
    };
    let is_wanted = |entry: &Entry| {
        let is_model = ModelFormat::by_extension(&entry.sort_name).is_some() || entry.unread().is_some();
        !entry.sort_name.starts_with('.') && (!entry.is_file || is_model || is_look(&entry.path))
    };
    let mut entries: Vec<Entry> = paths.map(entry).filter(is_wanted).collect();
    entries.sort();
    Ok(entries)
}
