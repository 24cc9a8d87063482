//! The overlay's fonts, colours and spacing.

use epaint_default_fonts::HACK_REGULAR;
use imgui::{FontConfig, FontGlyphRanges, FontId, FontSource, StyleColor};

use crate::params::Colour;

pub type Rgba = [f32; 4];

pub const fn solid(rgb: u32) -> Rgba {
    let [r, g, b] = Colour::hex(rgb).0;
    [r, g, b, 1.0]
}

pub const CLEAR: Rgba = [0.0; 4];
pub const PANEL: Rgba = solid(0x201f26);
pub const WELL: Rgba = solid(0x17161c);
pub const FIELD: Rgba = solid(0x2f2e38);
pub const HOVER: Rgba = solid(0x3d3b48);
pub const TEXT: Rgba = solid(0xeeeae3);
pub const QUIET: Rgba = solid(0xa29eab);
pub const GREYED: Rgba = solid(0x6d6977);
pub const ACCENT: Rgba = solid(0xf2a65a);
pub const BAR: Rgba = solid(0x585470);
pub const ON_ACCENT: Rgba = solid(0x241a10);
pub const TROUBLE: Rgba = solid(0xff9c8f);

pub fn faded([r, g, b, _]: Rgba, alpha: f32) -> Rgba {
    [r, g, b, alpha]
}

/// Latin with all its European letters, Greek, Cyrillic, and punctuation.
const GLYPHS: [u32; 9] = [0x20, 0x24f, 0x370, 0x3ff, 0x400, 0x4ff, 0x2010, 0x203a, 0];

pub struct Theme {
    pub scale: f32,
    pub title: FontId,
    pub heading: FontId,
    pub small: FontId,
    pub code: FontId,
}

impl Theme {
    pub fn install(imgui: &mut imgui::Context, scale: f32) -> Self {
        let fonts = imgui.fonts();
        fonts.clear();
        let mut add = |data: &'static [u8], size: f32, glyphs| {
            let config = FontConfig {
                glyph_ranges: glyphs,
                oversample_h: 2,
                pixel_snap_h: data == HACK_REGULAR,
                rasterizer_multiply: 1.1,
                ..FontConfig::default()
            };
            fonts.add_font(&[FontSource::TtfData { data, size_pixels: (size * scale).round(), config: Some(config) }])
        };
        add(notosans::REGULAR_TTF, 18.0, FontGlyphRanges::from_slice(&GLYPHS));
        let theme = Self {
            scale,
            title: add(notosans::BOLD_TTF, 27.0, FontGlyphRanges::default()),
            code: add(HACK_REGULAR, 15.0, FontGlyphRanges::from_slice(&GLYPHS)),
            heading: add(notosans::BOLD_TTF, 15.0, FontGlyphRanges::default()),
            small: add(notosans::REGULAR_TTF, 16.0, FontGlyphRanges::from_slice(&GLYPHS)),
        };
        theme.apply(imgui.style_mut());
        theme
    }

    /// A length at 100% scaling, in whole physical pixels.
    pub fn px(&self, length: f32) -> f32 {
        (length * self.scale).round()
    }

    fn apply(&self, style: &mut imgui::Style) {
        let pair = |x, y| [self.px(x), self.px(y)];
        style.window_padding = pair(14.0, 10.0);
        style.frame_padding = pair(8.0, 3.0);
        style.item_spacing = pair(5.0, 5.0);
        style.item_inner_spacing = pair(4.0, 4.0);
        style.window_min_size = [1.0; 2];
        style.scrollbar_size = self.px(10.0);
        style.grab_min_size = self.px(4.0);
        [style.window_border_size, style.child_border_size] = [0.0; 2];
        [style.frame_rounding, style.grab_rounding, style.popup_rounding, style.scrollbar_rounding] = [self.px(5.0); 4];

        use StyleColor::*;
        let palette: [(Rgba, &[StyleColor]); 9] = [
            (TEXT, &[Text]),
            (QUIET, &[TextDisabled, ScrollbarGrabHovered, ScrollbarGrabActive]),
            (PANEL, &[WindowBg]),
            (WELL, &[PopupBg]),
            (FIELD, &[FrameBg, Button, Header, Separator]),
            (
                HOVER,
                &[
                    FrameBgHovered,
                    FrameBgActive,
                    ButtonHovered,
                    ButtonActive,
                    HeaderHovered,
                    HeaderActive,
                    Border,
                    ScrollbarGrab,
                ],
            ),
            (ACCENT, &[CheckMark, PlotHistogram]),
            (faded(ACCENT, 0.35), &[TextSelectedBg]),
            (CLEAR, &[ChildBg, ScrollbarBg, SliderGrab, SliderGrabActive, NavHighlight]),
        ];
        for (colour, roles) in palette {
            roles.iter().for_each(|&role| style[role] = colour);
        }
    }
}
