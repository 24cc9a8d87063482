//! The same strokes as the picture's, cut where they pass behind the surface.

use rayon::prelude::*;

use super::Spot;
use super::paths::{Layer, Path, SegmentSet};
use super::visibility::Visibility;
use crate::lines::{self, Creases, LineKind, Pen, PenPoint, Viewpoint};
use crate::mesh::Mesh;
use crate::scene::Settings;
use crate::styles::Style;

/// Between the places where visibility is tried, in points. A change between two is then found by halving.
const STEP: f32 = 1.0;
/// What peeps out or is hidden for less than this, in points, is only rounding.
const SHORTEST_RUN: f32 = 1.5;

#[derive(Clone, Copy, PartialEq)]
enum RunState {
    Seen,
    Hidden,
    OutOfFrame,
}

struct Run {
    state: RunState,
    path: Path,
}

pub fn layers(mesh: &Mesh, visibility: &Visibility, settings: &Settings) -> Vec<Layer> {
    let (common, view) = (&settings.common, &visibility.view);
    let pen =
        Pen { view, settings: &common.lines, light_view: common.light.direction_view(), seed: common.general.seed };
    let suggests = settings.picture.style == Style::Lines;
    let to_eye = |point| view.to_eye(point);
    let viewpoint = Viewpoint::new(mesh, common.surface.backs, &to_eye);
    let strokes = lines::find(&viewpoint, &Creases::new(mesh, &common.lines), &common.lines, suggests);

    let (mut drawn, mut hidden, mut layers) = (SegmentSet::default(), Vec::new(), Vec::new());
    for (kind, name) in [
        (LineKind::Silhouette, "silhouettes"),
        (LineKind::Boundary, "boundaries"),
        (LineKind::Crease, "creases"),
        (LineKind::Suggestive, "suggestive-contours"),
    ] {
        let runs: Vec<Run> = strokes
            .par_iter()
            .filter(|stroke| stroke.kind == kind)
            .flat_map_iter(|stroke| cut(&pen.trace(stroke), visibility))
            .collect();
        let those = |wanted| runs.iter().filter(move |run| run.state == wanted).map(|run| run.path.clone());
        hidden.extend(those(RunState::Hidden).map(|path| Path { width: 0.4 * common.lines.width, ..path }));
        layers.push(Layer { name, paths: drawn.add(those(RunState::Seen).collect()), is_dashed: false });
    }
    if common.lines.hidden {
        layers.insert(0, Layer { name: "hidden", paths: drawn.add(hidden), is_dashed: true });
    }
    layers
}

fn cut(trace: &[PenPoint], visibility: &Visibility) -> Vec<Run> {
    let width = trace.iter().map(|point| point.width).sum::<f32>() / trace.len() as f32;
    let mut runs: Vec<Run> = Vec::new();
    for pair in trace.windows(2) {
        let (Some(from), Some(to)) = (visibility.spot(pair[0].position_view), visibility.spot(pair[1].position_view))
        else {
            continue;
        };
        let [near, far] = [0, 1].map(|end| visibility.nearness(-f64::from(pair[end].position_view.z)));
        let slack = pair[0].slack.max(pair[1].slack);
        // A smooth contour runs a little inside the mesh's own outline, so it counts as seen if it clears either side.
        let aside = Spot::new(from.y - to.y, to.x - from.x).try_normalize(1e-9).unwrap_or_default()
            * if slack > 0.0 { 0.7 } else { 0.0 };
        let state = |t: f32| {
            let (spot, depth) =
                (from.lerp(&to, t), visibility.nearness(near + (far - near) * f64::from(t)) as f32 - slack - 0.001);
            match [spot, spot + aside, spot - aside].iter().all(|&probe| visibility.hides(probe, depth)) {
                _ if !visibility.contains(spot) => RunState::OutOfFrame,
                true => RunState::Hidden,
                false => RunState::Seen,
            }
        };
        let inked = |t: f32| from.lerp(&to, t) + pair[0].tremor.lerp(&pair[1].tremor, t);
        // Each short piece takes the visibility of its middle, which no corner can confuse.
        let count = ((to - from).norm() / STEP).ceil().clamp(1.0, 20_000.0);
        let (mut last_t, mut start) = (0.0, 0.0);
        for piece in 0..count as usize {
            let t = (piece as f32 + 0.5) / count;
            let now = state(t);
            if runs.last().is_none_or(|run| run.state != now) {
                let halve = |[low, high]: [f32; 2], _| {
                    if state((low + high) / 2.0) == now {
                        [low, (low + high) / 2.0]
                    } else {
                        [(low + high) / 2.0, high]
                    }
                };
                start = if piece == 0 { start } else { (0..8).fold([last_t, t], halve)[1] };
                runs.last_mut().into_iter().for_each(|run| run.path.spots.push(inked(start)));
                runs.push(Run { state: now, path: Path { spots: vec![inked(start)], width } });
            }
            last_t = t;
        }
        runs.last_mut().into_iter().for_each(|run| run.path.spots.push(inked(1.0)));
    }
    without_flickers(runs)
}

/// A very short run takes the visibility of the one before it, or at the start, of the one after.
fn without_flickers(runs: Vec<Run>) -> Vec<Run> {
    let mut merged: Vec<Run> = Vec::new();
    for run in runs {
        match merged.last_mut() {
            Some(last) if last.state == run.state || run.path.length() < SHORTEST_RUN => {
                last.path.spots.extend(run.path.spots)
            }
            Some(last) if last.path.length() < SHORTEST_RUN => {
                last.state = run.state;
                last.path.spots.extend(run.path.spots);
            }
            _ => merged.push(run),
        }
    }
    merged
}
