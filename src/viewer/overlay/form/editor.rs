//! A text editor with colours, line numbers, indentation and undo.
//!
//! imgui's own field does the editing with invisible text, and is as large as that text, so that it never scrolls
//! itself. The coloured text, the numbers and the cursor are drawn under it.

use imgui::{InputTextCallbackHandler, InputTextMultilineCallback, Key, StyleColor, StyleVar, TextCallbackData, Ui};

use super::Form;
use super::syntax::{Role, colour_line};
use super::text_history::{Snapshot, TextHistory};
use crate::viewer::overlay::theme::{self, Rgba};

const INDENT: &str = "    ";

/// They reach imgui as keys that it has no use for, and so keep their place among what is typed.
#[derive(Clone, Copy)]
pub enum EditorKey {
    Save,
    Run,
    Undo,
    Redo,
}

impl EditorKey {
    pub fn stand_in(self) -> Key {
        [Key::Pause, Key::ScrollLock, Key::PrintScreen, Key::Menu][self as usize]
    }

    pub fn is_pressed(self, ui: &Ui) -> bool {
        ui.is_key_pressed_no_repeat(self.stand_in())
    }
}

/// For one text.
#[derive(Default)]
pub struct Editor {
    /// In bytes, while the field has the focus.
    cursor: Option<usize>,
    history: TextHistory,
}

/// Runs in each frame in which the field has the focus, after imgui's own editing.
struct Hook<'a> {
    editor: &'a mut Editor,
    ui: &'a Ui,
    before: Snapshot,
}

impl InputTextCallbackHandler for Hook<'_> {
    fn on_always(&mut self, mut field: TextCallbackData) {
        if field.str() != self.before.text {
            if self.ui.is_key_pressed(Key::Enter) || self.ui.is_key_pressed(Key::KeypadEnter) {
                indent(&mut field);
            } else if field.str().len() > self.before.text.len() {
                outdent(&mut field);
            }
            self.editor.history.note_edit(&self.before, field.str(), field.cursor_pos());
        }
        let now = || Snapshot { text: field.str().into(), cursor: field.cursor_pos() };
        let history = &mut self.editor.history;
        let undone = EditorKey::Undo.is_pressed(self.ui).then(|| history.undo(now())).flatten();
        if let Some(Snapshot { text, cursor }) =
            undone.or_else(|| EditorKey::Redo.is_pressed(self.ui).then(|| history.redo(now()))?)
        {
            field.clear();
            field.push_str(&text);
            field.set_cursor_pos(cursor.min(text.len()));
            field.clear_selection();
        }
        self.editor.cursor = Some(field.cursor_pos());
    }
}

/// A new line starts where the one before did, and further in after a brace.
fn indent(field: &mut TextCallbackData) {
    let cursor = field.cursor_pos();
    let Some(line) = field.str()[..cursor].strip_suffix('\n').and_then(|text| text.rsplit('\n').next()) else { return };
    let more = if line.trim_end().ends_with('{') { INDENT } else { "" };
    let spaces = format!("{}{more}", &line[..line.len() - line.trim_start().len()]);
    field.insert_chars(cursor, &spaces);
}

/// A closing brace that begins its line steps back out.
fn outdent(field: &mut TextCallbackData) {
    let cursor = field.cursor_pos();
    let line = field.str()[..cursor].rsplit('\n').next().unwrap_or_default();
    if line.trim_start() == "}" && line.starts_with(INDENT) {
        field.remove_chars(cursor - line.len(), INDENT.len());
    }
}

fn colour_of(role: Role) -> Rgba {
    match role {
        Role::Plain => theme::TEXT,
        Role::Comment => theme::solid(0x8b8798),
        Role::Directive => theme::solid(0xd79be8),
        Role::Keyword => theme::ACCENT,
        Role::Type => theme::solid(0x7cc7e8),
        Role::Number => theme::solid(0xb5d98a),
        Role::Call => theme::solid(0xf0d98c),
    }
}

impl Editor {
    /// `faulty_lines` are counted from 1.
    pub fn show(&mut self, form: &Form, name: &str, text: &mut String, height: f32, faulty_lines: &[usize]) {
        let ui = form.ui;
        let _font = ui.push_font(form.theme.code);
        let _ground = ui.push_style_color(StyleColor::ChildBg, theme::WELL);
        ui.child_window(name).size([0.0, height]).horizontal_scrollbar(true).build(|| {
            let [advance, line_height] = ui.calc_text_size("0");
            let columns = |line: &str| line.chars().map(|c| if c == '\t' { 4.0 } else { 1.0 }).sum::<f32>();
            let line_count = text.split('\n').count();
            let gutter = (line_count.max(10).ilog10() + 3) as f32 * advance;
            let [left, top] = ui.cursor_screen_pos();
            let room = ui.content_region_avail();
            let widest = text.lines().map(columns).fold(0.0, f32::max);
            // The slack keeps a line that is being typed from making the field scroll.
            let size = [
                ((widest + 30.0) * advance).max(room[0] - gutter),
                ((line_count + 3) as f32 * line_height).max(room[1]),
            ];

            let last_cursor = self.cursor.take();
            ui.set_cursor_screen_pos([left + gutter, top]);
            let invisible = [StyleColor::Text, StyleColor::FrameBg].map(|role| ui.push_style_color(role, theme::CLEAR));
            let tight = ui.push_style_var(StyleVar::FramePadding([0.0; 2]));
            let before = Snapshot { text: text.clone(), cursor: last_cursor.unwrap_or(0) };
            let field = ui.input_text_multiline("##text", text, size).allow_tab_input(true).no_horizontal_scroll(true);
            field
                .no_undo_redo(true)
                .callback(InputTextMultilineCallback::ALWAYS, Hook { editor: self, ui, before })
                .build();
            form.name_place("Editor", [left + ui.scroll_x() + room[0] / 2.0, top + ui.scroll_y() + room[1] / 2.0]);
            drop((tight, invisible));

            let list = ui.get_window_draw_list();
            let first = (ui.scroll_y() / line_height) as usize;
            let mut in_comment = false;
            for (index, line) in text.split('\n').enumerate().take(first + (height / line_height) as usize + 2) {
                let (mut x, y) = (left + gutter, top + index as f32 * line_height);
                if faulty_lines.contains(&(index + 1)) {
                    list.add_rect([left, y], [x + size[0], y + line_height], theme::faded(theme::TROUBLE, 0.22))
                        .filled(true)
                        .build();
                }
                colour_line(line, &mut in_comment, |run, role| {
                    if index >= first {
                        list.add_text([x, y], colour_of(role), run);
                    }
                    x += columns(run) * advance;
                });
                // Over the text, so that it stays in view when that scrolls sideways.
                let (number, margin) = ((index + 1).to_string(), left + ui.scroll_x());
                list.add_rect([margin, y], [margin + gutter - advance / 2.0, y + line_height], theme::WELL)
                    .filled(true)
                    .build();
                list.add_text(
                    [margin + gutter - (number.len() + 1) as f32 * advance, y],
                    theme::faded(theme::QUIET, 0.6),
                    number,
                );
            }

            let Some(before) = self.cursor.and_then(|cursor| text.get(..cursor)) else { return };
            let x = gutter + columns(before.rsplit('\n').next().unwrap_or_default()) * advance;
            let y = before.matches('\n').count() as f32 * line_height;
            list.add_line([left + x, top + y], [left + x, top + y + line_height], theme::ACCENT)
                .thickness(form.theme.px(1.5))
                .build();
            if self.cursor != last_cursor {
                ui.set_scroll_x(ui.scroll_x().min(x - gutter).max(x + 3.0 * advance - room[0]));
                ui.set_scroll_y(ui.scroll_y().min(y).max(y + line_height - room[1]));
            }
        });
    }
}
