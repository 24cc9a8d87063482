//! File names as other systems spelt them.

use unicode_normalization::UnicodeNormalization;

/// The same for names that differ only in case, or in how their accents are composed.
pub fn folded(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

/// What follows the last `/`.
pub fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, own)| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

pub fn is_an_image(name: &str) -> bool {
    has_extension(name, &["png", "jpg", "jpeg", "tga", "tif", "tiff", "bmp", "gif", "webp", "ktx2", "psd", "dds"])
}
