//! A mosaic in a texture: many patches set in a net of one colour, as glass is in lead and tiles are in grout. Edges
//! would take so busy a pattern for grain.
//!
//! The net is drawn along its middle. That is the watershed (Beucher and Meyer 1993) of the difference from its colour.

use image::{ImageBuffer, Luma, imageops};
use rustc_hash::FxHashMap;

use super::Texel;
use super::layout::Picture;
use crate::geometry::Vector;
use crate::mesh::analysis::curve::{Curve, Segment, chain};

/// Differences of colour are 1 from black to white. A patch differs from the net by at least this.
const LEAST_CONTRAST: f32 = 0.09;
/// Two patches are apart if the difference between them dips under this share of the fainter one's.
const DIP: f32 = 0.55;
/// In texels.
const SMALLEST_PATCH: u32 = 12;
const USUAL_AREAS: std::ops::Range<u32> = 90..5000;
const FEWEST_PATCHES: usize = 24;
/// Of the texture, in patches of a usual area whose contrast is bold.
const LEAST_COVER: f32 = 0.7;
const BOLD: f32 = 0.2;
/// Of the texture. More is a plain ground with things painted on it.
const NET_SHARES: std::ops::Range<f32> = 0.1..0.6;
/// Of the borders between patches, that have the net's very colour.
const LEAST_TRUE_SHARE: f32 = 0.6;

/// `None` if the texture is no mosaic.
pub fn find(picture: &Picture) -> Option<Vec<Curve<Texel>>> {
    /// In texels. A wide stretch of the net's colour, with no patch this near, is left bare.
    const REACH: f32 = 4.0;
    let net = commonest_colour(picture)?;
    let heights: Vec<f32> = picture.colours.iter().map(|colour| (colour - net).norm()).collect();
    let used_heights = || heights.iter().zip(&picture.is_used).filter(|(_, is_used)| **is_used);
    let used = used_heights().count();
    let of_the_net = used_heights().filter(|(height, _)| **height < LEAST_CONTRAST).count();
    if !NET_SHARES.contains(&(of_the_net as f32 / used as f32)) {
        return None;
    }
    let patches = Patches::flooded(picture, &heights);
    let usual = patches.whole().filter(|patch| USUAL_AREAS.contains(&patch.area) && patch.peak > BOLD);
    let areas: Vec<u32> = usual.map(|patch| patch.area).collect();
    let borders = patches.borders(picture);
    let in_the_net = borders.iter().filter(|border| heights[border.texel] < LEAST_CONTRAST).count();
    if areas.len() < FEWEST_PATCHES
        || (areas.iter().sum::<u32>() as f32) < LEAST_COVER * used as f32
        || (in_the_net as f32) < LEAST_TRUE_SHARE * borders.len() as f32
    {
        return None;
    }
    let image = ImageBuffer::<Luma<f32>, _>::from_raw(picture.width as u32, picture.height as u32, heights)?;
    let surroundings = imageops::fast_blur(&image, REACH).into_raw();
    let near_a_patch = borders.iter().filter(|border| surroundings[border.texel] > LEAST_CONTRAST / 2.0);
    Some(chain(&near_a_patch.map(|border| border.segment).collect::<Vec<_>>()).into_iter().map(smoothed).collect())
}

fn commonest_colour(picture: &Picture) -> Option<Vector> {
    const BIN: f32 = 0.05;
    let mut bins: FxHashMap<[i32; 3], nalgebra::Vector4<f32>> = FxHashMap::default();
    for (colour, _) in picture.colours.iter().zip(&picture.is_used).filter(|(_, is_used)| **is_used) {
        *bins.entry(colour.map(|channel| (channel / BIN).round() as i32).into()).or_default() += colour.push(1.0);
    }
    bins.into_values().max_by(|a, b| a.w.total_cmp(&b.w)).map(|sum| sum.xyz() / sum.w)
}

#[derive(Clone, Copy)]
struct Patch {
    /// Itself, until it is merged into another.
    parent: usize,
    peak: f32,
    area: u32,
}

struct Patches {
    list: Vec<Patch>,
    of_texel: Vec<Option<usize>>,
}

/// The side that a texel shares with one of another patch.
struct Border {
    texel: usize,
    segment: Segment<Texel>,
}

impl Patches {
    /// From the highest texel down. Each joins the patch of its highest neighbour.
    fn flooded(picture: &Picture, heights: &[f32]) -> Self {
        let Picture { width, height, .. } = *picture;
        let mut order: Vec<usize> = (0..heights.len()).filter(|&texel| picture.is_used[texel]).collect();
        order.sort_by_cached_key(|&texel| std::cmp::Reverse(heights[texel].to_bits()));
        let mut patches = Self { list: Vec::new(), of_texel: vec![None; heights.len()] };
        for texel in order {
            let (x, y) = (texel % width, texel / width);
            let sides = [(x > 0, -1), (x + 1 < width, 1), (y > 0, -(width as isize)), (y + 1 < height, width as isize)];
            let beside = sides.map(|(exists, step)| exists.then(|| texel.wrapping_add_signed(step)));
            let flooded = beside.into_iter().flatten().filter_map(|other| Some((other, patches.of_texel[other]?)));
            let highest = flooded.max_by(|a, b| heights[a.0].total_cmp(&heights[b.0]));
            let own = highest.map_or(patches.list.len(), |(_, patch)| patches.root(patch));
            if highest.is_none() {
                patches.list.push(Patch { parent: own, peak: heights[texel], area: 0 });
            }
            patches.list[own].area += 1;
            patches.of_texel[texel] = Some(own);
            for other in beside.into_iter().flatten() {
                patches.of_texel[other].into_iter().for_each(|other| patches.meet([own, other], heights[texel]));
            }
        }
        patches
    }

    fn root(&self, mut patch: usize) -> usize {
        while self.list[patch].parent != patch {
            patch = self.list[patch].parent;
        }
        patch
    }

    fn meet(&mut self, pair: [usize; 2], height: f32) {
        let mut pair = pair.map(|patch| self.root(patch));
        pair.sort_unstable_by_key(|&patch| self.list[patch].area);
        let [small, large] = pair.map(|patch| self.list[patch]);
        let fainter = small.peak.min(large.peak);
        if pair[0] != pair[1] && (fainter < LEAST_CONTRAST || height > DIP * fainter || small.area < SMALLEST_PATCH) {
            self.list[pair[0]].parent = pair[1];
            self.list[pair[1]] = Patch { peak: small.peak.max(large.peak), area: small.area + large.area, ..large };
        }
    }

    fn whole(&self) -> impl Iterator<Item = &Patch> {
        self.list.iter().enumerate().filter(|(index, patch)| patch.parent == *index).map(|(_, patch)| patch)
    }

    fn borders(&self, picture: &Picture) -> Vec<Border> {
        let width = picture.width;
        let labels: Vec<Option<usize>> =
            self.of_texel.iter().map(|patch| patch.map(|patch| self.root(patch))).collect();
        let mut borders = Vec::new();
        for (x, y) in (1..picture.height).flat_map(|y| (1..width).map(move |x| (x, y))) {
            let texel = y * width + x;
            for (other, end) in [(texel - 1, [x, y + 1]), (texel - width, [x + 1, y])] {
                if labels[texel].zip(labels[other]).is_some_and(|(own, other)| own != other) {
                    let keys = [[x, y], end].map(|[x, y]| (y * (width + 1) + x) as u64);
                    let points = [[x, y], end].map(|[x, y]| Texel::new(x as f32, y as f32));
                    borders.push(Border { texel, segment: Segment { keys, points } });
                }
            }
        }
        borders
    }
}

/// Without the steps of the texels. Its ends stay where they meet others.
fn smoothed(mut curve: Curve<Texel>) -> Curve<Texel> {
    const ROUNDS: usize = 16;
    for _ in 0..ROUNDS {
        let old = curve.points.clone();
        for (point, three) in curve.points[1..].iter_mut().zip(old.windows(3)) {
            *point = (three[0] + three[1] + three[2]) / 3.0;
        }
    }
    curve
}
