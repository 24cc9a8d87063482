//! The teapot's painted decoration.

use std::f64::consts::{PI, TAU};

use image::RgbImage;

use super::atlas::{BELLY, BELLY_REACH, FITTINGS, LID, LID_SCALE, SIZE};
use super::shape::{LIP, Teapot};
use crate::canvas::Canvas;
use crate::space::{Colour, Vec2, heading, rgb, xy};
use crate::spline::{Spline, knot};

const CREAM: Colour = rgb(0.98, 0.955, 0.89);
const COBALT: Colour = rgb(0.13, 0.25, 0.62);
const WASH: Colour = rgb(0.53, 0.68, 0.89);
const GOLD: Colour = rgb(0.94, 0.63, 0.2);

pub fn paint(teapot: &Teapot) -> RgbImage {
    let mut canvas = Canvas::new(SIZE, CREAM);
    borders(&mut canvas);
    for longitude in [0.0, PI] {
        spray(&mut canvas, BELLY + xy(longitude, 0.04));
    }
    lid(&mut canvas);
    spout(&mut canvas, teapot);
    handle(&mut canvas, teapot);
    canvas.into_image()
}

fn band(canvas: &mut Canvas, from: f64, to: f64, colour: Colour) {
    let half = (to - from) / 2.0;
    canvas.fill(BELLY + xy(0.0, from + half), xy(SIZE.x, half), colour, |p| p.y.abs() - half);
}

/// The bands around the shoulder and the foot. They repeat a whole number of times, so they match at the seam.
fn borders(canvas: &mut Canvas) {
    const REPEATS: i32 = 28;
    let pitch = TAU / f64::from(REPEATS);
    for repeat in -REPEATS / 3..REPEATS {
        let at = |along: f64, height: f64| BELLY + xy((f64::from(repeat) + along) * pitch, height);
        canvas.dot(at(0.0, 0.76), pitch / 2.0, COBALT);
        canvas.dot(at(0.0, 0.76), pitch / 2.0 - 0.028, WASH);
        canvas.dot(at(0.5, 0.64), 0.022, GOLD);
        canvas.leaf(at(0.0, -0.9), at(0.0, -0.55), 0.48, COBALT);
        canvas.leaf(at(0.0, -0.82), at(0.0, -0.63), 0.35, WASH);
        canvas.dot(at(0.5, -0.59), 0.022, GOLD);
    }
    band(canvas, 0.76, 0.96, COBALT);
    band(canvas, 1.0, 1.03, COBALT);
    band(canvas, 1.3, BELLY_REACH + 0.05, GOLD);
    band(canvas, -BELLY_REACH - 0.05, -0.76, COBALT);
}

/// A large flower between two scrolling stems.
fn spray(canvas: &mut Canvas, centre: Vec2) {
    let stem = |points: &[[f64; 2]]| {
        let width = |index: usize| 0.016 - 0.007 * index as f64 / points.len() as f64;
        Spline::new(&Vec::from_iter(points.iter().enumerate().map(|(index, &[x, y])| knot(x, y, 0.0, width(index)))))
    };
    let scroll = stem(&[[0.2, -0.1], [0.45, -0.3], [0.85, -0.36], [1.15, -0.12], [1.08, 0.2], [0.82, 0.12]]);
    let shoot = stem(&[[0.2, 0.1], [0.4, 0.3], [0.62, 0.38], [0.8, 0.39]]);
    for side in [-1.0, 1.0] {
        let at = |p: Vec2| centre + xy(side * p.x, p.y);
        let mut sprout = |stem: &Spline, t: f64, degrees: f64, length: f64| {
            let (root, along) = (stem.at(t).centre.xy(), stem.tangent(t));
            let tip = root + heading(along.y.atan2(along.x) + degrees.to_radians()) * length;
            veined_leaf(canvas, at(root), at(tip));
        };
        sprout(&scroll, 0.17, -48.0, 0.23);
        sprout(&scroll, 0.18, 78.0, 0.25);
        sprout(&scroll, 0.42, -42.0, 0.26);
        sprout(&scroll, 0.58, -36.0, 0.22);
        sprout(&scroll, 0.74, -52.0, 0.23);
        sprout(&shoot, 0.33, 52.0, 0.22);
        sprout(&shoot, 0.38, -62.0, 0.22);
        sprout(&shoot, 0.66, 32.0, 0.18);
        sprout(&shoot, 0.92, 0.0, 0.2);
        canvas.stroke(centre, side, &scroll, COBALT);
        canvas.stroke(centre, side, &shoot, COBALT);
        blossom(canvas, at(xy(0.83, -0.02)), 0.2);
        for berry in [xy(0.19, -0.45), xy(0.27, -0.41), xy(0.2, 0.45)] {
            canvas.dot(at(berry), 0.026, GOLD);
        }
    }
    peony(canvas, centre, 0.43);
}

fn veined_leaf(canvas: &mut Canvas, stalk: Vec2, tip: Vec2) {
    canvas.leaf(stalk, tip, 0.44, COBALT);
    canvas.leaf(stalk.lerp(&tip, 0.18), stalk.lerp(&tip, 0.8), 0.12, CREAM);
}

fn spokes(count: u32, phase: f64) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |index| heading(TAU * (0.25 + (f64::from(index) + phase) / f64::from(count))))
}

fn peony(canvas: &mut Canvas, centre: Vec2, radius: f64) {
    let at = |spoke: Vec2, share: f64| centre + spoke * share * radius;
    for spoke in spokes(8, 0.5) {
        canvas.dot(at(spoke, 0.66), 0.28 * radius, COBALT);
        canvas.dot(at(spoke, 0.66), 0.235 * radius, WASH);
    }
    for spoke in spokes(8, 0.0) {
        canvas.leaf(at(spoke, -0.05), at(spoke, 1.03), 0.46, CREAM);
    }
    for spoke in spokes(8, 0.0) {
        canvas.leaf(at(spoke, 0.1), at(spoke, 0.98), 0.44, COBALT);
        canvas.leaf(at(spoke, 0.25), at(spoke, 0.72), 0.2, CREAM);
    }
    canvas.dot(centre, 0.3 * radius, CREAM);
    canvas.dot(centre, 0.25 * radius, GOLD);
    for spoke in spokes(6, 0.0) {
        canvas.dot(at(spoke, 0.135), 0.032 * radius, CREAM);
    }
}

fn blossom(canvas: &mut Canvas, centre: Vec2, radius: f64) {
    for spoke in spokes(5, 0.0) {
        canvas.dot(centre + spoke * 0.6 * radius, 0.42 * radius, COBALT);
    }
    for spoke in spokes(5, 0.0) {
        canvas.dot(centre + spoke * 0.6 * radius, 0.32 * radius, WASH);
        canvas.leaf(centre, centre + spoke * 0.7 * radius, 0.2, COBALT);
    }
    canvas.dot(centre, 0.34 * radius, CREAM);
    canvas.dot(centre, 0.26 * radius, GOLD);
}

fn lid(canvas: &mut Canvas) {
    for (radius, colour) in [(0.6, GOLD), (0.425, COBALT), (0.395, CREAM)] {
        canvas.dot(LID, radius * LID_SCALE, colour);
    }
    for spoke in spokes(12, 0.0) {
        veined_leaf(canvas, LID + spoke * 0.12 * LID_SCALE, LID + spoke * 0.355 * LID_SCALE);
    }
    for spoke in spokes(12, 0.5) {
        canvas.dot(LID + spoke * 0.34 * LID_SCALE, 0.03, GOLD);
    }
    // Seen from above, this disc covers the whole knob.
    canvas.dot(LID, 0.135 * LID_SCALE, GOLD);
}

fn spout(canvas: &mut Canvas, teapot: &Teapot) {
    let lip = teapot.spout.at(LIP).centre.xy();
    for (from, to, colour) in [(-0.1, 0.04, GOLD), (0.07, 0.1, COBALT)] {
        canvas.fill(FITTINGS + lip, xy(0.45, 0.3), colour, |p| {
            let depth = teapot.below_lip((lip + p).push(0.0));
            (from - depth).max(depth - to)
        });
    }
    // A garland of leaves that shrink with the spout.
    for t in [0.29, 0.38, 0.46, 0.535, 0.6] {
        let (knot, along) = (teapot.spout.at(t), teapot.spout.tangent(t).xy());
        let root = FITTINGS + knot.centre.xy();
        for side in [-1.0, 1.0] {
            canvas.leaf(root, root + (along * 0.8 + xy(-along.y, along.x) * side * 0.55) * knot.radius, 0.42, COBALT);
        }
    }
    canvas.dot(FITTINGS + teapot.spout.at(0.67).centre.xy(), 0.022, GOLD);
}

/// A cobalt grip between gold rings.
fn handle(canvas: &mut Canvas, teapot: &Teapot) {
    for (half, colour) in [(0.27, GOLD), (0.255, CREAM), (0.245, COBALT)] {
        canvas.fill(FITTINGS + xy(1.4, 1.0), xy(0.6, 0.7), colour, |p| {
            // The handle is about 2.8 long, which turns its parameter into a distance.
            ((teapot.handle.nearest((p + xy(1.4, 1.0)).push(0.0)) - 0.48).abs() - half) * 2.8
        });
    }
}
