//! File names as other systems spelt them.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// UTF-8 is here for a name in a file whose other text is not.
const CODE_PAGES: [&Encoding; 8] = [UTF_8, WINDOWS_1250, WINDOWS_1251, GBK, SHIFT_JIS, BIG5, EUC_KR, IBM866];

/// The name itself, and then what it would be in each code page. Its bytes were read as Windows-1252, unless they
/// happened to be UTF-8, as short Chinese names do.
pub fn spellings(name: &str) -> Vec<String> {
    let mut spellings = vec![name.to_string()];
    if name.is_ascii() {
        return spellings;
    }
    let (as_1252, _, is_beyond_1252) = WINDOWS_1252.encode(name);
    for bytes in [&as_1252, name.as_bytes()].into_iter().skip(usize::from(is_beyond_1252)) {
        let read_in = |page: &&'static Encoding| page.decode_without_bom_handling_and_without_replacement(bytes);
        spellings.extend(CODE_PAGES.iter().filter_map(read_in).map(String::from));
    }
    spellings
}

/// The spellings of a name that is stored as bytes, in a folder or an archive.
pub fn spellings_of_bytes(name: &[u8]) -> Vec<String> {
    match str::from_utf8(name) {
        Ok(name) => spellings(name),
        Err(_) => spellings(&WINDOWS_1252.decode_without_bom_handling(name).0),
    }
}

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
