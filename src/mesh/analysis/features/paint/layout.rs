//! How one material's triangles lie in its texture, which is resized so that a texel is about as fine as a line.

use image::{Rgba, Rgba32FImage, imageops};
use nalgebra::{Matrix2, Vector3};
use rustc_hash::FxHashMap;

use super::Texel;
use super::dark_marks::Circle;
use crate::asset::{Map, Material, Wrap};
use crate::geometry::{Point, Vector};
use crate::mesh::Mesh;
use crate::mesh::analysis::curve::{Curve, CurvePoint, Segment, chain, key_of};
use crate::mesh::analysis::features::accents::Sphere;
use crate::mesh::analysis::features::borders::perceived;

/// In radii.
const TEXEL_SIZE: f32 = 0.002;
const LONGEST_SIDE: f32 = 2048.0;
/// Pixel art and palettes are enlarged to this, so that their borders stay square.
const BLOCKY_SIDE: f32 = 384.0;
/// Any other is enlarged up to this, so that a line of one texel outlasts the blur.
const MOST_ENLARGING: f32 = 2.0;
const LARGEST_PALETTE: u32 = 32;
/// A texture that repeats more often than this in one triangle is grain.
const MOST_TILES: f32 = 64.0;
/// A triangle with texels this many times finer than usual needs another layout.
const MOST_SHRINKING: f32 = 5.0;
/// Bounds the work for a forest of cards that each show the whole texture.
const MOST_TEXELS: f32 = 2e7;
/// In texels.
const BLUR: f32 = 1.1;
const CELL_SIDE: f32 = 12.0;

pub struct Layout<'a> {
    mesh: &'a Mesh,
    material: &'a Material,
    map: &'a Map,
    /// In texels.
    size: Texel,
    /// The usual one, in radii.
    pub texel_size: f32,
    placings: Vec<Placing>,
    /// The triangles whose texels are too fine for this layout.
    pub finer: Vec<usize>,
}

/// One triangle in one repeat of the texture.
struct Placing {
    triangle: usize,
    tile: [i32; 2],
    corners: [Texel; 3],
    /// From an offset from the first corner to the weights of the other two.
    to_weights: Matrix2<f32>,
}

/// The texture a little blurred, as [`perceived`] gives colours.
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Bottom row first.
    pub colours: Vec<Vector>,
    /// Some triangle shows the texel.
    pub is_used: Vec<bool>,
}

fn area([a, b, c]: [Texel; 3]) -> f32 {
    (b - a).perp(&(c - a)).abs() / 2.0
}

fn is_blocky(map: &Map) -> bool {
    map.sampler.is_nearest || map.image.pixels.width().max(map.image.pixels.height()) <= LARGEST_PALETTE
}

impl<'a> Layout<'a> {
    /// `None` if the texture is not spread over the triangles, or is too small on them to draw.
    pub fn new(mesh: &'a Mesh, material: &'a Material, triangles: &[usize]) -> Option<Self> {
        const SHORTEST_SIDE: f32 = 8.0;
        let map = material.maps.base.as_ref().filter(|_| !material.is_invisible())?;
        let (width, height) = map.image.pixels.dimensions();
        let own_size = Texel::new(width as f32, height as f32);
        let uvs = |triangle: usize| {
            mesh.shaded_triangles[triangle].map(|index| Texel::from(map.placed(mesh.vertices[index as usize].uv)))
        };
        let own_texel_size =
            |triangle: usize| (mesh.triangle_area(triangle) / (area(uvs(triangle)) * own_size.product())).sqrt();
        let sized = triangles.iter().map(|&triangle| [own_texel_size(triangle), mesh.triangle_area(triangle)]);
        let usual = weighted_median(sized.filter(|[size, _]| size.is_finite()).collect())?;

        let most_scale = if is_blocky(map) { (BLOCKY_SIDE / own_size.max()).floor().max(1.0) } else { MOST_ENLARGING };
        let scale = (usual / TEXEL_SIZE).min(most_scale).min(LONGEST_SIDE / own_size.max());
        let size = Some((own_size * scale).map(f32::round)).filter(|size| size.min() >= SHORTEST_SIDE)?;
        let (drawn, finer): (Vec<usize>, _) =
            triangles.iter().partition(|&&triangle| own_texel_size(triangle) * MOST_SHRINKING > usual);
        let placings: Vec<Placing> =
            drawn.into_iter().flat_map(|triangle| placings(triangle, uvs(triangle), map, size)).collect();
        let texels: f32 = placings.iter().map(|placing| area(placing.corners).min(size.product())).sum();
        (texels < MOST_TEXELS).then_some(Self { mesh, material, map, size, texel_size: usual / scale, placings, finer })
    }

    /// Only used texels are blurred together, so the gaps between the islands of an atlas make no borders.
    pub fn picture(&self) -> Picture {
        let [width, height] = [self.size.x as u32, self.size.y as u32];
        let pixels = &self.map.image.pixels;
        let resized = if width < pixels.width() {
            imageops::thumbnail(pixels, width, height)
        } else {
            imageops::resize(
                pixels,
                width,
                height,
                if is_blocky(self.map) { imageops::Nearest } else { imageops::CatmullRom },
            )
        };
        let texel = |x: u32, y: u32| resized.get_pixel(x, height - 1 - y).0.map(|byte| f32::from(byte) / 255.0);
        let mut is_used = vec![false; (width * height) as usize];
        for (x, y) in self.placings.iter().flat_map(|placing| placing.squares(1.0, self.size)) {
            is_used[(y * width + x) as usize] =
                texel(x, y)[3] * self.material.opacity >= self.material.least_visible_alpha();
        }
        let premultiplied = Rgba32FImage::from_fn(width, height, |x, y| {
            let [r, g, b, _] = texel(x, y);
            Rgba(if is_used[(y * width + x) as usize] { [r, g, b, 1.0] } else { [0.0; 4] })
        });
        let tint = Vector::from(self.material.colour.map_or([1.0; 3], |colour| colour.0));
        let colour = |&Rgba([r, g, b, cover]): &Rgba<f32>| {
            perceived(&(Vector::new(r, g, b).component_mul(&tint) / cover.max(1e-6)))
        };
        let colours = imageops::blur(&premultiplied, BLUR).pixels().map(colour).collect();
        Picture { width: width as usize, height: height as usize, colours, is_used }
    }

    /// Lays curves in the texture on every triangle that shows them.
    pub fn on_surface(&self, curves: &[Curve<Texel>]) -> Vec<Curve> {
        const SHORTEST_TEXELS: f32 = 2.0;
        let pieces: Vec<[Texel; 2]> =
            curves.iter().flat_map(|curve| curve.points.windows(2)).map(|pair| [pair[0], pair[1]]).collect();
        let cells = cells_of(pieces.iter().map(|&[a, b]| [a.inf(&b), a.sup(&b)]));
        let mut segments = Vec::new();
        for placing in &self.placings {
            let near = placing.near(&cells, self.size);
            segments.extend(near.into_iter().filter_map(|piece| self.clipped(placing, piece, pieces[piece])));
        }
        let mut curves = chain(&segments);
        curves.retain(|curve| curve.length() > SHORTEST_TEXELS * TEXEL_SIZE);
        curves
    }

    /// A sphere round each place on the surface where one of the circles is.
    pub fn spheres(&self, circles: &[Circle]) -> Vec<Sphere> {
        /// More than this are a pattern, and not accents.
        const MOST_SPHERES: usize = 80;
        /// So is a mark that the texture's repeats show more often than this.
        const MOST_REPEATS: usize = 4;
        /// In radii. The smaller limit holds beside a shape that is past the larger, so that no design is half filled.
        const LARGEST_RADII: [f32; 2] = [0.09, 0.17];
        let cells = cells_of(circles.iter().map(|circle| [circle.centre; 2]));
        let mut of_each: Vec<Vec<Sphere>> = vec![Vec::new(); circles.len()];
        let mut has_a_design = false;
        for placing in &self.placings {
            for index in placing.near(&cells, self.size) {
                let Circle { centre, radius } = circles[index];
                let at = |texel: Texel| self.position(placing, placing.weights(texel));
                let stretch = [Texel::x(), Texel::y()].map(|step| (at(centre + step) - at(centre)).norm());
                let is_here = placing.weights(centre).min() >= 0.0;
                if is_here && radius * (stretch[0] * stretch[1]).sqrt() > LARGEST_RADII[1] {
                    has_a_design = true;
                } else if is_here {
                    let radius = radius * stretch[0].max(stretch[1]);
                    of_each[index].push(Sphere { centre: at(centre), radius, triangle: placing.triangle });
                }
            }
        }
        // A centre on an edge is in two triangles.
        of_each.iter_mut().for_each(|repeats| repeats.dedup_by(|a, b| (a.centre - b.centre).norm() < self.texel_size));
        let spheres = of_each.into_iter().filter(|repeats| repeats.len() <= MOST_REPEATS).flatten();
        let spheres = Vec::from_iter(spheres.filter(|sphere| !has_a_design || sphere.radius < LARGEST_RADII[0]));
        if spheres.len() > MOST_SPHERES { Vec::new() } else { spheres }
    }

    fn position(&self, placing: &Placing, weights: Vector3<f32>) -> Point {
        let corners = self.mesh.corners(placing.triangle);
        (0..3).map(|k| corners[k].coords * weights[k]).sum::<Vector>().into()
    }

    fn clipped(&self, placing: &Placing, piece: usize, ends: [Texel; 2]) -> Option<Segment> {
        let [from, to] = ends.map(|end| placing.weights(end));
        let mut shares = [0.0, 1.0];
        let mut keys = ends.map(|end| key_of((end.map(f32::to_bits), placing.triangle, placing.tile)));
        for k in 0..3 {
            let share = from[k] / (from[k] - to[k]);
            let end = match (from[k] < 0.0, to[k] < 0.0) {
                (true, true) => return None,
                (true, false) if share > shares[0] => 0,
                (false, true) if share < shares[1] => 1,
                _ => continue,
            };
            let [a, b] = self.mesh.ends(3 * placing.triangle + (k + 1) % 3);
            shares[end] = share;
            keys[end] = key_of((piece, a.min(b), a.max(b), placing.tile));
        }
        let point = |share: f32| CurvePoint::on(placing.triangle, self.position(placing, from.lerp(&to, share)));
        (shares[0] < shares[1]).then(|| Segment { keys, points: shares.map(point) })
    }
}

impl Placing {
    fn weights(&self, texel: Texel) -> Vector3<f32> {
        let others = self.to_weights * (texel - self.corners[0]);
        Vector3::new(1.0 - others.sum(), others.x, others.y)
    }

    /// The squares of a grid that it touches, within a texture of this size.
    fn squares(&self, side: f32, size: Texel) -> impl Iterator<Item = (u32, u32)> {
        let corners = self.corners.map(|corner| corner / side);
        let counts = (size / side).map(f32::ceil);
        let span = move |low: f32, high: f32, axis: usize| low.max(0.0) as u32..high.ceil().min(counts[axis]) as u32;
        let [low, high] = [f32::min, f32::max].map(|pick| pick(pick(corners[0].y, corners[1].y), corners[2].y));
        span(low, high, 1).flat_map(move |row| {
            let (mut left, mut right) = (f32::MAX, f32::MIN);
            for [a, b] in [0, 1, 2].map(|k| [corners[k], corners[(k + 1) % 3]]) {
                let (bottom, top) = (a.y.min(b.y).max(row as f32), a.y.max(b.y).min(row as f32 + 1.0));
                for y in [bottom, top].into_iter().filter(|_| bottom <= top && a.y != b.y) {
                    let x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
                    (left, right) = (left.min(x), right.max(x));
                }
            }
            span(left, right, 0).map(move |column| (column, row))
        })
    }

    fn near(&self, cells: &Cells, size: Texel) -> Vec<usize> {
        let mut near: Vec<usize> =
            self.squares(CELL_SIDE, size).filter_map(|cell| cells.get(&cell)).flatten().copied().collect();
        near.sort_unstable();
        near.dedup();
        near
    }
}

/// The indices of the boxes that touch each cell.
type Cells = FxHashMap<(u32, u32), Vec<usize>>;

fn cells_of(boxes: impl Iterator<Item = [Texel; 2]>) -> Cells {
    let mut cells = Cells::default();
    for (index, corners) in boxes.enumerate() {
        let [low, high] = corners.map(|corner| corner.map(|place| (place / CELL_SIDE) as u32));
        for cell in (low.y..=high.y).flat_map(|row| (low.x..=high.x).map(move |column| (column, row))) {
            cells.entry(cell).or_default().push(index);
        }
    }
    cells
}

fn placings(triangle: usize, uvs: [Texel; 3], map: &Map, size: Texel) -> impl Iterator<Item = Placing> {
    /// Beyond this, UVs are too coarse to place a texel.
    const FARTHEST_TILE: f32 = 1e4;
    let wrap = map.sampler.wrap;
    let [low, high] =
        [uvs[0].inf(&uvs[1]).inf(&uvs[2]).map(f32::floor), uvs[0].sup(&uvs[1]).sup(&uvs[2]).map(f32::ceil)];
    let is_drawn = (high - low).product() <= MOST_TILES && low.amax() < FARTHEST_TILE;
    let tiles = move |axis: usize| match wrap[axis] {
        _ if !is_drawn => 0..0,
        Wrap::Clamp => 0..1,
        _ => low[axis] as i32..high[axis] as i32,
    };
    tiles(1).flat_map(move |row| tiles(0).map(move |column| [column, row])).filter_map(move |tile| {
        let corners = uvs.map(|uv| {
            Texel::from_fn(|axis, _| {
                let within = uv[axis] - tile[axis] as f32;
                size[axis] * if wrap[axis] == Wrap::Mirror && tile[axis] % 2 != 0 { 1.0 - within } else { within }
            })
        });
        let to_weights = Matrix2::from_columns(&[corners[1] - corners[0], corners[2] - corners[0]]).try_inverse()?;
        to_weights.iter().all(|entry| entry.is_finite()).then_some(Placing { triangle, tile, corners, to_weights })
    })
}

/// Of pairs of a value and its weight.
fn weighted_median(mut pairs: Vec<[f32; 2]>) -> Option<f32> {
    pairs.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut left = pairs.iter().map(|[_, weight]| weight).sum::<f32>() / 2.0;
    pairs.into_iter().find_map(|[value, weight]| {
        left -= weight;
        (left <= 0.0).then_some(value)
    })
}
