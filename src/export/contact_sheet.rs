//! Every style, or every look, in one labelled picture.

use image::{Rgba, RgbaImage, imageops};

use super::ExportError;
use crate::artwork::{Align, Artwork, Text, raster};
use crate::gpu::Size;
use crate::limits;
use crate::lines::Vec2;
use crate::params::Colour;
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
    let ink = Colour::hex(if general.background.brightest_channel() > 0.5 { 0x302c36 } else { 0xeeeae3 });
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
        if let Some(caption) = caption(label, Size::new(cell.width, label_height), ink) {
            imageops::overlay(&mut sheet, &caption, left.into(), (top + cell.height - label_height).into());
        }
    }
    Ok(sheet)
}

/// The name of a cell, in a strip of that size.
fn caption(text: &str, size: Size, ink: Colour) -> Option<RgbaImage> {
    const LETTER_SHARE: f32 = 0.62;
    let [width, height] = size.to_f32();
    let text =
        Text::wrapped(text, LETTER_SHARE * height, f32::MAX, ink).at(Vec2::new(width, height) / 2.0, Align::Middle);
    let artwork = Artwork { texts: vec![text], ..Artwork::default() };
    let mut strip =
        imageops::flip_vertical(&raster::draw(&artwork, Vec2::zeros(), Vec2::repeat(1.0), [size.width, size.height])?);
    // Its alpha is premultiplied, and the sheet's is not.
    strip.pixels_mut().for_each(|pixel| pixel.0[..3].copy_from_slice(&ink.bytes()));
    Some(strip)
}
