//! Texture images: PNG, JPEG, BMP, TGA, TIFF, GIF, WebP and KTX2.

use std::io::Cursor;
use std::path::Path;

use image::buffer::ConvertBuffer;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use super::ktx2::{self, Ktx2};
use super::regular::read_regular;
use crate::formats::error::{Cause, ReadError, invalid};
use crate::limits;

pub fn load(path: &Path) -> Result<RgbaImage, ReadError> {
    read_regular(path).and_then(|bytes| decode(&bytes)).map_err(|cause| ReadError { path: path.into(), cause })
}

pub fn decode(bytes: &[u8]) -> Result<RgbaImage, Cause> {
    /// What a decoder may need besides, in bytes.
    const WORKING_ROOM: u64 = 32 << 20;
    if bytes.starts_with(ktx2::MAGIC) {
        let texture = Ktx2::new(bytes)?;
        check_size(texture.width, texture.height, 0)?;
        return texture.decode();
    }
    // TGA alone has no signature.
    let signed = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), signed.unwrap_or(ImageFormat::Tga));
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(|error| match signed {
        Some(_) => error.into(),
        None => invalid("it is not a PNG, JPEG, BMP, TGA, TIFF, GIF, WebP or KTX2 image"),
    })?;
    let (width, height) = decoder.dimensions();
    check_size(width, height, decoder.total_bytes())?;
    if matches!(signed, Some(ImageFormat::Gif | ImageFormat::Tiff)) {
        // Their frames and strips have sizes of their own.
        let mut limits = image::Limits::no_limits();
        limits.max_alloc = Some(3 * decoder.total_bytes() + bytes.len() as u64 + WORKING_ROOM);
        decoder.set_limits(limits)?;
    }
    // `into_rgba8` goes through colour management, which is several times slower.
    Ok(match DynamicImage::from_decoder(decoder)? {
        DynamicImage::ImageLuma8(grey) => grey.convert(),
        DynamicImage::ImageRgb8(colour) => colour.convert(),
        other => other.into_rgba8(),
    })
}

/// `own_bytes` is its size before it is made RGBA.
fn check_size(width: u32, height: u32, own_bytes: u64) -> Result<(), Cause> {
    let limit = limits::TEXTURE_SIDE;
    if width.max(height) > limit || width.min(height) == 0 {
        return Err(invalid(format!("it is {width}x{height} pixels, and the limit is 1 to {limit} a side")));
    }
    if !limits::can_allocate(own_bytes as usize + 5 * width as usize * height as usize) {
        return Err(invalid(format!("it is {width}x{height} pixels, and there is not enough memory for that")));
    }
    Ok(())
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
