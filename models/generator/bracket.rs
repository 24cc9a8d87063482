//! A pillow-block bearing housing, in millimetres, built face by face so that every edge is exact.
//!
//! Half a turn about Y maps the part onto itself, so most faces are written once and added twice.

use crate::obj::{Material, Model, Part};
use crate::polyhedron::{Outline, Polyhedron, corner_normals};
use crate::space::{Frame, Vec2, Vec3, heading, rgb, xy, xyz};

const BASE_HALF_LENGTH: f64 = 84.0;
const BASE_HALF_WIDTH: f64 = 38.0;
const BASE_HEIGHT: f64 = 17.0;
const BASE_CORNER_RADIUS: f64 = 16.0;
const CHAMFER: f64 = 2.0;
const AXIS_HEIGHT: f64 = 66.0;
const HOUSING_RADIUS: f64 = 40.0;
const HOUSING_HALF_DEPTH: f64 = 17.0;
const BOSS_FRONT: f64 = 27.0;
const RIB_HALF_WIDTH: f64 = 4.5;
/// The top of the housing is milled flat for this many degrees either side, to seat the grease port.
const FLAT_DEGREES: f64 = 20.0;

pub fn model() -> Model {
    let mut solid = Polyhedron::new(3.0);
    let halves = [0.0, 180.0].map(|degrees| Frame::at(Vec3::zeros()).yaw(degrees));
    let mut deck_holes = Vec::new();
    for half in &halves {
        deck_holes.extend(base(&mut solid, half));
        housing(&mut solid, half);
        boss(&mut solid, half);
    }
    let whole = |path: Vec<Vec3>| -> Outline { halves.iter().flat_map(|half| placed(half, &path)).collect() };

    let deck = whole(base_edge(CHAMFER, BASE_HEIGHT));
    solid.loft(&[whole(base_edge(0.0, BASE_HEIGHT - CHAMFER)), deck.clone()]);
    deck_holes.push(whole(footprint()));
    solid.face(&deck, &deck_holes);
    grease_port(&mut solid);

    let mesh = solid.into_mesh();
    // The chamfers meet their neighbours at exactly 45 degrees, too close to call for a reader's crease angle.
    let normals = corner_normals(&mesh, 17.0);
    let steel = Material { name: "steel", diffuse: rgb(0.5, 0.62, 0.76), specular: 0.4, shininess: 60.0 };
    Model { parts: vec![Part { normals, ..Part::new(mesh, steel) }], texture: None }
}

/// One step in the profile of a turned feature.
struct Step {
    radius: f64,
    height: f64,
}

const fn step(radius: f64, height: f64) -> Step {
    Step { radius, height }
}

/// The outlines at which a turned feature meets the rest of the part.
struct Ends {
    first: Outline,
    last: Outline,
}

/// Revolves a profile about the frame's Z axis: a boss where it rises, a hole where it falls.
fn turn(solid: &mut Polyhedron, place: impl Fn(Vec3) -> Vec3, sides: u32, profile: &[Step]) -> Ends {
    let circle = |step: &Step| -> Outline {
        let points = arc(Vec2::zeros(), step.radius, 0.0, 360.0, sides).take(sides as usize);
        points.map(|p| place(p.push(step.height))).collect()
    };
    solid.loft(&profile.iter().map(circle).collect::<Vec<_>>());
    Ends { first: circle(&profile[0]), last: circle(&profile[profile.len() - 1]) }
}

fn arc(centre: Vec2, radius: f64, from: f64, to: f64, pieces: u32) -> impl Iterator<Item = Vec2> {
    let degrees = move |piece| from + (to - from) * f64::from(piece) / f64::from(pieces);
    (0..=pieces).map(move |piece| centre + heading(degrees(piece).to_radians()) * radius)
}

fn placed(frame: &Frame, path: &[Vec3]) -> Vec<Vec3> {
    path.iter().map(|&p| frame.parent(p)).collect()
}

fn reversed(path: &[Vec3]) -> Vec<Vec3> {
    path.iter().rev().copied().collect()
}

/// The +X end of the base's outline, from front to back.
fn base_edge(inset: f64, height: f64) -> Vec<Vec3> {
    let corner = xy(BASE_HALF_LENGTH, BASE_HALF_WIDTH).add_scalar(-BASE_CORNER_RADIUS);
    let radius = BASE_CORNER_RADIUS - inset;
    let plan = arc(corner, radius, 90.0, 0.0, 14).chain(arc(xy(corner.x, -corner.y), radius, 0.0, -90.0, 14));
    plan.map(|p| xyz(p.x, height, p.y)).collect()
}

/// Adds the base's +X end and front, and returns the mouths of its two bolt holes.
fn base(solid: &mut Polyhedron, half: &Frame) -> [Outline; 2] {
    let [bottom, top] = [0.0, BASE_HEIGHT - CHAMFER].map(|height| base_edge(0.0, height));
    solid.strip(&placed(half, &bottom), &placed(half, &top));

    // A relief channel underneath leaves the part standing on two pads.
    let relief = |z| [xyz(0.0, 6.0, z), xyz(36.0, 6.0, z), xyz(42.0, 0.0, z)];
    let [front, back] = [BASE_HALF_WIDTH, -BASE_HALF_WIDTH].map(relief);
    solid.strip(&placed(half, &back), &placed(half, &front));
    let right = [front[1], front[2], bottom[0], top[0]];
    let left = right.map(|p| xyz(-p.x, p.y, p.z));
    solid.face(&placed(half, &[&reversed(&left)[..], &front[..1], &right].concat()), &[]);

    let counterbore = [step(9.5, BASE_HEIGHT), step(9.5, 12.0), step(5.5, 12.0), step(5.5, 0.0)];
    let holes = [-20.5, 20.5].map(|z| {
        let axis = Frame::at(xyz(66.0, 0.0, z)).pitch(-90.0);
        turn(solid, |p| half.parent(axis.parent(p)), 40, &counterbore)
    });
    let pad = [&[front[2], back[2]][..], &reversed(&bottom)].concat();
    solid.face(&placed(half, &pad), &holes.each_ref().map(|hole| hole.last.clone()));
    holes.map(|hole| hole.first)
}

/// The side of the rib at `z`, from its toe up to the housing and down to the inner corner.
fn rib(z: f64) -> [Vec3; 5] {
    [
        xyz(77.0, BASE_HEIGHT, z),
        xyz(77.0, BASE_HEIGHT + 5.0, z),
        xyz(HOUSING_RADIUS + 5.0, 59.0, z),
        xyz(HOUSING_RADIUS, 59.0, z),
        xyz(HOUSING_RADIUS, BASE_HEIGHT, z),
    ]
}

/// The +X half of the outline in which the housing and its ribs meet the base.
fn footprint() -> Vec<Vec3> {
    let [front, back] = [RIB_HALF_WIDTH, -RIB_HALF_WIDTH].map(rib);
    let corner = |z| xyz(HOUSING_RADIUS, BASE_HEIGHT, z);
    vec![corner(HOUSING_HALF_DEPTH), front[4], front[0], back[0], back[4], corner(-HOUSING_HALF_DEPTH)]
}

/// The +X shoulder of the housing at `z`, from the wall up to the flat.
fn shoulder(z: f64) -> Vec<Vec3> {
    arc(xy(0.0, AXIS_HEIGHT), HOUSING_RADIUS, 0.0, 90.0 - FLAT_DEGREES, 20).map(|p| p.push(z)).collect()
}

/// Adds the housing's +X shoulder, wall and rib.
fn housing(solid: &mut Polyhedron, half: &Frame) {
    let [front, back] = [HOUSING_HALF_DEPTH, -HOUSING_HALF_DEPTH].map(shoulder);
    solid.strip(&placed(half, &back), &placed(half, &front));

    let [near, far] = [RIB_HALF_WIDTH, -RIB_HALF_WIDTH].map(|z| placed(half, &rib(z)));
    solid.face(&near, &[]);
    solid.face(&reversed(&far), &[]);
    solid.strip(&far[..4], &near[..4]);

    let foot = |p: Vec3| xyz(p.x, BASE_HEIGHT, p.z);
    let wall = placed(half, &[foot(back[0]), back[0], front[0], foot(front[0])]);
    solid.face(&[&wall[..], &[near[4], near[3], far[3], far[4]]].concat(), &[]);
}

/// Adds the housing's front with its boss, and the front half of the bore and of the screw holes around it.
fn boss(solid: &mut Polyhedron, half: &Frame) {
    let about = |offset: Vec2| move |p: Vec3| half.parent(p + (offset + xy(0.0, AXIS_HEIGHT)).push(0.0));
    let outside = [step(35.0, HOUSING_HALF_DEPTH), step(35.0, BOSS_FRONT - 1.5), step(33.5, BOSS_FRONT)];
    let boss = turn(solid, about(Vec2::zeros()), 96, &outside);

    let seat =
        [step(22.0, BOSS_FRONT), step(20.5, BOSS_FRONT - 1.5), step(20.5, 17.0), step(16.0, 17.0), step(16.0, 0.0)];
    let mut holes = vec![turn(solid, about(Vec2::zeros()), 72, &seat).first];
    for centre in arc(Vec2::zeros(), 27.75, 30.0, 330.0, 5) {
        holes.push(turn(solid, about(centre), 24, &[step(2.8, BOSS_FRONT), step(2.8, 0.0)]).first);
    }
    solid.face(&boss.last, &holes);

    let right = [&[xyz(HOUSING_RADIUS, BASE_HEIGHT, HOUSING_HALF_DEPTH)][..], &shoulder(HOUSING_HALF_DEPTH)].concat();
    let outline: Vec<_> = right.iter().copied().chain(right.iter().rev().map(|p| xyz(-p.x, p.y, p.z))).collect();
    solid.face(&placed(half, &outline), &[boss.first]);
}

/// Adds the flat on top, and on it a collar with a countersunk blind hole.
fn grease_port(solid: &mut Polyhedron) {
    let edge = heading(FLAT_DEGREES.to_radians()) * HOUSING_RADIUS;
    let seat = Frame::at(xyz(0.0, AXIS_HEIGHT + edge.x, 0.0)).pitch(-90.0);
    let collar = [step(9.5, 0.0), step(9.5, 6.0), step(8.0, 7.5), step(5.2, 7.5), step(4.0, 6.3), step(4.0, -6.0)];
    let port = turn(solid, |p| seat.parent(p), 36, &collar);
    solid.face(&port.last, &[]);
    let corners = [xy(1.0, 1.0), xy(-1.0, 1.0), xy(-1.0, -1.0), xy(1.0, -1.0)];
    let flat = corners.map(|corner| seat.parent(xyz(corner.x * edge.y, corner.y * HOUSING_HALF_DEPTH, 0.0)));
    solid.face(&flat, &[port.first]);
}
