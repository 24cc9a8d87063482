//! The hatched styles as strokes and dots, which lay as much ink as the picture does.
//!
//! The shader gives its tone, the directions of its strokes, and its marks. The marks are not traced, since a plotter
//! wants one path for a stroke. They say how much of the paper each tone inks, and new marks are made to match.

use std::f32::consts::PI;

use image::{GrayImage, imageops};

use super::Tracer;
use super::plate::Plate;
use super::streamlines::{Field, Mark, Marks, Pass, Sample};
use crate::artwork::{Layer, Path, Shape};
use crate::lines::grid::Grid;
use crate::lines::{Drawing, Role, Vec2};
use crate::passes::DrawResult;
use crate::passes::layers::PictureLayer;
use crate::styles::Style;

/// In points at a `hatch.scale` of 1: how far apart the picture's strokes are where all are there.
const PITCH: f32 = 2.7;
/// The shares of the paper at which strokes begin, at which every second one comes in, and beyond which they cross.
const COVERS: [f32; 3] = [0.02, 0.09, 0.38];
/// The depths of groove that are told apart.
const GROOVES: usize = 4;

pub fn layers(tracer: &Tracer, drawing: Option<&Drawing>) -> DrawResult<Vec<Layer>> {
    let (settings, hatch) = (&tracer.settings, &tracer.settings.styles.hatch);
    let layer = |name, marks: Vec<Mark>| {
        /// In points.
        const TOLERANCE: f32 = 0.2;
        let shape = |it: Mark| Shape::line(Path::fitted(&it.spots, TOLERANCE), settings.common.lines.colour, it.width);
        Layer { name, shapes: marks.into_iter().map(shape).collect() }
    };
    let (style, seed, pitch) = (settings.picture.style, settings.common.general.seed.into(), PITCH * hatch.scale);
    // A gouge never crosses its own cuts.
    let is_crossed = matches!(style, Style::Hatch | Style::Ink) && !(hatch.inverted && style == Style::Ink);
    let level = |field: &Field, longest: f32, most: f32| {
        let width = move |cover: f32| if cover < COVERS[1] { 2.0 * cover * pitch } else { cover.min(most) * pitch };
        let passes = [(COVERS[0], 2.0), (COVERS[1], 1.0)].map(|(least_cover, spacing)| Pass {
            least_cover,
            spacing: spacing * pitch,
            longest: longest * hatch.scale,
        });
        Marks::new(field, seed).strokes(0, &passes, &width)
    };
    let crossing = |field: &Field| {
        let width = |cover: f32| pitch * (cover - COVERS[2]).max(0.0) / (1.0 - COVERS[2]);
        let pass = Pass { least_cover: COVERS[2] + COVERS[0], spacing: pitch, longest: 400.0 * hatch.scale };
        Marks::new(field, seed).strokes(1, &[pass], &width)
    };

    let (tone, marks) = (tracer.plate(PictureLayer::Tone)?, tracer.plate(PictureLayer::Marks)?);
    let (covers, lines) = (covers_of_tones(&tone, &marks), lines_of(drawing));
    let on_the_model = |spot: Vec2| {
        /// In points, beyond a line's own width. Strokes stop short of a line, and so never run on over another surface.
        const HALO: f32 = 0.7;
        let sample @ [shade, along, across, _] = tone.at(spot);
        let heading = |angle: u8| (f32::from(angle) / 255.0 * PI).sin_cos();
        let is_by_a_line = || lines.about(spot, Vec2::repeat(2.0)).any(|(at, half)| (at - spot).norm() < half + HALO);
        (shade > 0 && !is_by_a_line()).then(|| Sample {
            cover: covers[groove_of(sample)][usize::from(shade)],
            directions: [along, across].map(heading).map(|(sin, cos)| Vec2::new(cos, sin)),
        })
    };
    let mut layers = Vec::new();
    if let Some(ground) = tracer.ground()? {
        let covers = blurred(&ground, pitch);
        let at = |spot: Vec2| {
            let index = ground.index(spot).filter(|_| tone.at(spot)[3] == 0)?;
            Some(Sample { cover: f32::from(covers.as_raw()[index]) / 255.0, directions: [Vec2::x(), Vec2::y()] })
        };
        let field = Field { extent: ground.extent(), at: &at };
        let is_dotted = style == Style::Stipple;
        layers.push(layer(
            "ground",
            if is_dotted { Marks::new(&field, seed).dots(hatch.scale) } else { level(&field, 400.0, 1.0) },
        ));
    }
    let field = &Field { extent: tone.extent(), at: &on_the_model };
    match style {
        Style::Stipple => layers.push(layer("stipple", Marks::new(field, seed).dots(hatch.scale))),
        Style::HatchShort => layers.push(layer("hatching", level(field, 14.0, 1.0))),
        _ if !is_crossed => layers.push(layer("hatching", level(field, 400.0, 1.0))),
        _ => {
            let (level, crossing) = rayon::join(|| level(field, 400.0, COVERS[2]), || crossing(field));
            layers.extend([layer("hatching", level), layer("cross-hatching", crossing)]);
        }
    }
    Ok(layers)
}

/// How deep in a groove a sample of the tone is. Marks swell there.
fn groove_of([.., alpha]: [u8; 4]) -> usize {
    usize::from(alpha.saturating_sub(128)) * GROOVES / 128
}

/// For each groove and tone, the mean share of the paper that the marks ink where the model has about that.
fn covers_of_tones(tone: &Plate, marks: &Plate) -> [[f32; 256]; GROOVES] {
    const NEARBY_TONES: usize = 4;
    let mut sums = [[[0u64; 2]; 256]; GROOVES];
    for (&tone, mark) in tone.samples().iter().zip(marks.samples()).filter(|(tone, _)| tone[0] > 0) {
        let [ink, full] = &mut sums[groove_of(tone)][usize::from(tone[0])];
        (*ink, *full) = (*ink + u64::from(mark[3]), *full + 255);
    }
    let cover = |sums: &[[u64; 2]], tone: usize| {
        let nearby = &sums[tone.saturating_sub(NEARBY_TONES)..sums.len().min(tone + NEARBY_TONES + 1)];
        let [ink, full] = [0, 1].map(|which| nearby.iter().map(|sum| sum[which]).sum::<u64>());
        ink as f32 / full.max(1) as f32
    };
    sums.map(|sums| std::array::from_fn(|tone| cover(&sums, tone)))
}

/// The points of the inner lines, each with half its width.
fn lines_of(drawing: Option<&Drawing>) -> Grid<f32> {
    let mut grid = Grid::new(2.0);
    let inner = drawing.iter().flat_map(|it| &it.strokes).filter(|stroke| stroke.role == Role::Inner);
    inner.flat_map(|stroke| &stroke.points).for_each(|point| grid.insert(point.spot, point.width / 2.0));
    grid
}

/// The opacity of a plate, evened out over about `reach` points.
fn blurred(plate: &Plate, reach: f32) -> GrayImage {
    let (width, height) = plate.image.dimensions();
    let alphas = GrayImage::from_fn(width, height, |x, y| [plate.image[(x, y)][3]].into());
    imageops::fast_blur(&alphas, reach * height as f32 / crate::lines::POINTS_HIGH)
}
