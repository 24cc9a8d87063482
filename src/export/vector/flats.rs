//! A plate of colours as a few flat ones. Plain materials keep theirs exactly, and the rest are given swatches.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::plate::{Plate, over};
use super::{Tracer, swatches};
use crate::artwork::{Layer, Shape};
use crate::geometry::Vector;
use crate::lines::regions;
use crate::mesh::{Mesh, Submesh};
use crate::params::Colour;
use crate::passes::DrawResult;

/// In points: how finely shapes are traced.
pub const STEP: f32 = 1.0;

/// To eight bits a channel, so that it can be a label.
pub type Swatch = [u8; 3];

pub struct Flats {
    pub plate: Plate,
    /// For each of its samples.
    pub swatches: Vec<Option<Swatch>>,
}

impl Flats {
    /// `most` swatches stand for the colours that are not plain.
    pub fn new(
        plate: Plate,
        mesh: &Mesh,
        most: usize,
        paper: Colour,
        is_wanted: impl Fn(Swatch) -> bool + Sync,
    ) -> Self {
        /// Swatches are chosen from one sample in so many.
        const STRIDE: usize = 37;
        let own = |&sample: &[u8; 4]| {
            (sample[3] > 0).then(|| as_colour(over(sample, paper.0.into())).bytes()).filter(|&it| is_wanted(it))
        };
        let own: Vec<Option<Swatch>> = plate.samples().par_iter().map(own).collect();
        let mut areas: FxHashMap<Swatch, usize> = FxHashMap::default();
        for alike in own.chunk_by(PartialEq::eq) {
            // A sample that differs from its neighbour is no flat colour.
            alike[0].into_iter().for_each(|colour| *areas.entry(colour).or_default() += alike.len() - 1);
        }
        let mut colours = Vec::from_iter(areas.keys().copied());
        colours.sort_unstable_by_key(|colour| (std::cmp::Reverse(areas[colour]), *colour));
        let plain_count = mesh.submeshes.iter().filter(|submesh| is_plain(mesh, submesh)).count();
        let (plain, varied) = colours.split_at(plain_count.min(colours.len()));

        let mut chosen = FxHashMap::from_iter(plain.iter().map(|&colour| (colour, colour)));
        let some = own.iter().step_by(STRIDE).flatten().filter(|colour| !chosen.contains_key(*colour));
        let swatches = swatches::choose(&Vec::from_iter(some.chain(varied.first()).map(as_vector)), most);
        let nearest = |colour: &Swatch| as_colour(swatches[swatches::nearest(&swatches, &as_vector(colour))]).bytes();
        chosen.par_extend(varied.par_iter().map(|colour| (*colour, nearest(colour))));
        Self { plate, swatches: own.into_par_iter().map(|colour| Some(chosen[&colour?])).collect() }
    }

    /// Specks under `least_area` square points join what is round them.
    pub fn shapes(&self, least_area: f32) -> Vec<Shape> {
        let swatch_at = |spot| self.plate.vote(spot, |index| self.swatches[index]);
        let regions = self.plate.extent().into_iter().flat_map(|it| regions::trace(it, STEP, least_area, swatch_at));
        regions.map(|(swatch, region)| Shape::area(&region, Colour::from_bytes(swatch))).collect()
    }
}

fn is_plain(mesh: &Mesh, submesh: &Submesh) -> bool {
    let maps = &mesh.material_of(submesh).maps;
    let corners = mesh.shaded_triangles[submesh.triangles.clone()].as_flattened();
    let tint = |corner: &u32| mesh.vertices[*corner as usize].colour;
    maps.base.is_none() && maps.emission.is_none() && corners.iter().all(|corner| tint(corner) == tint(&corners[0]))
}

pub fn as_vector(swatch: &Swatch) -> Vector {
    Vector::from(swatch.map(f32::from)) / 255.0
}

pub fn as_colour(colour: Vector) -> Colour {
    Colour(colour.map(|channel| channel.clamp(0.0, 1.0)).into())
}

/// The shadow on the ground, as one flat shape.
pub fn ground(tracer: &Tracer) -> DrawResult<Option<Layer>> {
    let Some(plate) = tracer.ground()? else { return Ok(None) };
    let deepest = plate.samples().iter().copied().max_by_key(|sample| sample[3]).unwrap_or_default();
    let colour = as_colour(over(deepest, tracer.settings.common.general.background.0.into()));
    let is_within = |spot| plate.vote(spot, |index| (plate.samples()[index][3] > deepest[3] / 2).then_some(()));
    let regions = plate.extent().into_iter().flat_map(|extent| regions::trace(extent, 1.5, 0.0, is_within));
    Ok(Some(Layer { name: "ground", shapes: regions.map(|(_, region)| Shape::area(&region, colour)).collect() }))
}
