//! What stands along the foot of the picture: the plot of a branch's radius, the key to calibres, and the scale bar.

use super::sheet::{Level, Sheet};
use super::vessels;
use crate::artwork::{Align, Path, Shape, Text};
use crate::lines::Vec2;
use crate::markup::VesselColour;
use crate::mesh::vessels::{Tree, calibre_colour, length};
use crate::scene::pins::rounded;

pub fn draw(sheet: &mut Sheet) {
    /// In letter sizes.
    const GAP: f32 = 3.0;
    let mut corner = sheet.bounds[0];
    if let Some(tree) = vessels::tree(sheet) {
        if let Some(branch) = vessels::plotted_branch(sheet, &tree) {
            corner.x += plot(sheet, corner, &tree, branch) + GAP * sheet.size;
        }
        if sheet.settings.explanation.vessels.colour == VesselColour::Calibre {
            corner.x += calibres(sheet, corner, &tree) + GAP * sheet.size;
        }
    }
    if sheet.settings.has_scale_bar() && sheet.rays.view.ortho {
        scale_bar(sheet, corner);
    }
}

fn small_print(sheet: &mut Sheet, text: &str, anchor: Vec2, align: Align) {
    sheet.write(Text::wrapped(text, 0.85 * sheet.size, f32::MAX, sheet.ink).at(anchor, align));
}

/// The greatest of 1, 2 or 5 times a power of ten that is no more than `most`.
fn round_number(most: f64) -> f64 {
    let power = 10f64.powf(most.log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|digit| digit * power).find(|&number| number <= most).unwrap_or(power)
}

fn scale_bar(sheet: &mut Sheet, corner: Vec2) {
    /// In letter sizes.
    const LONGEST: f32 = 14.0;
    const HEIGHT: f32 = 0.35;
    let per_point =
        f64::from(sheet.rays.point_size(1.0) / sheet.rays.view.deform.scale.x) * sheet.scene.normalising().radius;
    let length = round_number(f64::from(LONGEST * sheet.size) * per_point);
    let blocks = if rounded(length, 1).contains('2') { 4 } else { 5 };
    let block = Vec2::new((length / per_point) as f32 / blocks as f32, HEIGHT * sheet.size);
    let start = |number: usize| corner + Vec2::x() * block.x * number as f32;
    let whole = [corner, start(blocks - 1) + block];
    sheet.clear(whole);
    for number in (0..blocks).step_by(2) {
        sheet.add(Level::Keys, Shape::blot(Path::rectangle([start(number), start(number) + block]), sheet.ink));
    }
    sheet.add(Level::Keys, Shape::line(Path::rectangle(whole), sheet.ink, sheet.fine_width()));
    let above = Vec2::y() * 1.1 * sheet.size;
    small_print(sheet, "0", corner + above, Align::Middle);
    small_print(sheet, &sheet.scene.written(length, 1), start(blocks) + above, Align::Middle);
}

/// Returns its width, as the next does.
fn calibres(sheet: &mut Sheet, corner: Vec2, tree: &Tree) -> f32 {
    const STEPS: usize = 48;
    let size = Vec2::new(12.0, 0.6) * sheet.size;
    for step in 0..STEPS {
        // Each lies over the rest of the one before, so that no seam shows.
        let band = [corner + Vec2::x() * size.x * step as f32 / STEPS as f32, corner + size];
        sheet.add(Level::Keys, Shape::blot(Path::rectangle(band), calibre_colour((step as f32 + 0.5) / STEPS as f32)));
    }
    sheet.add(Level::Keys, Shape::line(Path::rectangle([corner, corner + size]), sheet.ink, sheet.fine_width()));
    let [least, most] = tree.calibres().map(|radius| 2.0 * sheet.scene.model.in_file(radius));
    let above = corner + Vec2::y() * 1.35 * sheet.size;
    small_print(sheet, &format!("Ø {}", rounded(least, 2)), above, Align::Start);
    small_print(sheet, &sheet.scene.written(most, 2), above + Vec2::x() * size.x, Align::End);
    size.x
}

fn plot(sheet: &mut Sheet, corner: Vec2, tree: &Tree, number: usize) -> f32 {
    /// In letter sizes: of the axes, and from the corner to their origin.
    const AXES: Vec2 = Vec2::new(17.0, 5.6);
    const INSET: Vec2 = Vec2::new(2.6, 1.3);
    const HEADROOM: f32 = 1.15;
    let (branch, size) = (&tree.branches[number], sheet.size);
    let in_file = |length: f32| sheet.scene.model.in_file(length);
    let (origin, axes) = (corner + INSET * size, AXES * size);
    let widest = branch.stations.iter().map(|station| station.radius).fold(0.0, f32::max);
    let range = Vec2::new(length(&branch.stations), HEADROOM * widest);
    let steps = branch.stations.windows(2).scan(0.0, |sum, pair| {
        *sum += pair[0].distance(&pair[1]);
        Some(*sum)
    });
    let distances: Vec<f32> = std::iter::once(0.0).chain(steps).collect();
    let spot = |index: usize| {
        let place = Vec2::new(distances[index], branch.stations[index].radius);
        origin + place.component_div(&range).component_mul(&axes)
    };
    let curve: Vec<Vec2> = (0..branch.stations.len()).map(spot).collect();
    let [narrowest, end] = [spot(branch.narrowest()), origin + Vec2::x() * axes.x];
    let least = in_file(branch.stations[branch.narrowest()].radius);
    let names = tree.passed_down(&sheet.settings.explanation.markup.branches, |rule| rule.name.clone());
    let title = format!("Radius along {}", names[number].clone().unwrap_or(Tree::name_of(number)));
    let figures =
        [rounded(in_file(widest), 3), sheet.scene.written(least, 3), sheet.scene.written(in_file(range.x), 3)];

    sheet.clear([corner - Vec2::y() * 0.3 * size, origin + axes + Vec2::repeat(1.6 * size)]);
    let area = [&[origin], &curve[..], &[end, origin]].concat();
    sheet.add(Level::Keys, Shape::blot(Path::through(&area), sheet.ink.mixed(sheet.paper, 0.88)));
    sheet.line(Level::Keys, &[origin + Vec2::y() * axes.y, origin, end], sheet.ink, sheet.fine_width());
    sheet.line(Level::Keys, &curve, sheet.ink, 2.0 * sheet.fine_width());
    sheet.line(Level::Keys, &[Vec2::new(narrowest.x, origin.y), narrowest], sheet.dim_ink(), sheet.fine_width());
    sheet.add(Level::Keys, Shape::blot(Path::circle(narrowest, 0.24 * size), calibre_colour(0.0)));
    let (left, down) = (Vec2::x() * 0.4 * size, Vec2::y() * 0.8 * size);
    small_print(sheet, &title, origin + Vec2::y() * (axes.y + 0.7 * size), Align::Start);
    small_print(sheet, &figures[0], origin + Vec2::y() * axes.y / HEADROOM - left, Align::End);
    small_print(sheet, "0", origin - left, Align::End);
    small_print(sheet, &format!("length {}", figures[2]), end - down, Align::End);
    let (side, align) = if narrowest.x > origin.x + 0.55 * axes.x { (-1.0, Align::End) } else { (1.0, Align::Start) };
    let beside = Vec2::new(narrowest.x + side * 0.4 * size, origin.y + 0.7 * size);
    sheet.write_plainly(
        Text::wrapped(&format!("least {}", figures[1]), 0.85 * size, f32::MAX, sheet.ink).at(beside, align),
    );
    (INSET.x + AXES.x) * size
}
