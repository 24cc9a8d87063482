//! Every style, or every look, in one labelled picture.

use ab_glyph::{Font, FontRef, ScaleFont};
use image::{Pixel, Rgba, RgbaImage, imageops};

use super::ExportError;
use crate::gpu::Size;
use crate::limits;
use crate::progress::Progress;
use crate::render::{Painter, render_image};
use crate::scene::built_in_looks::{BuiltInLook, MEDIA};
use crate::scene::{Picture, Scene, Settings};
use crate::styles::{Row, TABLE};

/// Of a cell's height.
const LABEL_SHARE: f32 = 0.11;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variety {
    Styles,
    Looks,
}

struct Cell {
    label: &'static str,
    settings: Settings,
}

impl Variety {
    fn cells(self, settings: &Settings) -> Vec<Cell> {
        let in_style = |row: &Row| Cell {
            label: row.name,
            settings: Settings { picture: Picture { style: row.style, ..settings.picture }, ..settings.clone() },
        };
        let with_look = |look: &BuiltInLook| {
            let mut settings = settings.clone();
            look.read().apply(&mut settings);
            Cell { label: look.name, settings }
        };
        match self {
            Self::Styles => TABLE.iter().map(in_style).collect(),
            Self::Looks => MEDIA.iter().map(with_look).collect(),
        }
    }
}

pub(super) fn draw(
    painter: &dyn Painter,
    scene: &Scene,
    variety: Variety,
    size: Size,
    progress: &Progress,
) -> Result<RgbaImage, ExportError> {
    let cells = variety.cells(&scene.settings);
    let count = cells.len() as u32;
    let cell_of = |columns: u32| Size::new(size.width / columns, size.height / count.div_ceil(columns));
    let columns =
        (1..=count).max_by_key(|&columns| cell_of(columns).width.min(cell_of(columns).height * 9 / 10)).unwrap_or(1);
    let cell = cell_of(columns);
    if cell.width.min(cell.height) < 8 || !limits::can_allocate(8 * size.width as usize * size.height as usize) {
        return Err(ExportError::Mismatch(format!("a contact sheet of {count} pictures cannot be {size}")));
    }
    let general = &scene.settings.common.general;
    let mut sheet = RgbaImage::from_pixel(
        size.width,
        size.height,
        Rgba(if general.transparent { [0; 4] } else { general.background.opaque_bytes() }),
    );
    let ink = if general.background.brightest_channel() > 0.5 { [0x30, 0x2c, 0x36] } else { [0xee, 0xea, 0xe3] };
    let label_height = (LABEL_SHARE * cell.height as f32).ceil() as u32;
    for (index, Cell { label, settings }) in (0..).zip(cells) {
        progress.set(index as f32 / count as f32);
        let mut scene = scene.clone();
        (scene.settings, scene.shader) = (settings, None);
        scene.prepare(&Progress::default())?;
        let (left, top) = (index % columns * cell.width, index / columns * cell.height);
        imageops::replace(
            &mut sheet,
            &render_image(painter, &scene, Size::new(cell.width, cell.height - label_height))?,
            left.into(),
            top.into(),
        );
        let baseline = (top + cell.height) as f32 - 0.3 * label_height as f32;
        write_centred(&mut sheet, label, [(left + cell.width / 2) as f32, baseline], 0.85 * label_height as f32, ink);
    }
    Ok(sheet)
}

fn write_centred(sheet: &mut RgbaImage, text: &str, [middle, baseline]: [f32; 2], height: f32, [r, g, b]: [u8; 3]) {
    let font = FontRef::try_from_slice(notosans::REGULAR_TTF).expect("the built-in font is valid").into_scaled(height);
    let mut x = middle - text.chars().map(|c| font.h_advance(font.glyph_id(c))).sum::<f32>() / 2.0;
    for id in text.chars().map(|c| font.glyph_id(c)) {
        if let Some(glyph) = font.outline_glyph(id.with_scale_and_position(height, (x, baseline.round()))) {
            let corner = glyph.px_bounds().min;
            glyph.draw(|right, down, cover| {
                if let Some(pixel) = sheet.get_pixel_mut_checked(corner.x as u32 + right, corner.y as u32 + down) {
                    pixel.blend(&Rgba([r, g, b, (255.0 * cover) as u8]));
                }
            });
        }
        x += font.h_advance(id);
    }
}
