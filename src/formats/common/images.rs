//! Texture images: PNG, JPEG, BMP and TGA.

use std::io::Cursor;
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use super::side_files;
use crate::formats::error::{Cause, ReadError};
use crate::limits;

pub fn load(path: &Path) -> Result<RgbaImage, ReadError> {
    side_files::read_regular(path)
        .and_then(|bytes| decode(&bytes))
        .map_err(|cause| ReadError { path: path.into(), cause })
}

pub fn decode(bytes: &[u8]) -> Result<RgbaImage, Cause> {
    // TGA alone has no signature.
    let signed = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), signed.unwrap_or(ImageFormat::Tga));
    reader.no_limits();
    let decoder = reader.into_decoder().map_err(|error| match signed {
        Some(_) => error.into(),
        None => Cause::Unsupported("it is not a PNG, JPEG, BMP or TGA image".into()),
    })?;
    let (width, height) = decoder.dimensions();
    if width.max(height) > limits::TEXTURE_SIDE || width.min(height) == 0 {
        let limit = limits::TEXTURE_SIDE;
        return Err(Cause::Unsupported(format!("it is {width}x{height} pixels, and the limit is 1 to {limit} a side")));
    }
    if !limits::can_allocate(decoder.total_bytes() as usize + 4 * width as usize * height as usize) {
        return Err(Cause::Unsupported(format!(
            "it is {width}x{height} pixels, and there is not enough memory for that"
        )));
    }
    Ok(DynamicImage::from_decoder(decoder)?.into_rgba8())
}

/// `colour`, or white, with its alpha taken from `mask`: from the mask's own alpha if it has any, else its grey.
pub fn with_mask(colour: Option<&RgbaImage>, mask: &RgbaImage) -> RgbaImage {
    let channel = if mask.pixels().any(|pixel| pixel[3] < 255) { 3 } else { 1 };
    let (width, height) = colour.map_or((0, 0), RgbaImage::dimensions);
    let (width, height) = (width.max(mask.width()), height.max(mask.height()));
    RgbaImage::from_fn(width, height, |x, y| {
        let sample = |image: &RgbaImage| *image.get_pixel(x * image.width() / width, y * image.height() / height);
        let mut pixel = colour.map_or(image::Rgba([255; 4]), sample);
        pixel[3] = sample(mask)[channel];
        pixel
    })
}
