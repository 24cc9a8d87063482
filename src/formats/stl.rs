//! STL, binary or text. Its normals are one a facet at best, so they are computed afresh.

use nalgebra::Vector3;

use super::Cause;
use super::text::{self, Words, excerpt, number};
use crate::mesh::{Corner, Point, Soup};
use crate::progress::Progress;

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

fn promised_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(80..)?.first_chunk()?) as usize)
}

/// The one sure sign, since binary headers often begin with `solid` too.
pub fn has_binary_size(bytes: &[u8]) -> bool {
    promised_count(bytes).is_some_and(|count| bytes.len() == HEADER_BYTES + FACET_BYTES * count)
}

pub fn looks_like_text(opening: &str) -> bool {
    let opening = opening.trim_end_matches('\0').trim_start();
    opening.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("solid")) && !opening.contains('\0')
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Soup, Cause> {
    let opening = text::decode(&bytes[..bytes.len().min(1024)]);
    let is_text = !has_binary_size(bytes)
        && !opening.trim_end_matches('\0').contains('\0')
        && opening.to_ascii_lowercase().contains("solid");
    let soup = if is_text { read_text(&text::decode(bytes), progress) } else { read_binary(bytes) }?;
    Ok(Soup { is_z_up: true, ..soup })
}

fn read_binary(bytes: &[u8]) -> Result<Soup, Cause> {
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
    if count < facets.len() {
        soup.warnings.push(format!(
            "ignored {} bytes after the last triangle",
            bytes.len() - HEADER_BYTES - FACET_BYTES * count
        ));
    }
    for facet in &facets[..count] {
        let first = soup.positions.len() as u32;
        soup.positions.extend(bytemuck::pod_read_unaligned::<[Point; 3]>(&facet[12..48]));
        soup.push_face((first..first + 3).map(Corner::at), 0);
    }
    Ok(soup)
}

fn read_text(text: &str, progress: &Progress) -> Result<Soup, Cause> {
    let (mut soup, mut positions) = (Soup::default(), Vec::new());
    let mut words = Words::new(text, progress);
    let (mut loop_start, mut in_facet) = (None, false);
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if is("vertex") {
            loop_start.get_or_insert(positions.len() as u32);
            let mut coordinate = || {
                let word = words.next().unwrap_or_default();
                number(word)
                    .filter(|value| value.is_finite())
                    .ok_or_else(|| words.fault(format!("the coordinate '{}' is not a finite number", excerpt(word))))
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
            soup.push_face((start..positions.len() as u32).map(Corner::at), 0);
        } else if is("solid") || is("endsolid") {
            // The name may be any words, `vertex` among them; unless the whole file is on this one line.
            words.skip_line_unless(|rest| rest.to_ascii_lowercase().contains("outer loop"));
        }
    }
    if in_facet || loop_start.is_some() {
        return Err(words.fault("the file is cut short within a triangle"));
    }
    Ok(soup.placed_at(positions))
}
