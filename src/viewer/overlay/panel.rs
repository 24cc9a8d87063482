//! The panel's frame: its title, its tabs, the page under them and the footer.

use imgui::{Condition, StyleColor, StyleVar, WindowFlags};

use super::form::Form;
use super::theme::{self, Theme};
use super::{Status, fur_page, help_page, model_page, style_page, surface_page, view_page};
use crate::gpu::Size;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Style,
    Fur,
    Surface,
    View,
    Model,
    Help,
}

const TABS: [Page; 5] = [Page::Style, Page::Fur, Page::Surface, Page::View, Page::Model];

#[derive(Default)]
pub struct Panel {
    pub page: Page,
    pub previous_page: Page,
}

impl Panel {
    pub fn turn_to(&mut self, page: Page) {
        if page != self.page {
            self.previous_page = std::mem::replace(&mut self.page, page);
        }
    }

    /// 0 in a window too small to share.
    pub fn width(&self, theme: &Theme, window: Size) -> u32 {
        let [width, height] = window.to_f32();
        if width < theme.px(420.0) || height < theme.px(160.0) {
            return 0;
        }
        (width * 0.38).clamp(theme.px(280.0), theme.px(330.0)) as u32
    }

    pub fn show(&mut self, form: &mut Form, left: u32, status: Status) {
        let ui = form.ui;
        let [width, height] = ui.io().display_size;
        let flags = WindowFlags::NO_DECORATION | WindowFlags::NO_MOVE | WindowFlags::NO_SCROLL_WITH_MOUSE;
        let window = ui.window("panel").flags(flags).position([left as f32, 0.0], Condition::Always);
        window.size([width - left as f32, height], Condition::Always).build(|| {
            self.title(form);
            self.tabs(form);
            // The page spans the panel, so that its scroll bar sits in the margin.
            ui.set_cursor_pos([0.0, ui.cursor_pos()[1]]);
            let page = ui.child_window(format!("{:?}", self.page)).always_use_window_padding(true);
            page.size([width - left as f32, -form.theme.px(26.0)]).build(|| match self.page {
                Page::Style => style_page::show(form),
                Page::Fur => fur_page::show(form),
                Page::Surface => surface_page::show(form),
                Page::View => view_page::show(form),
                Page::Model => model_page::show(form, status),
                Page::Help => help_page::show(form),
            });
            footer(form, status);
        });
    }

    fn title(&mut self, form: &mut Form) {
        let ui = form.ui;
        let font = ui.push_font(form.theme.title);
        ui.text("Mesh");
        ui.same_line_with_spacing(0.0, 0.0);
        ui.text_colored(theme::ACCENT, "ink");
        font.pop();
        let width = form.theme.px(56.0);
        ui.same_line_with_pos(ui.content_region_max()[0] - width);
        if form.chip("Help", self.page == Page::Help, width) {
            self.turn_to(if self.page == Page::Help { self.previous_page } else { Page::Help });
        }
        form.tooltip("Every key and gesture.", "H");
    }

    fn tabs(&mut self, form: &mut Form) {
        let ui = form.ui;
        let names = TABS.map(|page| format!("{page:?}"));
        let spare = ui.content_region_avail()[0] - names.iter().map(|name| ui.calc_text_size(name)[0]).sum::<f32>();
        let _flat = ui.push_style_color(StyleColor::Button, theme::CLEAR);
        let _tight = ui.push_style_var(StyleVar::FramePadding([0.0, form.theme.px(6.0)]));
        for (index, (page, name)) in TABS.into_iter().zip(&names).enumerate() {
            if index > 0 {
                ui.same_line_with_spacing(0.0, 0.0);
            }
            let is_open = page == self.page;
            let _text = ui.push_style_color(StyleColor::Text, if is_open { theme::TEXT } else { theme::QUIET });
            if ui.button_with_size(name, [(ui.calc_text_size(name)[0] + spare / TABS.len() as f32).floor(), 0.0]) {
                self.turn_to(page);
            }
            let ([left, _], [right, bottom]) = (ui.item_rect_min(), ui.item_rect_max());
            let colour = if is_open { theme::ACCENT } else { theme::FIELD };
            ui.get_window_draw_list()
                .add_rect([left, bottom - form.theme.px(2.0)], [right, bottom], colour)
                .filled(true)
                .build();
        }
    }
}

fn footer(form: &Form, status: Status) {
    let ui = form.ui;
    ui.separator();
    let _font = ui.push_font(form.theme.small);
    ui.text_disabled(format!("{} triangles", model_page::with_commas(form.scene.model.facts.triangles)));
    let time = format!("{:.1} ms a frame", status.frame_time.as_secs_f32() * 1000.0);
    ui.same_line_with_pos(ui.content_region_max()[0] - ui.calc_text_size(&time)[0]);
    ui.text_disabled(time);
}
