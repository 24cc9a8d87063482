//! A turntable in one file: GIF or animated PNG.

use std::io::{self, Write};

use color_quant::NeuQuant;
use image::RgbaImage;

use super::picture::{channels, png_encoder};
use super::{ExportError, Turntable};
use crate::gpu::Size;
use crate::progress::Progress;
use crate::render::{Painter, render_image};
use crate::scene::Scene;

pub(super) fn write_png(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    turntable: &Turntable,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    let mut encoder = png_encoder(size, &turntable.frame(scene, turntable.range.start).settings, out)?;
    let timing = encoder
        .set_animated(turntable.range.len() as u32, 0)
        .and_then(|()| encoder.set_frame_delay(1, turntable.fps as u16));
    let mut writer = timing.and_then(|()| encoder.write_header()).map_err(io::Error::from)?;
    turntable.each_frame(scene, progress, |frame, _| {
        let image = render_image(painter, frame, size)?;
        writer
            .write_image_data(&channels(image, &scene.settings))
            .map_err(|error| ExportError::from(io::Error::from(error)))
    })?;
    Ok(writer.finish().map_err(io::Error::from)?)
}

/// With no turntable, one still frame.
pub(super) fn write_gif(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    turntable: Option<&Turntable>,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    let timing = turntable.unwrap_or(&Turntable { frames: 1, fps: 1, range: 0..1 });
    let Turntable { frames, fps, range } = timing;
    let draw = |number, size| {
        render_image(
            painter,
            &turntable.map_or_else(|| scene.clone(), |turntable| turntable.frame(scene, number)),
            size,
        )
    };
    // One palette for the whole turn, since one for each frame would flicker.
    let shrink = size.longer_side().div_ceil(480);
    let samples = (0..4).map(|quarter| {
        draw(frames * quarter / 4, Size::new(size.width.div_ceil(shrink), size.height.div_ceil(shrink)))
    });
    let mut palette =
        Palette::new(&samples.collect::<Result<Vec<_>, _>>()?, scene.settings.common.general.background.opaque_bytes());

    let (width, height) = (size.width as u16, size.height as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &palette.colours()).map_err(io::Error::other)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
    let transparent = scene.settings.common.general.transparent.then_some(Palette::BACKGROUND);
    for number in range.clone() {
        progress.set(timing.share(number));
        // Delays are in hundredths of a second.
        let delay = (100 * (number + 1) / fps - 100 * number / fps) as u16;
        let (buffer, dispose) =
            (palette.indices(&draw(number, size)?, transparent.is_some()).into(), gif::DisposalMethod::Background);
        encoder
            .write_frame(&gif::Frame { width, height, delay, transparent, dispose, buffer, ..Default::default() })
            .map_err(io::Error::other)?;
    }
    encoder.into_inner().map(drop).map_err(|error| io::Error::other(error).into())
}

/// 255 colours by Dekker's NeuQuant (1994), and the background exactly.
struct Palette {
    quantiser: NeuQuant,
    background: [u8; 4],
    /// The nearest entry for each colour of six bits a channel, found on first use.
    nearest: Vec<Option<u8>>,
}

impl Palette {
    const BACKGROUND: u8 = 255;

    fn new(samples: &[RgbaImage], background: [u8; 4]) -> Self {
        let drawn =
            samples.iter().flat_map(|image| image.pixels()).filter(|pixel| pixel[3] >= 128 && pixel.0 != background);
        let bytes: Vec<u8> = drawn.flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).chain(background).collect();
        Self {
            quantiser: NeuQuant::new(if bytes.len() < 1 << 18 { 1 } else { 4 }, 255, &bytes),
            background,
            nearest: vec![None; 1 << 18],
        }
    }

    fn colours(&self) -> Vec<u8> {
        [&self.quantiser.color_map_rgb(), &self.background[..3]].concat()
    }

    /// With no dithering, which would crawl from frame to frame and spoil flat colour.
    fn indices(&mut self, image: &RgbaImage, is_transparent: bool) -> Vec<u8> {
        let index = |pixel: &image::Rgba<u8>| {
            if pixel[3] < 128 || (pixel.0 == self.background && !is_transparent) {
                return Self::BACKGROUND;
            }
            let [r, g, b, _] = pixel.0.map(|channel| channel >> 2);
            let slot = &mut self.nearest[usize::from(r) << 12 | usize::from(g) << 6 | usize::from(b)];
            *slot.get_or_insert_with(|| {
                self.quantiser.index_of(&[r, g, b, 63].map(|channel| channel << 2 | channel >> 4)) as u8
            })
        };
        image.pixels().map(index).collect()
    }
}
