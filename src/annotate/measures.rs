//! Distances, angles and diameters, as a draughtsman dimensions them.

use super::sheet::{Level, Sheet};
use crate::artwork::{Align, Path, Shape};
use crate::geometry::Point;
use crate::lines::Vec2;
use crate::lines::polyline::{direction, left_of};
use crate::markup::{Measure, Pin};
use crate::mesh::Footing;

/// Where its figure goes: beside a spot, in a direction.
struct Figure {
    spot: Vec2,
    away: Vec2,
    is_seen: bool,
}

/// One that has lost a point, to a cut or with a hidden part, is left out.
pub fn draw(sheet: &mut Sheet, measure: &Measure) {
    let footing = |&pin| sheet.scene.model.shown_footing(pin);
    let Some(footings) = measure.pins().iter().map(footing).collect::<Option<Vec<Footing>>>() else { return };
    let points: Vec<Point> = footings.iter().map(|footing| sheet.locator.follow(footing.point, footing.part)).collect();
    let Some(spots) = points.iter().map(|&point| sheet.spot(point)).collect::<Option<Vec<Vec2>>>() else { return };
    let is_end_on = is_foreshortened(sheet, &points, &spots);
    // A sheet has a better view for it, and keeps its last view for the labels.
    if sheet.scene.cell.is_some_and(|cell| is_end_on || cell.is_last) {
        return;
    }
    let is_seen = points.iter().any(|&point| sheet.is_seen(point));
    // With no word of that, it would be read as the length of something else.
    let reading = sheet.locator.reading(measure).map(|value| if is_end_on { value + " deep" } else { value });
    let beside = Figure { spot: spots[0], away: Vec2::y(), is_seen };
    let figure = match spots[..] {
        _ if is_end_on => beside,
        [from, to] => distance(sheet, [from, to], is_seen),
        [_, via, _] => angle(sheet, [points[0], points[1], points[2]], via, is_seen),
        _ => diameter(sheet, measure.pins()[0], footings[0].part).unwrap_or(beside),
    };
    for (&point, &spot) in points.iter().zip(&spots).filter(|_| spots.len() > 1 || reading.is_none()) {
        sheet.dot(Level::Measures, spot, sheet.is_seen(point));
    }
    let mut text = sheet.text(reading.as_deref().unwrap_or("not round here"));
    text.colour = if figure.is_seen { sheet.ink } else { sheet.dim_ink() };
    let half = Vec2::new(text.width(), text.height()) / 2.0;
    let middle = figure.spot + figure.away * (half.dot(&figure.away.abs()) + 0.25 * sheet.size);
    if sheet.rays.contains(figure.spot) {
        // It may use most of the edge, rather than be pushed back onto its line.
        let inset = half.add_scalar(-1.4 * sheet.size);
        let text = text.at(middle.sup(&(sheet.bounds[0] + inset)).inf(&(sheet.bounds[1] - inset)), Align::Middle);
        sheet.occupied.extend(text.bounds());
        sheet.write(text);
    }
}

fn is_foreshortened(sheet: &Sheet, points: &[Point], spots: &[Vec2]) -> bool {
    /// Of a distance's true length: in one view, and in a sheet.
    const LEAST_SHARES: [f32; 2] = [0.06, 0.7];
    let ([from, to], [start, end]) = (points, spots) else { return false };
    let seen = (end - start).norm() * sheet.rays.point_size(-sheet.rays.view.place(*from).z);
    seen < LEAST_SHARES[usize::from(sheet.scene.cell.is_some())] * (to - from).norm()
}

/// A line with an arrowhead at each end. Where there is no room for those within, they point in from outside.
fn arrows(sheet: &mut Sheet, [from, to]: [Vec2; 2], is_seen: bool) {
    let (length, colour) = (0.7 * sheet.size, if is_seen { sheet.ink } else { sheet.dim_ink() });
    let inward = direction(from, to) * if (to - from).norm() > 2.5 * length { length } else { -length };
    sheet.fine_line(Level::Measures, &[from, to], is_seen);
    sheet.occupied.extend([from, to]);
    for (tip, back) in [(from, inward), (to, -inward)] {
        let wing = left_of(back) * 0.2;
        sheet.add(
            Level::Measures,
            Shape::blot(Path::through(&[tip, tip + back + wing, tip + back - wing, tip]), colour),
        );
    }
}

/// Set off from the points, and clear of the model if that is not far.
fn distance(sheet: &mut Sheet, ends: [Vec2; 2], is_seen: bool) -> Figure {
    /// In letter sizes.
    const OFFSET: f32 = 1.7;
    const FURTHER: usize = 24;
    const OVERSHOOT: f32 = 0.4;
    const SAMPLES: usize = 24;
    let (middle, [low, high]) = ((ends[0] + ends[1]) / 2.0, sheet.extent());
    let across =
        Some(left_of(direction(ends[0], ends[1]))).filter(|across| *across != Vec2::zeros()).unwrap_or(Vec2::y());
    let outward = across * across.dot(&(middle - (low + high) / 2.0)).signum();
    let is_clear = |offset: &Vec2| {
        let spots = (0..=SAMPLES).map(|step| ends[0].lerp(&ends[1], step as f32 / SAMPLES as f32) + offset);
        let is_free = |spot: Vec2| {
            sheet.bounds[0] + Vec2::y() * sheet.margins.foot <= spot
                && spot <= sheet.bounds[1]
                && sheet.rays.hit(spot).is_none()
        };
        spots.into_iter().all(|spot| is_free(spot) && is_free(spot - offset.normalize() * 0.7 * sheet.size))
    };
    let mut offsets =
        (0..FURTHER).flat_map(|step| [outward, -outward].map(|away| away * (OFFSET + step as f32) * sheet.size));
    let offset = offsets.find(is_clear).filter(|_| !sheet.is_in_stereo()).unwrap_or(outward * OFFSET * sheet.size);
    let away = offset.normalize();
    for end in ends {
        sheet.fine_line(Level::Measures, &[end, end + offset + away * OVERSHOOT * sheet.size], is_seen);
    }
    arrows(sheet, ends.map(|end| end + offset), is_seen);
    Figure { spot: middle + offset, away, is_seen }
}

fn angle(sheet: &mut Sheet, [from, via, to]: [Point; 3], corner: Vec2, is_seen: bool) -> Figure {
    const STEPS: usize = 24;
    /// Of the arc, in letter sizes.
    const RADIUS: f32 = 2.6;
    let legs: Vec<Vec2> = [from, via, to].into_iter().filter_map(|point| sheet.spot(point)).collect();
    sheet.fine_line(Level::Measures, &legs, is_seen);
    let usual = RADIUS * sheet.size * sheet.rays.point_size(-sheet.rays.view.place(via).z);
    let radius = usual.min(0.7 * (from - via).norm().min((to - via).norm()));
    let [first, last] = [from, to].map(|end| (end - via).try_normalize(0.0).unwrap_or_default());
    let spoke = |step: usize| first.lerp(&last, step as f32 / STEPS as f32).try_normalize(1e-6);
    let arc: Vec<Vec2> = (0..=STEPS).filter_map(|step| sheet.spot(via + spoke(step)? * radius)).collect();
    if arc.len() < 2 {
        return Figure { spot: corner, away: Vec2::y(), is_seen };
    }
    sheet.fine_line(Level::Measures, &arc, is_seen);
    Figure { spot: arc[arc.len() / 2], away: direction(corner, arc[arc.len() / 2]), is_seen }
}

/// The ring, and a line across it where it looks widest.
fn diameter(sheet: &mut Sheet, pin: Pin, part: usize) -> Option<Figure> {
    const STEPS: usize = 48;
    /// In letter sizes.
    const TAIL: f32 = 1.6;
    /// That are tried, for one that takes the figure off the model.
    const LONGER_TAILS: usize = 16;
    let circle = sheet.locator.circle(pin)?;
    let point = |step: usize| sheet.locator.follow(circle.at((step % STEPS) as f32 / STEPS as f32), part);
    let points: Vec<Point> = (0..=STEPS).map(point).collect();
    let ring: Vec<Vec2> = points.iter().map(|&point| sheet.spot(point)).collect::<Option<_>>()?;
    let are_seen: Vec<bool> = points.iter().map(|&point| sheet.is_seen(point)).collect();
    let mut first = 0;
    for run in are_seen[..STEPS].chunk_by(|a, b| a == b) {
        sheet.fine_line(Level::Measures, &ring[first..=first + run.len()], run[0]);
        first += run.len();
    }
    let span = |step: &usize| (ring[*step] - ring[step + STEPS / 2]).norm();
    let widest = (0..STEPS / 2).max_by(|a, b| span(a).total_cmp(&span(b)))?;
    let mut ends = [ring[widest], ring[widest + STEPS / 2]];
    let [low, high] = sheet.extent();
    ends.sort_by(|a, b| (a - (low + high) / 2.0).norm().total_cmp(&(b - (low + high) / 2.0).norm()));
    let (away, is_seen) = (direction(ends[0], ends[1]), are_seen.contains(&true));
    arrows(sheet, ends, is_seen);
    let mut tails = (0..LONGER_TAILS).map(|step| ends[1] + away * (TAIL + 0.5 * step as f32) * sheet.size);
    let is_clear = |spot: &Vec2| {
        sheet.rays.contains(*spot)
            && [-2.0, 0.0, 2.0].iter().all(|side| sheet.rays.hit(spot + left_of(away) * *side * sheet.size).is_none())
    };
    let spot = tails.find(is_clear).filter(|_| !sheet.is_in_stereo()).unwrap_or(ends[1] + away * TAIL * sheet.size);
    sheet.fine_line(Level::Measures, &[ends[1], spot], is_seen);
    Some(Figure { spot, away, is_seen })
}
