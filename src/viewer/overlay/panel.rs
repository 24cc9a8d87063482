//! The panel's frame: its title, its tabs, the page under them and the footer.

use imgui::{Condition, StyleColor, StyleVar, WindowFlags};

use super::badges;
use super::form::Form;
use super::pages::export::ExportPage;
use super::pages::model::{ModelPage, Topic};
use super::pages::motion::MotionPage;
use super::pages::open::OpenPage;
use super::pages::shader::ShaderPage;
use super::pages::style::StylePage;
use super::pages::{fur, help, licences, model, view};
use super::status::Status;
use super::theme::{self, Theme};
use crate::gpu::Size;
use crate::scene::Action;
use crate::viewer::command::Command;
use crate::viewer::document::Document;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    Style,
    Fur,
    View,
    Model,
    Motion,
    Shader,
    Open,
    Export,
    Help,
    Licences,
}

/// The other pages are dialogs, which Esc leaves.
const TABS: [Page; 6] = [Page::Style, Page::Fur, Page::Motion, Page::View, Page::Model, Page::Shader];

const FOOTER_HEIGHT: f32 = 33.0;

pub struct Panel {
    pub page: Page,
    pub last_tab: Page,
    open_page: OpenPage,
    pub export_page: ExportPage,
    style_page: StylePage,
    motion_page: MotionPage,
    pub model_page: ModelPage,
    shader_page: ShaderPage,
}

impl Panel {
    pub fn new(document: &Document) -> Self {
        let page = if document.opens_workbench { Page::Shader } else { Page::Style };
        Self {
            page,
            last_tab: page,
            open_page: OpenPage::new(document),
            export_page: ExportPage::new(),
            style_page: StylePage::new(),
            motion_page: MotionPage::default(),
            model_page: ModelPage::default(),
            shader_page: ShaderPage::new(document),
        }
    }

    pub fn turn_to(&mut self, page: Page) {
        self.page = page;
        self.open_page.forget();
        if TABS.contains(&page) {
            self.last_tab = page;
        }
    }

    /// `None` unless the Model tab is open.
    pub fn topic(&self) -> Option<Topic> {
        (self.page == Page::Model).then_some(self.model_page.topic)
    }

    /// 0 in a window too small to share.
    pub fn width(&self, theme: &Theme, window: Size) -> u32 {
        let [width, height] = window.to_f32();
        if width < theme.px(420.0) || height < theme.px(160.0) {
            return 0;
        }
        let [share, widest] =
            if matches!(self.page, Page::Shader | Page::Open) { [0.55, 720.0] } else { [0.38, 330.0] };
        (width * share).clamp(theme.px(296.0), theme.px(widest)) as u32
    }

    pub fn show(&mut self, form: &mut Form, picture: Size, status: Status) {
        let (ui, left) = (form.ui, picture.width);
        if self.page == Page::Motion && !form.scene.model.motion.is_possible() {
            self.turn_to(Page::Style);
        }
        let [width, height] = ui.io().display_size;
        let flags = WindowFlags::NO_DECORATION | WindowFlags::NO_MOVE | WindowFlags::NO_SCROLL_WITH_MOUSE;
        let window = ui.window("panel").flags(flags).position([left as f32, 0.0], Condition::Always);
        window.size([width - left as f32, height], Condition::Always).build(|| {
            self.title(form);
            self.tabs(form);
            // The page spans the panel, so that its scroll bar sits in the margin.
            ui.set_cursor_pos([0.0, ui.cursor_pos()[1]]);
            let page = ui.child_window(format!("{:?}", self.page)).always_use_window_padding(true);
            let badges = badges::of(form.document);
            let (places, badge_height) =
                badges::lay_out(form, &badges, ui.content_region_max()[0] - form.theme.px(14.0));
            page.size([width - left as f32, -form.theme.px(FOOTER_HEIGHT) - badge_height]).build(|| match self.page {
                Page::Style => self.style_page.show(form),
                Page::Fur => fur::show(form),
                Page::Motion => self.motion_page.show(form),
                Page::View => view::show(form, status.screen),
                Page::Shader => self.shader_page.show(form),
                Page::Open => {
                    if self.open_page.show(form) {
                        self.turn_to(self.last_tab)
                    }
                }
                Page::Export => self.export_page.show(form, picture, status),
                Page::Licences => licences::show(form),
                Page::Model => self.model_page.show(form, status),
                Page::Help => {
                    help::show(form);
                    if form.chip("Licences", false, -1.0) {
                        self.turn_to(Page::Licences);
                    }
                }
            });
            ui.separator();
            let [x, y] = ui.cursor_pos();
            badges::show(form, badges, &places);
            ui.set_cursor_pos([x, y + badge_height]);
            footer(form, status);
        });
        model::suit_the_tool(form, self.topic());
    }

    fn title(&mut self, form: &mut Form) {
        let ui = form.ui;
        let font = ui.push_font(form.theme.title);
        ui.text("Mesh");
        ui.same_line_with_spacing(0.0, 0.0);
        ui.text_colored(theme::ACCENT, "ink");
        font.pop();
        let dialogs = [
            (Page::Open, "The library, and files to open.", "Key: Ctrl+O"),
            (Page::Export, "A picture, line art, a film or sprites.", "Key: Ctrl+E. F12 saves the view at once"),
            (Page::Help, "Every key and gesture.", "Key: H"),
        ];
        let (width, gap) = (form.theme.px(54.0), form.theme.px(4.0));
        for (index, (page, help, key)) in dialogs.into_iter().enumerate() {
            ui.same_line_with_pos(ui.content_region_max()[0] + gap - (dialogs.len() - index) as f32 * (width + gap));
            if form.chip(&format!("{page:?}"), self.page == page, width) {
                self.turn_to(if self.page == page { self.last_tab } else { page });
            }
            form.tooltip(help, key);
        }
    }

    fn tabs(&mut self, form: &mut Form) {
        let ui = form.ui;
        let can_move = form.scene.model.motion.is_possible();
        let tabs: Vec<Page> = TABS.into_iter().filter(|&page| page != Page::Motion || can_move).collect();
        let names: Vec<String> = tabs.iter().map(|page| format!("{page:?}")).collect();
        let spare = ui.content_region_avail()[0] - names.iter().map(|name| ui.calc_text_size(name)[0]).sum::<f32>();
        let _flat = ui.push_style_color(StyleColor::Button, theme::CLEAR);
        let _tight = ui.push_style_var(StyleVar::FramePadding([0.0, form.theme.px(6.0)]));
        for (index, (page, name)) in tabs.iter().copied().zip(&names).enumerate() {
            if index > 0 {
                ui.same_line_with_spacing(0.0, 0.0);
            }
            let is_open = page == self.page;
            let _text = ui.push_style_color(StyleColor::Text, if is_open { theme::TEXT } else { theme::QUIET });
            if ui.button_with_size(name, [(ui.calc_text_size(name)[0] + spare / tabs.len() as f32).floor(), 0.0]) {
                self.turn_to(page);
            }
            form.name(name);
            let ([left, _], [right, bottom]) = (ui.item_rect_min(), ui.item_rect_max());
            let colour = if is_open { theme::ACCENT } else { theme::FIELD };
            ui.get_window_draw_list()
                .add_rect([left, bottom - form.theme.px(2.0)], [right, bottom], colour)
                .filled(true)
                .build();
        }
    }
}

fn footer(form: &mut Form, status: Status) {
    let (ui, history, width) = (form.ui, &form.document.history, form.theme.px(56.0));
    let _font = ui.push_font(form.theme.small);
    for (label, is_possible, command) in
        [("Undo", history.can_undo(), Command::Undo), ("Redo", history.can_redo(), Command::Redo)]
    {
        let _dimmed = ui.begin_disabled(!is_possible);
        form.command_chip(label, false, width, command);
        ui.same_line();
    }
    form.command_chip("Reset", false, width, Action::Reset);
    form.tooltip(
        "Every setting, the view, the parts and the combing. Your notes stay, and Undo brings the rest back.",
        "",
    );
    let time = format!("{:.0} ms", status.frame_time.as_secs_f32() * 1000.0);
    ui.same_line_with_pos(ui.content_region_max()[0] - ui.calc_text_size(&time)[0]);
    ui.text_disabled(time);
    form.tooltip(
        "The time that the last picture took.",
        &format!("{} triangles", model::with_commas(form.scene.model.facts.triangles)),
    );
}
