//! A belt-driven pump, in millimetres: an assembly of named solids that touch, with its shaft along X.

use std::f64::consts::{PI, TAU};

use earcut::Earcut;

use crate::mesh::Mesh;
use crate::obj::{Material, Model, Part};
use crate::space::{Colour, Vec2, heading, rgb, xy, xyz};

const SIDES: usize = 72;
const BOLT_SIDES: usize = 24;
const BOLTS: usize = 6;
const BOLT_CIRCLE: f64 = 50.0;

pub fn model() -> Model {
    let material = |name, diffuse: Colour| Material { name, diffuse, specular: 0.3, shininess: 50.0 };
    let iron = || material("painted iron", rgb(0.36, 0.56, 0.62));
    let steel = || material("steel", rgb(0.76, 0.78, 0.8));
    let bronze = || material("bronze", rgb(0.87, 0.66, 0.3));
    let housing = [
        [11, -46],
        [17, -46],
        [18, -45],
        [18, -14],
        [22, -10],
        [40, -10],
        [44, -6],
        [44, 10],
        [56, 10],
        [56, 18],
        [38, 18],
        [38, -4],
        [7, -4],
        [7, -12],
        [11, -12],
    ];
    let cover = [[20, 20], [56, 20], [56, 26], [24, 26], [16, 34], [16, 46], [19, 46], [19, 50], [12, 50], [12, 28]];
    let pulley = [
        [6, -68],
        [12, -68],
        [12, -63],
        [22, -63],
        [22, -67],
        [32, -67],
        [32, -65],
        [25, -62],
        [25, -58],
        [32, -55],
        [32, -53],
        [22, -53],
        [22, -57],
        [12, -57],
        [12, -50],
        [6, -50],
    ];
    let bearing = |from: i32| turned(&[[6, from], [11, from], [11, from + 9], [6, from + 9]], false);
    let mut solids = vec![
        ("housing".to_string(), turned(&housing, true), iron()),
        (
            "gasket".into(),
            turned(&[[38, 18], [56, 18], [56, 20], [38, 20]], true),
            material("fibre", rgb(0.8, 0.33, 0.26)),
        ),
        ("cover".into(), turned(&cover, true), iron()),
        ("impeller".into(), impeller(), bronze()),
        ("shaft".into(), turned(&[[0, -74], [5, -74], [6, -73], [6, 16], [5, 17], [0, 17]], false), steel()),
        ("outer bearing".into(), bearing(-46), bronze()),
        ("inner bearing".into(), bearing(-21), bronze()),
        ("pulley".into(), turned(&pulley, false), material("cast iron", rgb(0.5, 0.5, 0.56))),
    ];
    for (number, centre) in (1..).zip(bolt_centres()) {
        let [shank, head] = [circle(centre, 3.0, BOLT_SIDES), hexagon(centre, 4.6)];
        let bolt = [(&shank, 2.0), (&shank, 26.0), (&head, 26.0), (&head, 30.0)];
        let mut mesh = Mesh::merged([lofted(&bolt), flat(&shank, &[], 2.0, false), flat(&head, &[], 30.0, true)]);
        solids.push((format!("bolt {number}"), mesh, steel()));
        mesh = lofted(&[(&shank, 5.5), (&head, 5.5), (&head, 10.0), (&shank, 10.0), (&shank, 5.5)]);
        solids.push((format!("nut {number}"), mesh, steel()));
    }
    let part = |(name, mesh, material): (String, Mesh, Material)| Part {
        name: Some(name),
        ..Part::new(mesh.warped(|p| xyz(p.z, p.y, -p.x)), material)
    };
    Model { parts: solids.into_iter().map(part).collect(), texture: None }
}

type Ring = Vec<Vec2>;

fn circle(centre: Vec2, radius: f64, sides: usize) -> Ring {
    (0..sides).map(|side| centre + heading(TAU * side as f64 / sides as f64) * radius).collect()
}

/// With as many corners as a bolt's circle, so that the two can be joined.
fn hexagon(centre: Vec2, to_the_flats: f64) -> Ring {
    let corner = |side: usize| {
        let angle = TAU * side as f64 / BOLT_SIDES as f64;
        centre + heading(angle) * to_the_flats / (angle % (PI / 3.0) - PI / 6.0).cos()
    };
    (0..BOLT_SIDES).map(corner).collect()
}

/// One is at the top, where a cut through the middle meets it.
fn bolt_centres() -> impl Iterator<Item = Vec2> {
    (0..BOLTS).map(|bolt| heading(PI / 2.0 + TAU * bolt as f64 / BOLTS as f64) * BOLT_CIRCLE)
}

/// Joins each ring, at its height, to the next. Where they rise, it faces outward.
fn lofted(rings: &[(&Ring, f64)]) -> Mesh {
    let count = rings[0].0.len();
    let positions = rings.iter().flat_map(|(ring, height)| ring.iter().map(|corner| corner.push(*height))).collect();
    let quad = |lower: usize| {
        let next = lower - lower % count + (lower + 1) % count;
        [[lower, next, next + count], [lower, next + count, lower + count]]
    };
    Mesh { positions, triangles: (0..count * (rings.len() - 1)).flat_map(quad).collect() }
}

fn flat(outline: &Ring, holes: &[Ring], height: f64, faces_up: bool) -> Mesh {
    let (mut corners, mut starts, mut indices) = (outline.clone(), Vec::new(), Vec::<usize>::new());
    for hole in holes {
        starts.push(corners.len());
        corners.extend(hole);
    }
    Earcut::new().earcut(corners.iter().map(|corner| [corner.x, corner.y]), &starts, &mut indices);
    let wound = |&[a, b, c]: &[usize; 3]| {
        if ((corners[b] - corners[a]).perp(&(corners[c] - corners[a])) > 0.0) == faces_up {
            [a, b, c]
        } else {
            [a, c, b]
        }
    };
    Mesh {
        triangles: indices.as_chunks().0.iter().map(wound).collect(),
        positions: corners.iter().map(|corner| corner.push(height)).collect(),
    }
}

/// Revolves a closed profile of radii and heights, which runs anticlockwise. The bolts may pass through its flange.
fn turned(profile: &[[i32; 2]], is_drilled: bool) -> Mesh {
    let ring = |radius: i32| circle(Vec2::zeros(), radius.into(), SIDES);
    let holes: Vec<Ring> = bolt_centres().map(|centre| circle(centre, 3.3, BOLT_SIDES)).collect();
    let (mut meshes, mut drilled_heights) = (Vec::new(), Vec::new());
    for (&[from, low], &[to, high]) in profile.iter().zip(profile.iter().cycle().skip(1)) {
        let [inner, outer] = [from.min(to), from.max(to)];
        if is_drilled && (f64::from(inner)..f64::from(outer)).contains(&BOLT_CIRCLE) {
            drilled_heights.push(f64::from(low));
            meshes.push(flat(&ring(outer), &[&[ring(inner)], &holes[..]].concat(), low.into(), to < from));
        } else if inner > 0 {
            meshes.push(lofted(&[(&ring(from), low.into()), (&ring(to), high.into())]));
        } else if outer > 0 {
            meshes.push(flat(&ring(outer), &[], low.into(), to < from));
        }
    }
    if let [bottom, top] = drilled_heights[..] {
        meshes.extend(holes.iter().map(|hole| lofted(&[(hole, top), (hole, bottom)])));
    }
    Mesh::merged(meshes)
}

/// A hub with vanes that sweep back.
fn impeller() -> Mesh {
    const VANES: usize = 7;
    const STEPS: usize = 10;
    const RADII: Vec2 = xy(12.0, 36.0);
    const HALF_THICKNESS: f64 = 2.0;
    const SWEEP: f64 = 0.85;
    let mut outline = Ring::new();
    for start in (0..VANES).map(|vane| TAU * vane as f64 / VANES as f64) {
        let flank = |step: usize, side: f64| {
            let share = step as f64 / STEPS as f64;
            let radius = RADII.x + (RADII.y - RADII.x) * share;
            heading(start + SWEEP * share + side * HALF_THICKNESS * (1.0 + 0.3 * share) / radius) * radius
        };
        outline.extend((0..=STEPS).map(|step| flank(step, -1.0)).chain((0..=STEPS).rev().map(|step| flank(step, 1.0))));
        outline.extend([0.35, 0.5, 0.65].map(|share| heading(start + share * TAU / VANES as f64) * RADII.x));
    }
    let bore = [circle(Vec2::zeros(), 6.0, SIDES)];
    let ends = [flat(&outline, &bore, -2.0, false), flat(&outline, &bore, 15.0, true)];
    Mesh::merged(
        ends.into_iter()
            .chain([lofted(&[(&outline, -2.0), (&outline, 15.0)]), lofted(&[(&bore[0], 15.0), (&bore[0], -2.0)])]),
    )
}
