//! What gets a label, and the spot that its leader points at.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::sheet::Sheet;
use super::vessels;
use crate::geometry::Point;
use crate::lines::{RayCaster, Vec2};
use crate::markup::{Explanation, PartLabels};
use crate::mesh::Model;
use crate::scene::margins::MOST_LABELS;

#[derive(Clone)]
pub struct Callout {
    /// Of the model.
    pub point: Point,
    /// Where that is for the layout, and for the eye that is drawn.
    pub spot: Vec2,
    pub tip: Vec2,
    pub text: String,
    pub is_seen: bool,
    /// How many parts have its name. `None` for a note or a branch.
    pub count: Option<usize>,
}

impl Callout {
    /// `None` outside the picture.
    pub fn at(sheet: &Sheet, point: Point, text: String, is_seen: bool) -> Option<Self> {
        let spot = sheet.spot(point).filter(|&spot| sheet.rays.contains(spot))?;
        Some(Self { point, spot, tip: spot, text, is_seen, count: None })
    }
}

/// What matters most comes first: the notes, the branches, and then the parts by how much is seen of them.
pub fn gather(sheet: &Sheet) -> Vec<Callout> {
    let explanation = &sheet.settings.explanation;
    let notes = explanation.markup.notes.par_iter().filter(|_| explanation.labels.notes).filter_map(|note| {
        let footing = sheet.scene.model.shown_footing(note.pin())?;
        let point = sheet.locator.follow(footing.point, footing.part);
        Callout::at(sheet, point, note.text.clone(), sheet.is_seen(point))
    });
    let mut callouts: Vec<Callout> = notes.collect();
    callouts.extend(vessels::callouts(sheet));
    if explanation.labels.parts != PartLabels::None && !vessels::stand_for_the_parts(sheet) {
        callouts.extend(of_parts(sheet));
    }
    callouts
}

/// For each part, as it is written.
fn names(model: &Model, explanation: &Explanation) -> Vec<String> {
    let parts = &model.parts;
    let mut names = match explanation.labels.tidy {
        // It would say nothing.
        _ if parts.list.len() == 1 && parts.are_pieces() => vec![String::new()],
        true => parts.tidy_names(),
        false => parts.list.iter().map(|part| part.name.clone()).collect(),
    };
    let index = model.whole().names();
    for (rule, name) in explanation.markup.parts.iter().filter_map(|rule| Some((rule, rule.name.as_ref()?))) {
        index.chosen(&rule.choice()).parts.into_iter().for_each(|part| names[part].clone_from(name));
    }
    names
}

/// Of all the parts with one name.
#[derive(Default)]
struct Showing {
    samples: usize,
    /// How far the best spot is from any other part, and that spot.
    best: Option<(f32, Vec2)>,
}

/// One for each name, in the middle of the widest area that is seen of it.
fn of_parts(sheet: &Sheet) -> Vec<Callout> {
    /// In points.
    const STEP: f32 = 2.0;
    /// A part that shows less is a speck.
    const FEWEST_SAMPLES: usize = 5;
    let model = &sheet.scene.model;
    let names = names(model, &sheet.settings.explanation);
    let ghost = model.ghost().map(|ghost| (ghost, sheet.settings.mesh_of(ghost)));
    let ghost = ghost
        .as_ref()
        .map(|(ghost, mesh)| (*ghost, sheet.settings.common.surface.ray_caster(mesh, sheet.rays.view.clone())));
    let [low, high] = sheet.extent();
    let (low, high) = (low.sup(&sheet.bounds[0]), high.inf(&sheet.bounds[1]));
    let [columns, rows] = [0, 1].map(|axis| ((high[axis] - low[axis]) / STEP) as usize + 1);
    let spot_of = |index: usize| low + Vec2::new((index % columns) as f32, (index / columns) as f32) * STEP;
    let part_in = |model: &Model, rays: &RayCaster, spot: Vec2| {
        Some(model.parts.part_of(rays.solid_hit(spot).or_else(|| rays.hit(spot))?.point.triangle))
    };
    let part_at = |spot: Vec2| {
        part_in(model, &sheet.rays, spot)
            .or_else(|| ghost.as_ref().and_then(|(ghost, rays)| part_in(ghost, rays, spot)))
    };
    let parts: Vec<Option<u32>> = (0..columns * rows).into_par_iter().map(|index| part_at(spot_of(index))).collect();

    let mut showings: FxHashMap<&str, Showing> = FxHashMap::default();
    for (index, (part, depth)) in parts.iter().zip(depths(&parts, columns)).enumerate() {
        let Some(name) = part.map(|part| names[part as usize].as_str()).filter(|name| !name.is_empty()) else {
            continue;
        };
        let showing = showings.entry(name).or_default();
        showing.samples += 1;
        // Of two spots that are about as good, the outer one needs the shorter leader.
        let merit =
            depth.sqrt() * (1.0 + 0.6 * (spot_of(index) - (low + high) / 2.0).norm() / (high - low).norm().max(1.0));
        showing.best = showing.best.filter(|(best, _)| *best >= merit).or(Some((merit, spot_of(index))));
    }
    let mut showings: Vec<_> = showings.into_iter().filter(|(_, showing)| showing.samples >= FEWEST_SAMPLES).collect();
    showings.sort_by_key(|(name, showing)| (std::cmp::Reverse(showing.samples), *name));
    let is_drawn =
        |part: usize| std::iter::once(&**model).chain(model.ghost()).any(|model| model.parts.list[part].triangles > 0);
    let callout = |(name, showing): (&str, Showing)| {
        let count = (0..names.len()).filter(|&part| names[part] == name && is_drawn(part)).count();
        let (_, spot) = showing.best?;
        // A ghost's label is as pale as its lines.
        let point_in = |rays: &RayCaster| Some(rays.hit(spot)?.point.vertex(rays.mesh).position);
        let solid = point_in(&sheet.rays);
        let point = solid.or_else(|| point_in(&ghost.as_ref()?.1))?;
        Some(Callout { count: Some(count), ..Callout::at(sheet, point, name.into(), solid.is_some())? })
    };
    showings.into_iter().take(MOST_LABELS).filter_map(callout).collect()
}

/// For each sample, about how many steps it is from one with another label: a chamfer transform.
fn depths(labels: &[Option<u32>], columns: usize) -> Vec<f32> {
    let rows = labels.len() / columns;
    let mut depths = vec![f32::MAX; labels.len()];
    for (index, sign) in
        (0..labels.len()).map(|index| (index, 1)).chain((0..labels.len()).rev().map(|index| (index, -1)))
    {
        for [right, up] in [[-1, 0], [-1, -1], [0, -1], [1, -1]] {
            let column = (index % columns).checked_add_signed(sign * right).filter(|&column| column < columns);
            let row = (index / columns).checked_add_signed(sign * up).filter(|&row| row < rows);
            let alike = column
                .zip(row)
                .map(|(column, row)| row * columns + column)
                .filter(|&other| labels[other] == labels[index]);
            depths[index] =
                depths[index].min(alike.map_or(0.0, |other| depths[other]) + (right as f32).hypot(up as f32));
        }
    }
    depths
}
