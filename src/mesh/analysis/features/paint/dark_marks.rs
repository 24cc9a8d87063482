//! The dark shapes in a texture. The layout knows their sizes on the surface, and keeps the small ones.

use image::GrayImage;

use super::Texel;
use super::layout::Picture;
use crate::mesh::analysis::features::accents::DARK;

/// Of a mark's longer side, in radii.
const SMALLEST: f32 = 0.008;
/// How much lighter than a mark the texels round it must be. A shadow in a photograph fades out more slowly.
/// The first is for what is as round as a pupil or as small as a letter, and the second for what might be a blot.
const LEAST_CONTRASTS: [f32; 2] = [0.22, 0.3];
/// In radii; and of the square round it, the share that a round mark fills.
const LETTER: f32 = 0.025;
const ROUND_SHARE: f32 = 0.55;
/// In texels.
const SURROUNDINGS: usize = 3;

pub struct DarkMarks {
    /// Above its middle value within a mark.
    pub mask: GrayImage,
    /// One round each mark, centred on one of its texels.
    pub circles: Vec<Circle>,
}

#[derive(Clone, Copy)]
pub struct Circle {
    pub centre: Texel,
    pub radius: f32,
}

/// `texel_size` is in radii.
pub fn find(picture: &Picture, texel_size: f32) -> DarkMarks {
    let Picture { width, height, .. } = *picture;
    let grey = |index: usize| picture.colours[index].x;
    let is_dark = |index: usize| picture.is_used[index] && grey(index) < DARK;
    let place = |index: usize| Texel::new((index % width) as f32 + 0.5, (index / width) as f32 + 0.5);
    let around = |index: usize, reach: usize| {
        let span = move |at: usize, end: usize| at.saturating_sub(reach)..(at + reach + 1).min(end);
        span(index / width, height).flat_map(move |y| span(index % width, width).map(move |x| y * width + x))
    };
    let mean = |texels: &[usize]| texels.iter().map(|&index| grey(index)).sum::<f32>() / texels.len() as f32;

    let mut marks = DarkMarks { mask: GrayImage::new(width as u32, height as u32), circles: Vec::new() };
    let mut is_seen = vec![false; width * height];
    for start in (0..width * height).filter(|&index| is_dark(index)) {
        let mut shape: Vec<usize> = Vec::new();
        let mut open = vec![start];
        while let Some(index) = open.pop() {
            if !std::mem::replace(&mut is_seen[index], true) {
                shape.push(index);
                open.extend(around(index, 1).filter(|&next| !is_seen[next] && is_dark(next)));
            }
        }
        let places = || shape.iter().map(|&index| place(index));
        let Some((low, high)) = places().reduce(|a, b| a.inf(&b)).zip(places().reduce(|a, b| a.sup(&b))) else {
            continue;
        };
        let side = (high - low).max() + 1.0;
        if side * texel_size < SMALLEST {
            continue;
        }
        let edge = shape.iter().filter(|&&index| !around(index, 1).all(is_dark));
        let rim = edge.flat_map(|&index| around(index, SURROUNDINGS));
        let mut rim: Vec<usize> = rim.filter(|&index| picture.is_used[index] && !is_dark(index)).collect();
        rim.sort_unstable();
        rim.dedup();
        let may_be_a_blot = side * texel_size > LETTER && (shape.len() as f32) < ROUND_SHARE * side * side;
        if rim.is_empty() || mean(&rim) - mean(&shape) < LEAST_CONTRASTS[usize::from(may_be_a_blot)] {
            continue;
        }
        let pixels: &mut [u8] = &mut marks.mask;
        for index in shape.iter().flat_map(|&index| around(index, 1)) {
            pixels[index] = (255.0 * (0.5 + DARK - grey(index))) as u8;
        }
        let middle = (low + high) / 2.0;
        let centre = places()
            .min_by(|a, b| (a - middle).norm_squared().total_cmp(&(b - middle).norm_squared()))
            .unwrap_or(middle);
        let radius = (centre - middle).norm() + (high - middle).norm() + 2.0;
        marks.circles.push(Circle { centre, radius });
    }
    marks
}
