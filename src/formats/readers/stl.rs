//! STL, binary or text. Its normals are one a facet at best, so they are computed afresh.

use nalgebra::Vector3;

use crate::asset::{Asset, Corner, Face, Material, Soup};
use crate::formats::common::source::Source;
use crate::formats::common::text::{self, Words, excerpt, number};
use crate::formats::error::Cause;
use crate::geometry::Point;
use crate::params::Colour;
use crate::progress::Progress;

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

fn promised_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(80..)?.first_chunk()?) as usize)
}

/// The one sure sign, since binary headers often begin with `solid` too.
fn has_binary_size(bytes: &[u8]) -> bool {
    promised_count(bytes).is_some_and(|count| bytes.len() == HEADER_BYTES + FACET_BYTES * count)
}

pub fn recognises(source: Source) -> bool {
    let opening = source.opening();
    let opening = opening.trim_end_matches('\0').trim_start();
    let is_text = opening.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("solid")) && !opening.contains('\0');
    is_text || has_binary_size(source.bytes)
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let bytes = source.bytes;
    let opening = text::decode(&bytes[..bytes.len().min(1024)]);
    let is_text = !has_binary_size(bytes)
        && !opening.trim_end_matches('\0').contains('\0')
        && opening.to_ascii_lowercase().contains("solid");
    let asset = if is_text { read_text(&source.text(), source.progress) } else { read_binary(bytes) }?;
    Ok(Asset { is_z_up: true, ..asset })
}

fn read_binary(bytes: &[u8]) -> Result<Asset, Cause> {
    let cut_short = |fault: String| Cause::AtOffset { offset: bytes.len(), fault };
    let promised = promised_count(bytes)
        .ok_or_else(|| cut_short("the file ends within its header, before any triangle".into()))?;
    let facets = bytes[HEADER_BYTES..].as_chunks::<FACET_BYTES>().0;
    if promised > facets.len() {
        return Err(cut_short(format!(
            "its header promises {promised} triangles, but the file ends after {}",
            facets.len()
        )));
    }
    // Programs that write as they go may never come back to fill the count in.
    let count = if promised == 0 { facets.len() } else { promised };
    let mut soup = Soup::for_triangles(count)?;
    let mut warnings = Vec::new();
    if count < facets.len() {
        warnings.push(format!(
            "ignored {} bytes after the last triangle",
            bytes.len() - HEADER_BYTES - FACET_BYTES * count
        ));
    }
    let facets = &facets[..count];
    for facet in facets {
        let first = soup.positions.len() as u32;
        soup.positions.extend(bytemuck::pod_read_unaligned::<[Point; 3]>(&facet[12..48]));
        soup.push_face((first..first + 3).map(Corner::at), Face::default());
    }
    let colour = paint(&mut soup, &bytes[..HEADER_BYTES], facets);
    Ok(Asset::of_one_mesh(soup, vec![Material { colour, ..Material::default() }], warnings))
}

/// Gives the facets the colours that their last two bytes hold, at five bits a channel. Returns the colour of the whole
/// if they have none of their own.
///
/// Materialise Magics puts `COLOR=` and a default in the header, and clears the top bit of a facet that has its own,
/// with red lowest. VisCAM and SolidView set the top bit, and put blue lowest.
fn paint(soup: &mut Soup, header: &[u8], facets: &[[u8; FACET_BYTES]]) -> Option<Colour> {
    const TOP_BIT: u16 = 1 << 15;
    const MAGICS_MARK: &[u8] = b"COLOR=";
    let magics_default =
        memchr::memmem::find(header, MAGICS_MARK).and_then(|at| header[at + MAGICS_MARK.len()..].first_chunk::<3>());
    let attributes = facets.iter().map(|facet| u16::from_le_bytes([facet[48], facet[49]]));
    let own_colour = |attribute: u16| {
        let [low, middle, high] =
            [0, 5, 10].map(|shift| (f32::from(attribute >> shift & 31) * 255.0 / 31.0).round() as u8);
        match magics_default {
            Some(_) => (attribute & TOP_BIT == 0).then_some([low, middle, high]),
            None => (attribute & TOP_BIT != 0).then_some([high, middle, low]),
        }
    };
    // Writers that know nothing of facets' colours leave every attribute zero.
    if attributes.clone().all(|attribute| attribute == 0)
        || attributes.clone().all(|attribute| own_colour(attribute).is_none())
    {
        return magics_default.map(|rgb| Colour(rgb.map(|byte| f32::from(byte) / 255.0)));
    }
    for attribute in attributes {
        let [r, g, b] = own_colour(attribute).or(magics_default.copied()).unwrap_or([255; 3]);
        soup.colours.extend([[r, g, b, 255]; 3]);
    }
    None
}

fn read_text(text: &str, progress: &Progress) -> Result<Asset, Cause> {
    let mut soup = Soup::default();
    let mut positions = Vec::new();
    let mut words = Words::new(text, progress);
    let mut loop_start = None;
    let mut in_facet = false;
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if is("vertex") {
            loop_start.get_or_insert(positions.len() as u32);
            let mut coordinate = || {
                let word = words.next().unwrap_or_default();
                number(word).ok_or_else(|| words.fault(format!("the coordinate '{}' is not a number", excerpt(word))))
            };
            positions.push(Vector3::new(coordinate()?, coordinate()?, coordinate()?));
        } else if is("facet") {
            in_facet = true;
        } else if is("endloop") || is("endfacet") {
            in_facet = false;
            let Some(start) = loop_start.take() else { continue };
            if positions.len() < start as usize + 3 {
                return Err(words.fault("a facet has fewer than three vertices"));
            }
            let face = Face { group: soup.groups.len().saturating_sub(1) as u32, ..Face::default() };
            soup.push_face((start..positions.len() as u32).map(Corner::at), face);
        } else if is("solid") || is("endsolid") {
            // The name may be any words, `vertex` among them; unless the whole file is on this one line.
            let has_facets = |rest: &str| rest.to_ascii_lowercase().contains("outer loop");
            let name =
                Some(words.skip_line_unless(has_facets).trim()).filter(|name| !name.is_empty() && !has_facets(name));
            if is("solid") {
                soup.groups.push(name.map_or(format!("solid {}", soup.groups.len()), Into::into));
            }
        }
    }
    if in_facet || loop_start.is_some() {
        return Err(words.fault("the file is cut short within a triangle"));
    }
    Ok(Asset::of_one_mesh(soup.placed_at(positions), Vec::new(), Vec::new()))
}
