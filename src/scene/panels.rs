//! Several views of the model in one picture, aligned and at one scale.
//!
//! Each panel is the whole picture with the model moved into one cell, so paper and pen are the same in all.

use nalgebra::Vector2;

use super::Scene;
use super::margins::Margins;
use crate::camera::{Bearing, NamedView};
use crate::passes::settings::light::Grounding;

/// Between two views and round them all, as a share of the largest one's longer side.
const GAP: f32 = 0.14;

pub struct Panel {
    pub scene: Scene,
    /// The corners of the scene's cell.
    pub cell: [Vector2<f32>; 2],
}

#[derive(Clone, Copy)]
pub struct Cell {
    /// Low and high, from 0 to 1 across the picture with y up.
    pub corners: [Vector2<f32>; 2],
    /// What a sheet needs only once goes in the first or the last.
    pub is_first: bool,
    pub is_last: bool,
}

/// In view space.
struct Extent {
    middle: Vector2<f32>,
    size: Vector2<f32>,
}

impl Scene {
    /// Empty for a picture of one view.
    pub fn panels(&self, aspect: f32) -> Vec<Panel> {
        let named = |views: &[NamedView]| views.iter().filter_map(|view| view.bearing()).collect::<Vec<_>>();
        let level = |azimuth| Bearing { azimuth, elevation: 0.0 };
        // From the bottom left. A sheet is in third-angle projection.
        let (bearings, columns) = match self.settings.camera.view {
            NamedView::Sheet => (named(&[NamedView::Front, NamedView::Right, NamedView::Top, NamedView::Iso]), 2),
            NamedView::Turnaround => ([0.0, 45.0, 90.0, 180.0].map(level).to_vec(), 4),
            _ => return Vec::new(),
        };
        let scenes: Vec<Self> = bearings.into_iter().map(|bearing| self.square_on(bearing)).collect();
        let mut extents: Vec<Extent> = scenes.iter().map(|scene| scene.extent(aspect)).collect();
        self.make_room_for_labels(&mut extents, columns, aspect);
        let gap = GAP * extents.iter().map(|extent| extent.size.max()).fold(0.0, f32::max);
        let count = scenes.len();
        let place = |index: usize| [index % columns, index / columns];
        // For each axis, where the cells begin and end.
        let edges = [0, 1].map(|axis| {
            let mut edges = vec![0.0];
            for slot in 0..=place(extents.len() - 1)[axis] {
                let within = extents.iter().enumerate().filter(|&(index, _)| place(index)[axis] == slot);
                edges.push(edges[slot] + gap + within.map(|(_, extent)| extent.size[axis]).fold(0.0, f32::max));
            }
            edges
        });
        let whole = Vector2::from_fn(|axis, _| edges[axis][edges[axis].len() - 1]);
        let picture = Vector2::new(aspect, 1.0) * ((whole.x + gap) / aspect).max(whole.y + gap);
        let panel = |(index, (mut scene, extent)): (usize, (Self, Extent))| {
            let corner = |end: usize| Vector2::from_fn(|axis, _| edges[axis][place(index)[axis] + end]) - whole / 2.0;
            let half_height = scene.view(aspect).half_size.y;
            scene.settings.camera.zoom = half_height / (picture.y / 2.0);
            scene.settings.camera.pan = ((corner(0) + corner(1)) / 2.0 - extent.middle).push(0.0);
            // The outer cells reach the picture's edges.
            let share = |end: usize| {
                Vector2::from_fn(|axis, _| match place(index)[axis] + end {
                    0 => 0.0,
                    edge if edge == edges[axis].len() - 1 => 1.0,
                    _ => corner(end)[axis] / picture[axis] + 0.5,
                })
            };
            let corners = [0, 1].map(share);
            scene.cell = Some(Cell { corners, is_first: index == 0, is_last: index == count - 1 });
            Panel { scene, cell: corners }
        };
        scenes.into_iter().zip(extents).enumerate().map(panel).collect()
    }

    /// Itself, or those of its panels.
    pub fn views(&self, aspect: f32) -> Vec<Self> {
        let panels = self.panels(aspect);
        if panels.is_empty() { vec![self.clone()] } else { panels.into_iter().map(|panel| panel.scene).collect() }
    }

    /// They go round the last view.
    fn make_room_for_labels(&self, extents: &mut [Extent], columns: usize, aspect: f32) {
        /// For balloons, in heights of the picture.
        const RING: f32 = 0.07;
        /// The gaps and the labels make the picture about this much larger than its views.
        const GROWTH: f32 = 1.4;
        let margins = Margins { foot: 0.0, ..Margins::new(&self.settings.explanation, &self.model, aspect) };
        let [low, high] = margins.in_heights();
        let width: f32 = extents[..columns].iter().map(|extent| extent.size.x).sum();
        let height =
            GROWTH * extents.iter().step_by(columns).map(|extent| extent.size.y).sum::<f32>().max(width / aspect);
        if let Some(last) = extents.last_mut().filter(|_| margins != Margins::default()) {
            last.size += (low + high).add_scalar(RING) * height;
            last.middle += (high - low) * height / 2.0;
        }
    }

    fn square_on(&self, bearing: Bearing) -> Self {
        let mut scene = self.clone();
        let camera = &mut scene.settings.camera;
        camera.face(self.settings.before_its_front(&self.model, bearing));
        (camera.ortho, camera.tight, camera.zoom) = (true, false, 1.0);
        scene.settings.explanation.vessels.fly.clear();
        // It would run over the edge of the cell.
        scene.settings.common.tone.ground = Grounding::Off;
        scene
    }

    fn extent(&self, aspect: f32) -> Extent {
        let view = self.view(aspect);
        let mesh = self.mesh();
        let hull = mesh.hull();
        let nothing = [Vector2::repeat(f32::MAX), Vector2::repeat(f32::MIN)];
        let [low, high] = hull
            .iter()
            .map(|&point| view.place(point).coords.xy())
            .fold(nothing, |[low, high], at| [low.inf(&at), high.sup(&at)]);
        Extent {
            middle: (low + high) / 2.0,
            size: (high - low).add_scalar(2.0 * self.settings.in_effect().common.reach() * mesh.scale()),
        }
    }
}
