//! The centre-lines of vessels, and the labels of their branches.

use std::f32::consts::TAU;
use std::sync::Arc;

use super::callouts::Callout;
use super::sheet::{Level, Sheet};
use crate::geometry::{Point, Vector, tangents};
use crate::lines::Vec2;
use crate::markup::{PartLabels, VesselColour};
use crate::mesh::analysis::bvh::Ray;
use crate::mesh::vessels::{Station, Tree, length};
use crate::scene::margins::MOST_LABELS;

/// `None` unless the settings ask for it.
pub fn tree(sheet: &Sheet) -> Option<Arc<Tree>> {
    sheet.scene.model.known_vessels().filter(|_| sheet.settings.explanation.needs_vessels())
}

pub fn plotted_branch(sheet: &Sheet, tree: &Tree) -> Option<usize> {
    let explanation = &sheet.settings.explanation;
    tree.find(&explanation.vessels.plot, &explanation.markup.branches)
}

/// Where branches have the colours, the labels are theirs too.
pub fn stand_for_the_parts(sheet: &Sheet) -> bool {
    let explanation = &sheet.settings.explanation;
    explanation.labels.parts != PartLabels::None && explanation.vessels.colour == VesselColour::Branch
}

/// `None` where it is hidden or cut away.
fn drawn_at(sheet: &Sheet, station: Station) -> Option<Point> {
    let model = &sheet.scene.model;
    let footing = model.footing_at(station.centre, None).filter(|&footing| !model.has_lost(footing))?;
    Some(sheet.locator.follow(station.centre, footing.part))
}

/// They show through the wall.
pub fn draw_lines(sheet: &mut Sheet) {
    let Some(tree) = tree(sheet).filter(|_| sheet.settings.explanation.vessels.lines) else { return };
    for branch in &tree.branches {
        let spots: Vec<Option<Vec2>> =
            branch.stations.iter().map(|&station| sheet.spot(drawn_at(sheet, station)?)).collect();
        for run in spots.split(Option::is_none).filter(|run| run.len() > 1) {
            sheet.line(
                Level::CentreLines,
                &run.iter().flatten().copied().collect::<Vec<_>>(),
                sheet.ink,
                sheet.fine_width(),
            );
        }
        spots[0]
            .filter(|_| branch.parent.is_some())
            .into_iter()
            .for_each(|fork| sheet.dot(Level::CentreLines, fork, true));
    }
}

/// For a camera inside, round the stations near it.
pub fn draw_rings(sheet: &mut Sheet) {
    const SPOKES: usize = 64;
    /// In radii of the vessel.
    const FURTHEST_RING: f32 = 16.0;
    const FURTHEST_WALL: f32 = 1.9;
    /// In points, for a ring at the eye.
    const WIDTH: f32 = 1.0;
    let wants_them = sheet.scene.is_in_flight() && sheet.settings.explanation.vessels.rings;
    let Some(tree) = tree(sheet).filter(|_| wants_them) else { return };
    let (model, mesh, bvh) = (&sheet.scene.model, sheet.rays.mesh, sheet.rays.mesh.bvh());
    for three in tree.branches.iter().flat_map(|branch| branch.stations[branch.own_stations()].windows(3)) {
        let along = (three[2].centre - three[0].centre).try_normalize(0.0).unwrap_or_else(Vector::x);
        let [centre, ahead] =
            [three[1].centre, three[1].centre + along * three[1].radius].map(|point| model.placed(point, None));
        let radius = (ahead - centre).norm();
        let nearness = 1.0 - sheet.rays.view.place(centre).coords.norm() / (FURTHEST_RING * radius);
        if nearness <= 0.0 {
            continue;
        }
        let [east, north] = tangents(along);
        let on_the_wall = |spoke: usize| {
            let (sin, cos) = (TAU * spoke as f32 / SPOKES as f32).sin_cos();
            let (way, mut wall) = (east * cos + north * sin, None);
            let ray = Ray { origin: centre.cast(), direction: way.cast(), length: (FURTHEST_WALL * radius).into() };
            bvh.cast(ray, |triangle, ray| {
                if let Some(hit) = ray.meets(mesh.corners(triangle)) {
                    ray.length = hit.distance;
                    // A little inside, so that the wall's own bumps do not hide it.
                    wall = Some(centre + way * 0.985 * hit.distance as f32);
                }
            });
            wall
        };
        let ring: Vec<Option<Point>> = (0..=SPOKES).map(on_the_wall).collect();
        for run in ring
            .split(Option::is_none)
            .flat_map(|arc| sheet.seen_runs(arc.iter().flatten().copied()))
            .collect::<Vec<_>>()
        {
            sheet.line(Level::Guides, &run, sheet.ink.mixed(sheet.paper, 0.3), WIDTH * nearness * nearness);
        }
    }
}

pub fn callouts(sheet: &Sheet) -> Vec<Callout> {
    let Some(tree) = tree(sheet).filter(|_| !sheet.scene.is_in_flight()) else { return Vec::new() };
    let rules = &sheet.settings.explanation.markup.branches;
    let callout = |station: Station, text: String| {
        /// In radii: the wall of a vessel that is not quite round.
        const WALL: f32 = 1.8;
        let point = drawn_at(sheet, station)?;
        let scale = (sheet.scene.model.whole().normalising.radius / sheet.scene.normalising().radius) as f32;
        Callout::at(
            sheet,
            point,
            text,
            sheet.is_seen(point + sheet.rays.view.to_eye(point) * WALL * station.radius * scale),
        )
    };
    let at_the_middle = |branch: usize, text: String| {
        let stations = &tree.branches[branch].stations;
        let tries = [4, 3, 5, 2, 6].map(|eighths| callout(stations[stations.len() * eighths / 8], text.clone()));
        tries.iter().flatten().find(|callout| callout.is_seen).or(tries.iter().flatten().next()).cloned()
    };
    let narrowest = plotted_branch(sheet, &tree).and_then(|branch| {
        let station = tree.branches[branch].stations[tree.branches[branch].narrowest()];
        let radius = sheet.scene.model.in_file(station.radius);
        callout(station, format!("narrowest: radius {}", sheet.scene.written(radius, 3)))
    });
    let named: Vec<(usize, String)> =
        rules.iter().filter_map(|rule| tree.find(&rule.branch, &[]).zip(rule.name.clone())).collect();
    let mut others: Vec<usize> = (0..tree.branches.len()).filter(|_| stand_for_the_parts(sheet)).collect();
    others.retain(|branch| named.iter().all(|(own, _)| own != branch));
    others.sort_by(|&a, &b| length(&tree.branches[b].stations).total_cmp(&length(&tree.branches[a].stations)));
    let inherited = tree.passed_down(rules, |rule| rule.name.clone());
    let others = others.into_iter().take(MOST_LABELS).filter_map(|branch| {
        let name = inherited[branch]
            .as_ref()
            .map_or(Tree::name_of(branch), |name| format!("{name} ({})", Tree::name_of(branch)));
        at_the_middle(branch, name).map(|callout| Callout { count: Some(1), ..callout })
    });
    narrowest
        .into_iter()
        .chain(named.iter().filter_map(|(branch, name)| at_the_middle(*branch, name.clone())))
        .chain(others)
        .collect()
}
