//! Small pieces that the pages are made of.

use imgui::{ItemHoveredFlags, StyleColor};

use super::Form;
use crate::viewer::overlay::theme;

impl Form<'_> {
    pub fn heading(&self, text: &str) {
        if self.ui.cursor_pos()[1] > self.theme.px(16.0) {
            self.ui.dummy([0.0, self.theme.px(5.0)]);
        }
        let _font = self.ui.push_font(self.theme.heading);
        self.ui.text_disabled(text.to_uppercase());
    }

    /// A title that hides what is under it until it is clicked. Returns whether that shows.
    pub fn fold(&self, title: &str) -> bool {
        let (ui, [left, top]) = (self.ui, self.ui.cursor_screen_pos());
        let hidden = [StyleColor::Header, StyleColor::HeaderHovered, StyleColor::HeaderActive, StyleColor::Text];
        let hidden = hidden.map(|role| ui.push_style_color(role, theme::CLEAR));
        let is_open = ui.collapsing_header(title, imgui::TreeNodeFlags::empty());
        drop(hidden);
        self.name(title);
        let (list, height, arm) = (ui.get_window_draw_list(), ui.frame_height(), self.theme.px(4.0));
        let (right, colour) = (
            left + ui.content_region_avail()[0],
            if is_open || ui.is_item_hovered() { theme::TEXT } else { theme::QUIET },
        );
        list.add_line([left, top - 2.0], [right, top - 2.0], theme::FIELD).build();
        list.add_text([left, top + self.theme.px(3.0)], colour, title.split("##").next().unwrap_or(title));
        let (x, y, dip) = (right - 2.0 * arm, top + height / 2.0, if is_open { -arm / 2.0 } else { arm / 2.0 });
        list.add_polyline(vec![[x - arm, y - dip], [x, y + dip], [x + arm, y - dip]], colour)
            .thickness(1.5 * self.theme.scale)
            .build();
        is_open
    }

    /// Small, quiet, wrapped text.
    pub fn remark(&self, text: &str) {
        self.remark_in(theme::QUIET, text);
    }

    pub fn remark_in(&self, colour: theme::Rgba, text: &str) {
        let _font = self.ui.push_font(self.theme.small);
        let _wrap = self.ui.push_text_wrap_pos();
        self.ui.text_colored(colour, text);
        self.name_text(text);
    }

    /// A name on the left and wrapped text on the right.
    pub fn fact(&self, name: &str, name_colour: theme::Rgba, text: &str) {
        let ui = self.ui;
        ui.text_colored(name_colour, name);
        ui.same_line_with_pos(self.theme.px(118.0));
        let _wrap = ui.push_text_wrap_pos();
        ui.text(text);
    }

    /// A button that is lit while its choice holds.
    pub fn chip(&self, label: &str, is_lit: bool, width: f32) -> bool {
        use StyleColor::{Button, ButtonActive, ButtonHovered, Text};
        let lit = [
            (Button, theme::ACCENT),
            (ButtonHovered, theme::ACCENT),
            (ButtonActive, theme::ACCENT),
            (Text, theme::ON_ACCENT),
        ];
        let _colours = is_lit.then(|| lit.map(|(role, colour)| self.ui.push_style_color(role, colour)));
        let _padding = self.ui.push_style_var(imgui::StyleVar::FramePadding([0.0, self.theme.px(4.0)]));
        let is_clicked = self.ui.button_with_size(label, [width, 0.0]);
        self.name(label);
        is_clicked
    }

    /// Calls `cell` for each item with the width it should take.
    pub fn grid<T>(
        &mut self,
        columns: usize,
        items: impl IntoIterator<Item = T>,
        mut cell: impl FnMut(&mut Self, T, f32),
    ) {
        let gaps = self.ui.clone_style().item_spacing[0] * (columns - 1) as f32;
        let width = ((self.ui.content_region_avail()[0] - gaps) / columns as f32).floor();
        for (index, item) in items.into_iter().enumerate() {
            if index % columns != 0 {
                self.ui.same_line();
            }
            cell(self, item, width);
        }
    }

    /// As [`Self::grid`], but with as many to a row as their labels allow, and each row filled.
    pub fn flow<T>(&mut self, mut items: &[T], label: impl Fn(&T) -> &str, mut cell: impl FnMut(&mut Self, &T, f32)) {
        let (ui, padding) = (self.ui, self.theme.px(12.0));
        let gap = ui.clone_style().item_spacing[0];
        let room = ui.content_region_avail()[0] + gap;
        let least = |item: &T| ui.calc_text_size(label(item))[0] + padding + gap;
        while !items.is_empty() {
            let count =
                (2..=items.len()).take_while(|&count| items[..count].iter().map(least).sum::<f32>() <= room).count()
                    + 1;
            let row = items.split_off(..count).unwrap_or_default();
            let spare = ((room - row.iter().map(least).sum::<f32>()) / count as f32).min(2.0 * padding);
            for (index, item) in row.iter().enumerate() {
                if index > 0 {
                    ui.same_line();
                }
                cell(self, item, (least(item) - gap + spare).floor());
            }
        }
    }

    /// A row of a list, whose text may be anything. Returns whether it was clicked.
    pub fn list_row(&self, text: &str, colour: theme::Rgba, is_chosen: bool) -> bool {
        let (ui, left) = (self.ui, self.ui.cursor_pos()[0]);
        let _ground = ui.push_style_color(StyleColor::Header, theme::BAR);
        let is_clicked = ui.selectable_config("##row").selected(is_chosen).build();
        self.name(text);
        ui.same_line_with_pos(left + self.theme.px(2.0));
        ui.text_colored(colour, text);
        is_clicked
    }

    /// A small button with a cross, at the end of a row. Returns whether it was clicked.
    pub fn remove_button(&self) -> bool {
        self.ui.same_line_with_pos(self.ui.content_region_max()[0] - self.ui.frame_height());
        let is_clicked = self.chip("×", false, self.ui.frame_height());
        self.tooltip("Remove", "");
        is_clicked
    }

    /// For the last item.
    pub fn tooltip(&self, text: &str, small_print: &str) {
        let ui = self.ui;
        if ui.is_item_hovered_with_flags(ItemHoveredFlags::ALLOW_WHEN_DISABLED) && !ui.is_any_item_active() {
            self.name_tooltip(text);
            ui.tooltip(|| {
                let _wrap = ui.push_text_wrap_pos_with_pos(self.theme.px(270.0));
                ui.text(text);
                if !small_print.is_empty() {
                    let _font = ui.push_font(self.theme.small);
                    ui.text_disabled(small_print);
                }
            });
        }
    }

    /// An on-off switch. Returns whether it was clicked.
    pub fn switch(&self, is_on: bool) -> bool {
        let (ui, height) = (self.ui, self.ui.frame_height());
        let clicked = ui.invisible_button("switch", [1.5 * height, height]);
        let ([left, top], [right, _]) = (ui.item_rect_min(), ui.item_rect_max());
        let (middle, radius) = (top + height / 2.0, 0.38 * height);
        let (track, knob, x) = if is_on {
            (theme::ACCENT, theme::ON_ACCENT, right - radius)
        } else {
            (theme::HOVER, theme::QUIET, left + radius)
        };
        // imgui dims only what it draws itself.
        let (list, track) = (ui.get_window_draw_list(), theme::faded(track, ui.clone_style().alpha.powi(2)));
        list.add_rect([left, middle - radius], [right, middle + radius], track).rounding(radius).filled(true).build();
        list.add_circle([x, middle], 0.68 * radius, knob).filled(true).build();
        clicked
    }

    /// The ground of a slider that comes next, shaded from its left edge up to `share` of its width.
    pub fn bar(&self, share: f32) {
        let [left, top] = self.ui.cursor_screen_pos();
        let [right, bottom] = [left + self.ui.calc_item_width(), top + self.ui.frame_height()];
        let list = self.ui.get_window_draw_list();
        let fill = |colour| {
            list.add_rect([left, top], [right, bottom], colour).rounding(self.theme.px(5.0)).filled(true).build()
        };
        fill(theme::FIELD);
        list.with_clip_rect_intersect([left, top], [left + share * (right - left), bottom], || fill(theme::BAR));
    }

    /// A circling arrow. Returns whether it was clicked.
    pub fn reset_button(&self) -> bool {
        let (ui, height) = (self.ui, self.ui.frame_height());
        let clicked = ui.invisible_button("reset", [0.75 * height, height]);
        let [left, top] = ui.item_rect_min();
        let at = |degrees: f32, radius: f32| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            [left + height * (0.42 + radius * cos), top + height * (0.5 - radius * sin)]
        };
        let colour = if ui.is_item_hovered() { theme::TEXT } else { theme::ACCENT };
        let list = ui.get_window_draw_list();
        let arc: Vec<_> = (0..=14).map(|step| at(-150.0 + 19.0 * step as f32, 0.22)).collect();
        list.add_polyline(arc, colour).thickness(1.5 * self.theme.scale).build();
        list.add_triangle(at(112.0, 0.36), at(112.0, 0.08), at(165.0, 0.27), colour).filled(true).build();
        clicked
    }
}
