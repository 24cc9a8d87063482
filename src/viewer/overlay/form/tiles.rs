//! Thumbnails with a name under each, to choose from.

use super::Form;
use crate::viewer::overlay::theme;
use crate::viewer::thumbnails::{self, Subject};

impl Form<'_> {
    pub fn tile_columns(&self) -> usize {
        const LEAST_WIDTH: f32 = 86.0;
        const LEAST_OF_MANY: f32 = 130.0;
        let room = self.ui.content_region_avail()[0];
        ((room / self.theme.px(LEAST_WIDTH)) as usize).min(3).max((room / self.theme.px(LEAST_OF_MANY)) as usize).max(1)
    }

    /// Returns whether it was clicked. Its picture is asked for only while it is in view.
    pub fn tile(&mut self, subject: Subject, label: &str, is_chosen: bool, width: f32) -> bool {
        let (ui, theme) = (self.ui, self.theme);
        let _font = ui.push_font(theme.small);
        let picture_height = (width / thumbnails::SIZE.aspect()).round();
        let is_clicked = ui.invisible_button("tile", [width, picture_height + ui.text_line_height() + theme.px(3.0)]);
        if !ui.is_item_visible() {
            return is_clicked;
        }
        self.name(label);
        let (low, [right, bottom]) = (ui.item_rect_min(), ui.item_rect_max());
        let (high, rounding) = ([right, low[1] + picture_height], theme.px(5.0));
        let list = ui.get_window_draw_list();
        match self.thumbnails.of(&subject).and_then(|image| self.painter.show(image).ok()) {
            Some(texture) => list.add_image_rounded(texture, low, high, rounding).build(),
            None => list.add_rect(low, high, theme::FIELD).rounding(rounding).filled(true).build(),
        }
        self.wanted.push(subject);
        if is_chosen || ui.is_item_hovered() {
            let colour = if is_chosen { theme::ACCENT } else { theme::QUIET };
            list.add_rect(low, high, colour).rounding(rounding).thickness(theme.px(3.0)).build();
        }
        let label = self.shortened(label, width + theme.px(3.0));
        let [text_width, text_height] = ui.calc_text_size(&label);
        let place = [(low[0] + (width - text_width) / 2.0).round(), bottom - text_height];
        list.add_text(place, if is_chosen { theme::ACCENT } else { theme::TEXT }, label);
        is_clicked
    }

    /// With its end cut off, if it is wider than that.
    pub fn shortened(&self, text: &str, width: f32) -> String {
        let fits = |text: &str| self.ui.calc_text_size(text)[0] <= width;
        let shorter = text.char_indices().rev().map(|(end, _)| format!("{}…", &text[..end]));
        std::iter::once(text.into()).chain(shorter).find(|text| fits(text)).unwrap_or_default()
    }
}
