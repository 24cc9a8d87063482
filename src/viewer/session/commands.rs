//! Carries out what the keys, the mouse and the overlay ask for.

use std::time::Instant;

use super::Session;
use super::exporting::Exporting;
use crate::export::{Content, Export, Film, OutputFormat, PendingFile};
use crate::gpu::Size;
use crate::scene::{Action, Navigation};
use crate::viewer::command::{Command, ScreenChange, Task};

impl Session<'_> {
    pub(super) fn carry_out(&mut self, command: Command) {
        let (document, aspect) = (&mut *self.document, self.area.size.aspect());
        let lingers = matches!(command, Command::Act(Action::Navigate(Navigation::Zoom { .. } | Navigation::Widen(_))));
        if matches!(command, Command::Act(_) | Command::Document(_) | Command::UseLook(_)) {
            self.warned_of = None;
            document.history.begin(&document.scene, lingers || self.screen.cursor_is_locked);
        }
        match command {
            Command::Act(action) => {
                if !document.scene.is_moving() && !self.input.is_holding_keys() {
                    // Whatever this sets going starts now, and not at the last frame.
                    self.last_step = Instant::now();
                }
                match document.scene.apply(&action, aspect) {
                    Ok(note) => note.into_iter().for_each(|note| document.messages.inform(note)),
                    Err(refusal) => document.messages.complain(&refusal),
                }
                // A slider's many steps can wait for a pause.
                if matches!(action, Action::Edit(_)) {
                    document.keep_notes();
                }
            }
            Command::DoubleClick(at) if !document.pointing.tool.makes_marks() => {
                document.pointing.part = None;
                self.overlay.take_back_click();
                self.carry_out(Navigation::Pivot(at).into());
            }
            Command::Click(at) | Command::DoubleClick(at) => {
                let action = document.click(at, aspect);
                self.overlay.follow_click(&document.pointing, action.as_ref());
                action.into_iter().for_each(|action| self.carry_out(action.into()));
            }
            Command::Undo | Command::Redo => {
                let (history, scene) = (&mut document.history, &mut document.scene);
                let note =
                    if command == Command::Undo { history.undo(scene, aspect) } else { history.redo(scene, aspect) };
                document.messages.inform(note);
                document.keep_notes();
            }
            Command::SaveLook | Command::NameLook => match document.look_path.clone() {
                Some(path) if command == Command::SaveLook => document.carry_out(Task::SaveLookAs(path)),
                path => self.overlay.ask_for_a_name(path.unwrap_or_else(|| document.file_name("toml"))),
            },
            Command::Document(task) => document.carry_out(task),
            Command::Screen(change) => document.messages.inform(self.screen.apply(self.window.window(), &change)),
            Command::UseLook(built_in) => {
                let look = built_in.read();
                if let Some([width, height]) = look.start.window {
                    self.screen.apply(self.window.window(), &ScreenChange::Resize(Size::new(width, height)));
                }
                if look.start.workbench {
                    self.overlay.show_workbench();
                }
                document.use_look(look, &format!("Look: {}", built_in.name));
            }
            Command::ToggleOverlay => document.messages.inform(self.overlay.toggle()),
            Command::ToggleHelp => document.messages.inform(self.overlay.toggle_help()),
            Command::ShowOpenPage => self.overlay.show_open_page(),
            Command::ShowExportPage => self.overlay.show_export_page(),
            Command::SavePicture => self.save_picture(),
            Command::Export { export, name } => {
                let mut scene = document.scene.clone();
                let turns = |film: &Film| film.spin || scene.clip().is_none();
                if matches!(&export.content, Content::Animation(film) if turns(film))
                    || matches!(export.content, Content::Sprites(_))
                {
                    // A turn is framed afresh, and never crops.
                    scene.settings.camera.zoom = scene.settings.camera.zoom.min(1.0);
                }
                if scene.clip().is_some() && matches!(export.content, Content::Animation(_) | Content::Sprites(_)) {
                    // From the clip's start, wherever the timeline is.
                    scene.settings.common.general.time = 0.0;
                }
                self.exporting = Some(Exporting::start(export, name, scene, &self.renderer));
            }
            Command::CancelExport => {
                self.exporting.iter_mut().for_each(Exporting::cancel);
                document.messages.inform("Export cancelled");
            }
            Command::Complain(message) => document.messages.complain(&message),
            Command::Escape if self.screen.cursor_is_locked => self.screen.lock_cursor(self.window.window(), false),
            Command::Escape if self.overlay.close_dialog() => {}
            Command::Escape if document.permissions.questions.pop().is_some() => {}
            Command::Escape if document.pointing.let_go() => {}
            Command::Escape if document.scene.is_in_flight() || document.scene.settings.camera.fly => {
                self.carry_out(Navigation::ToggleFly.into())
            }
            Command::Escape if self.exporting.is_some() => self.carry_out(Command::CancelExport),
            Command::Escape => self.quit(),
        }
        if self.screen.cursor_is_locked && !self.document.scene.settings.camera.fly {
            self.screen.lock_cursor(self.window.window(), false);
        }
        self.request_redraw();
    }

    fn save_picture(&mut self) {
        let export = Export { format: OutputFormat::Png, size: self.area.size, content: Content::Still };
        if !self.document.scene.is_prepared() && self.exporting.is_none() {
            // Waiting for the analysis here would freeze the window.
            return self.carry_out(Command::Export { export, name: self.document.file_name("png") });
        }
        let save = |file| export.save(&self.renderer, &self.document.scene, file, &Default::default());
        let saved = PendingFile::new_near(&self.document.file_name("png")).and_then(save);
        self.document.report_saved(saved);
    }

    /// Ends the step that undo takes back, once nothing is held or being typed.
    pub(super) fn end_gesture(&mut self) {
        let is_under_way = self.input.drag().is_some() || self.input.is_holding_keys() || self.overlay.is_in_use();
        if !is_under_way && self.document.history.rest(&self.document.scene) {
            self.document.keep_notes();
        }
    }

    /// The first try is refused if it would lose something.
    pub(super) fn quit(&mut self) {
        let risk = self.document.risk_of_quitting();
        self.has_quit = risk.is_none() || self.warned_of == risk;
        self.warned_of = risk;
        risk.iter().for_each(|risk| self.document.messages.complain(risk));
        self.request_redraw();
    }
}
