//! Numbers in circles round the model, and their legend, as in a manual. Notes get letters.

use std::f32::consts::TAU;

use super::callouts::Callout;
use super::sheet::{Level, Sheet};
use crate::artwork::{Align, Path, Shape, Text};
use crate::lines::{Vec2, polyline};
use crate::scene::margins::{LEGEND_COLUMN, LEGEND_ROW};

/// In letter sizes.
const RADIUS: f32 = 0.82;

struct Entry {
    mark: String,
    text: String,
    is_seen: bool,
}

pub fn draw(sheet: &mut Sheet, mut callouts: Vec<Callout>) {
    let ([low, high], legend) = (sheet.bounds, sheet.margins.legend);
    let foot = low + Vec2::y() * sheet.margins.foot;
    let slots = slots(sheet, [foot + Vec2::y() * legend.y, high - Vec2::x() * legend.x]);
    let left_out = callouts.split_off(callouts.len().min(slots.len() * 3 / 4));
    sheet.own_up_to(&left_out);
    let mut placed: Vec<(usize, Callout)> = assign(&callouts, &slots).into_iter().zip(callouts).collect();
    placed.sort_by_key(|(slot, callout)| (callout.count.is_none(), *slot));
    let part_count = placed.iter().filter(|(_, callout)| callout.count.is_some()).count();
    let mut entries = Vec::new();
    for (index, (slot, callout)) in placed.into_iter().enumerate() {
        let mark = if index < part_count { (index + 1).to_string() } else { letters(index - part_count) };
        let (centre, radius) = (slots[slot], RADIUS * sheet.size);
        let colour = if callout.is_seen { sheet.ink } else { sheet.dim_ink() };
        let rim = centre + polyline::direction(centre, callout.tip) * radius;
        sheet.fine_line(Level::Leaders, &[callout.tip, rim], callout.is_seen);
        sheet.dot(Level::Leaders, callout.tip, callout.is_seen);
        if sheet.rays.hit(centre).is_some() {
            sheet.add(Level::Plates, Shape::blot(Path::circle(centre, radius), sheet.paper));
        }
        sheet.add(Level::Keys, Shape::line(Path::circle(centre, radius), colour, sheet.fine_width()));
        sheet.write_plainly(Text::wrapped(&mark, 0.92 * sheet.size, f32::MAX, colour).at(centre, Align::Middle));
        let times = callout.count.filter(|&count| count > 1).map(|count| format!(" (×{count})")).unwrap_or_default();
        entries.push(Entry { mark, text: callout.text + &times, is_seen: callout.is_seen });
    }
    let area = match legend.x > 0.0 {
        true => [Vec2::new(high.x - legend.x + sheet.size, foot.y), high],
        false => [foot, Vec2::new(high.x, foot.y + legend.y - sheet.size)],
    };
    draw_legend(sheet, &entries, area);
}

/// A to Z, and then AA.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", letters(index / 26 - 1)) }
}

/// Places for balloons on a ring round the model's convex hull, clockwise from the left.
fn slots(sheet: &Sheet, [low, high]: [Vec2; 2]) -> Vec<Vec2> {
    const DIRECTIONS: usize = 96;
    /// In letter sizes.
    const CLEARANCE: f32 = 1.9;
    const PITCH: f32 = 2.5 * RADIUS;
    let (spots, inset) = (sheet.outermost_spots(), Vec2::repeat(0.5 * RADIUS * sheet.size));
    let corner = |step: usize| {
        let (sin, cos) = (TAU * step as f32 / DIRECTIONS as f32).sin_cos();
        let outward = Vec2::new(-cos, sin);
        let furthest = spots.iter().max_by(|a, b| a.dot(&outward).total_cmp(&b.dot(&outward))).unwrap_or(&spots[0]);
        (furthest + outward * CLEARANCE * sheet.size).sup(&(low + inset)).inf(&(high - inset))
    };
    let ring: Vec<Vec2> = (0..=DIRECTIONS).map(corner).collect();
    let mut slots = vec![ring[0]];
    for pair in ring.windows(2) {
        let steps = (pair[1] - pair[0]).norm().ceil().max(1.0);
        for spot in (1..=steps as usize).map(|step| pair[0].lerp(&pair[1], step as f32 / steps)) {
            if slots.iter().all(|slot| (slot - spot).norm() >= PITCH * sheet.size) {
                slots.push(spot);
            }
        }
    }
    slots
}

/// For each callout, its slot. Two are swapped for as long as that shortens their leaders, which it does if they cross.
fn assign(callouts: &[Callout], slots: &[Vec2]) -> Vec<usize> {
    const ROUNDING: f32 = 1e-3;
    let length = |callout: usize, slot: usize| (callouts[callout].spot - slots[slot]).norm();
    let mut chosen: Vec<usize> = Vec::new();
    for callout in 0..callouts.len() {
        let free = (0..slots.len()).filter(|slot| !chosen.contains(slot));
        chosen.extend(free.min_by(|&a, &b| length(callout, a).total_cmp(&length(callout, b))));
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (a, b) in (0..chosen.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if length(a, chosen[b]) + length(b, chosen[a]) + ROUNDING < length(a, chosen[a]) + length(b, chosen[b]) {
                chosen.swap(a, b);
                has_changed = true;
            }
        }
    }
    chosen
}

/// In as many columns as the area has room for, and smaller until it fits.
fn draw_legend(sheet: &mut Sheet, entries: &[Entry], [low, high]: [Vec2; 2]) {
    /// In letter sizes.
    const INDENT: f32 = 2.1;
    let area = high - low;
    for scale in (8..=20).rev().map(|twentieths| twentieths as f32 / 20.0) {
        let size = scale * sheet.size;
        let count = (area.x / (LEGEND_COLUMN * size) + 0.2).floor().max(1.0);
        let width = area.x / count;
        let colour = |entry: &Entry| if entry.is_seen { sheet.ink } else { sheet.dim_ink() };
        let texts: Vec<Text> = entries
            .iter()
            .map(|entry| Text::wrapped(&entry.text, size, width - (INDENT + 0.5) * size, colour(entry)))
            .collect();
        let pitch = |text: &Text| text.height() + (LEGEND_ROW - Text::LEADING) * size;
        let even = texts.iter().map(pitch).sum::<f32>() / count;
        let (mut column, mut used, mut tallest) = (0.0, 0.0, 0.0f32);
        let mut places = Vec::new();
        for text in &texts {
            if used >= even - 0.01 && column + 1.0 < count {
                column += 1.0;
                used = 0.0;
            }
            places.push(Vec2::new(column * width, -used - size));
            used += pitch(text);
            tallest = tallest.max(used);
        }
        if tallest > area.y + size && scale > 0.41 {
            continue;
        }
        let top_left = Vec2::new(low.x, low.y.midpoint(high.y) + tallest / 2.0);
        for ((entry, text), place) in entries.iter().zip(texts).zip(places) {
            let start = top_left + place + Vec2::x() * INDENT * size;
            sheet.write(
                Text::wrapped(&entry.mark, size, f32::MAX, text.colour).at(start - Vec2::x() * 0.7 * size, Align::End),
            );
            sheet.write(text.at(start, Align::Start));
        }
        return;
    }
}
