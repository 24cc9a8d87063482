//! The outlines of a section, and the hatching of its caps.

use rayon::prelude::*;

use super::sheet::{Level, Sheet};
use crate::geometry::{Point, Vector};
use crate::lines::Vec2;
use crate::markup::CapFill;
use crate::mesh::Mesh;
use crate::mesh::arrange::{Arranged, Cap, Rim};
use crate::styles::{Family, Style};

/// In degrees. Solids that are next in size are likely to be neighbours, and differ most.
const ANGLES: [f32; 6] = [45.0, 135.0, 30.0, 120.0, 60.0, 150.0];

/// A piece of one line of the hatching.
struct Piece {
    line: i32,
    /// Along the line, at rest.
    span: [f32; 2],
    ends: [Point; 2],
}

pub fn draw(sheet: &mut Sheet, arranged: &Arranged) {
    /// In points.
    const OUTLINE_WIDTH: f32 = 1.15;
    /// It stands for the thickness of a wall.
    const SHEET_WIDTH: f32 = 1.9;
    const HATCH_WIDTH: f32 = 0.42;
    if !sheet.settings.common.surface.show {
        return;
    }
    let mesh = sheet.rays.mesh;
    let style = sheet.settings.picture.style;
    let is_grey = style.is_hatched() || matches!(style, Style::Lines | Style::Pencil | Style::Screentone);
    // There a cap has the very tone of the walls behind it.
    let is_flat = style == Style::Comic || style.family() == Family::Toon;
    let is_hatched = match arranged.arrangement.section.fill {
        CapFill::Auto => is_grey || is_flat || arranged.whole.mesh.palette().is_colourless,
        fill => fill == CapFill::Hatch,
    };
    let runs_on = |cap: &Cap, line: Vec<Point>| {
        let rays = &sheet.rays;
        // Where solids overlap, another's cap is only just in front.
        let is_on_top = |point: Point| {
            let hit = (-point.z > rays.view.near && rays.contains(rays.spot(point)))
                .then(|| rays.solid_hit(rays.spot(point)));
            hit.flatten().is_some_and(|hit| cap.triangles.binary_search(&(hit.point.triangle as u32)).is_ok())
        };
        sheet.runs_where(&line.into_iter().map(|point| rays.view.place(point)).collect::<Vec<_>>(), is_on_top)
    };
    let caps = arranged.caps.par_iter().filter(|_| is_hatched);
    let hatch_runs: Vec<Vec<Vec2>> = caps
        .flat_map(|cap| hatching(sheet, cap).into_par_iter().flat_map_iter(move |line| runs_on(cap, line)))
        .collect();
    hatch_runs.iter().for_each(|run| sheet.line(Level::SectionHatching, run, sheet.ink, HATCH_WIDTH));
    let seen_of = |rim: &Rim| sheet.seen_runs(rim.positions.iter().map(|&position| mesh.positions[position as usize]));
    for (rim, runs) in arranged.rims.iter().zip(arranged.rims.par_iter().map(seen_of).collect::<Vec<_>>()) {
        let width = if rim.is_of_a_sheet { SHEET_WIDTH } else { OUTLINE_WIDTH };
        runs.iter().for_each(|run| sheet.line(Level::SectionOutlines, run, sheet.ink, width));
    }
}

/// Lines in the plane, which keep to the cap as it moves. A small cap has closer ones, as on a drawing.
fn hatching(sheet: &Sheet, cap: &Cap) -> Vec<Vec<Point>> {
    /// In points.
    const SPACINGS: [f32; 2] = [2.7, 4.6];
    const LINES_ACROSS: f32 = 11.0;
    /// In radii, however far the view is magnified.
    const CLOSEST: f32 = 1e-3;
    const JOINED: f32 = 1e-5;
    let (mesh, rest) = (sheet.rays.mesh, sheet.rays.mesh.at_rest());
    let point_size = sheet.rays.point_size((-sheet.rays.view.centre().z).max(0.25)) / mesh.scale();
    let area: f32 = cap.triangles.iter().map(|&triangle| rest.triangle_area(triangle as usize)).sum();
    let spacing = (area.sqrt() / LINES_ACROSS).clamp(SPACINGS[0] * point_size, SPACINGS[1] * point_size).max(CLOSEST);
    let [east, north] = [1, 2].map(|step| Vector::ith((cap.axis + step) % 3, 1.0));
    let (sin, cos) = ANGLES[cap.solid % ANGLES.len()].to_radians().sin_cos();
    let [along, across] = [east * cos + north * sin, (north * cos - east * sin) / spacing];
    let mut pieces: Vec<Piece> =
        cap.triangles.iter().flat_map(|&triangle| pieces(mesh, triangle as usize, along, across)).collect();
    pieces.retain(|piece| piece.span[1] - piece.span[0] > 0.1 * JOINED);
    pieces.sort_by(|a, b| a.line.cmp(&b.line).then(a.span[0].total_cmp(&b.span[0])));
    let lines = pieces.chunk_by(|a, b| a.line == b.line && b.span[0] - a.span[1] < JOINED);
    lines.map(|line| std::iter::once(line[0].ends[0]).chain(line.iter().map(|piece| piece.ends[1])).collect()).collect()
}

/// The lines lie where the distance `across` is a whole number.
fn pieces(mesh: &Mesh, triangle: usize, along: Vector, across: Vector) -> impl Iterator<Item = Piece> {
    let (at_rest, posed) = (mesh.at_rest().corners(triangle), mesh.corners(triangle));
    let levels = at_rest.map(|corner| corner.coords.dot(&across));
    let lines = levels.into_iter().fold(f32::MAX, f32::min).ceil() as i32
        ..=levels.into_iter().fold(f32::MIN, f32::max).floor() as i32;
    lines.filter_map(move |line| {
        let sides = [[0, 1], [1, 2], [2, 0]]
            .into_iter()
            .filter(|&[a, b]| (levels[a] > line as f32) != (levels[b] > line as f32));
        let mut crossings = sides.map(|[a, b]| {
            let share = (line as f32 - levels[a]) / (levels[b] - levels[a]);
            (at_rest[a].lerp(&at_rest[b], share).coords.dot(&along), posed[a].lerp(&posed[b], share))
        });
        let mut ends = [crossings.next()?, crossings.next()?];
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        Some(Piece { line, span: ends.map(|end| end.0), ends: ends.map(|end| end.1) })
    })
}
