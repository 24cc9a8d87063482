//! The comic style as flat shapes, traced from its layers: colours, the shadows and lights over them, and ink.

use rustc_hash::FxHashMap;

use super::flats::{self, Flats, Swatch, as_colour, as_vector};
use super::plate::{Plate, colour_of, over};
use super::{Tracer, ink};
use crate::artwork::{Layer, Shape};
use crate::geometry::Vector;
use crate::lines::{LineSettings, regions};
use crate::passes::DrawResult;
use crate::passes::layers::PictureLayer;

/// In square points. Smaller specks join what is round them.
const LEAST_AREA: f32 = 7.0;
/// The tones that `glsl/lib/comic_tones.glsl` numbers from here on are lights, and those before it shadows.
const FIRST_LIGHT: u8 = 8;

pub fn layers(tracer: &Tracer) -> DrawResult<Vec<Layer>> {
    let Tracer { settings, mesh, .. } = tracer;
    let (most, paper) = (settings.vector.colours as usize, settings.common.general.background);
    let flats = Flats::new(tracer.plate(PictureLayer::Colours)?, mesh, most, paper, |_| true);
    let tones = tracer.plate(PictureLayer::Tone)?;
    let label_of = |index: usize| Some(tones.samples()[index][0]).filter(|&tone| tone > 0).zip(flats.swatches[index]);
    let shading = [tracer.plate(PictureLayer::Shadows)?, tracer.plate(PictureLayer::Lights)?];
    let colours = toned_colours(&shading, label_of);
    let traced = |extent| regions::trace(extent, flats::STEP, LEAST_AREA, |spot| tones.vote(spot, label_of));
    let regions = tones.extent().map(traced).unwrap_or_default();
    let layer = |name, are_lights: bool| {
        let chosen = regions.iter().filter(|((tone, _), _)| (*tone >= FIRST_LIGHT) == are_lights);
        Layer { name, shapes: chosen.map(|(label, region)| Shape::area(region, as_colour(colours[label]))).collect() }
    };
    let mut layers = Vec::from_iter(flats::ground(tracer)?);
    layers.push(Layer { name: "colours", shapes: flats.shapes(LEAST_AREA) });
    layers.extend([layer("shadows", false), layer("lights", true)]);

    let comic = &settings.styles.comic;
    if comic.outline_width > 0.0 {
        // One ink for all the lines, so that it is easy to change.
        let colour = as_colour(tracer.plate(PictureLayer::Lines)?.mean_colour());
        let (width, inner_width) = (comic.outline_width, comic.inner_pen().inner_width);
        let pen = LineSettings { width, inner_width, ..settings.common.lines.of_the_form_alone() };
        layers.extend(ink::layers(&tracer.lines(pen)?, colour, &settings.vector));
    }
    Ok(layers)
}

/// For each tone of each swatch: the swatch under the mean shadow and light that lie there.
fn toned_colours(
    [shadows, lights]: &[Plate; 2],
    label_of: impl Fn(usize) -> Option<(u8, Swatch)>,
) -> FxHashMap<(u8, Swatch), Vector> {
    let (white, mut sums) = (Vector::repeat(1.0), FxHashMap::<_, (nalgebra::Vector3<f64>, f64)>::default());
    for (index, (&shadow, &light)) in shadows.samples().iter().zip(lights.samples()).enumerate() {
        let Some(label) = label_of(index) else { continue };
        let shaded = as_vector(&label.1).component_mul(&over(shadow, white));
        let (sum, count) = sums.entry(label).or_default();
        *sum += (shaded + (white - shaded).component_mul(&colour_of(light))).cast();
        *count += 1.0;
    }
    sums.into_iter().map(|(label, (sum, count))| (label, (sum / count).cast())).collect()
}
