//! Random solids and views, for property tests.

use proptest::prelude::*;

use super::{circle, grid};
use crate::mesh::Model;

/// A ball or a ring in a few facets, squashed and dented.
#[derive(Clone, Debug)]
pub struct FacetedSolid {
    facets: [u32; 2],
    is_ring: bool,
    stretch: [f32; 3],
    roughness: f32,
    seed: u64,
}

impl FacetedSolid {
    pub fn model(&self) -> Model {
        let [columns, rows] = self.facets;
        grid(columns, rows, |u, v| {
            let is_pole = !self.is_ring && v.fract() == 0.0;
            let vertex = if is_pole { v as u64 } else { (u.fract() * 1e3) as u64 * 1000 + (v.fract() * 1e3) as u64 };
            let size = 1.0 - self.roughness * fastrand::Rng::with_seed(self.seed ^ vertex).f32();
            let [height, radius] = match circle(if self.is_ring { v } else { v / 2.0 }).map(|side| side * size) {
                [height, radius] if self.is_ring => [height, 2.5 + radius],
                [height, _] if is_pole => [height, 0.0],
                profile => profile,
            };
            let place = [radius * circle(u)[0], height, radius * circle(u)[1]];
            [0, 1, 2].map(|axis| place[axis] * self.stretch[axis])
        })
    }
}

pub fn any_faceted_solid() -> impl Strategy<Value = FacetedSolid> {
    let roughness = prop_oneof![Just(0.0), 0.0..0.5f32];
    ([3..28u32, 3..16u32], any::<bool>(), [0.3..1.0f32, 0.3..1.0, 0.3..1.0], roughness, any::<u64>()).prop_map(
        |(facets, is_ring, stretch, roughness, seed)| FacetedSolid { facets, is_ring, stretch, roughness, seed },
    )
}

/// As assignments. Views along an axis, which put faces edge on, are common.
pub fn any_view() -> impl Strategy<Value = String> {
    let angle = |most: i32| prop_oneof![3 => -most..=most, 1 => Just(0), 1 => Just(90)];
    (angle(180), angle(90), any::<bool>()).prop_map(|(azimuth, elevation, ortho)| {
        format!("camera.azimuth={azimuth} camera.elevation={elevation} camera.ortho={ortho}")
    })
}
