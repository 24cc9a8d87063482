use proptest::prelude::*;

use crate::geometry::{Bounds, Point, Vector, area_normal, tangents};
use crate::mesh::Model;
use crate::mesh::analysis::cut_mesh::{CutMesh, Cuts};
use crate::mesh::analysis::hatching::*;
use crate::mesh::tests::build::any_soup;
use crate::progress::Progress;
use crate::testing::{self, bundled, circle, cube, grid};

struct Expected {
    major: f32,
    minor: f32,
    direction: Vector,
}

/// `expected` gets each inner node's place in the file's units, and may pass over it.
fn assert_curvature(model: &Model, expected: impl Fn(Point) -> Option<Expected>) {
    let bounds = model.facts.bounds;
    let scale = (bounds.size().x / Bounds::of(&model.mesh.positions).size().x) as f32;
    let cut_mesh = CutMesh::new(&model.mesh, Cuts::ShadingAndFolds);
    let (rim, mut checked) = (cut_mesh.rim(), 0);
    for node in (0..rim.len()).filter(|&node| !rim[node]) {
        let Some(wanted) = expected(cut_mesh.places[node] * scale + bounds.centre().cast()) else { continue };
        let found = curvature::at_node(&cut_mesh, node).unwrap();
        // An open surface may face either way.
        let sign = (found.major * wanted.major).signum();
        let errors = [found.major, found.minor]
            .into_iter()
            .zip([wanted.major, wanted.minor])
            .map(|(a, b)| (sign * a / scale - b).abs());
        assert!(
            errors.fold(0.0, f32::max) < 0.03 * wanted.major.abs(),
            "{found:?} for {} {}",
            wanted.major * scale,
            wanted.minor * scale
        );
        assert!(found.direction.dot(&wanted.direction.normalize()).abs() > 2f32.to_radians().cos());
        checked += 1;
    }
    assert!(checked > 100);
}

#[test]
fn curvature_of_a_cylinder() {
    let model = grid(48, 20, |u, v| [0.5 * circle(u)[0], 2.0 * v, 0.5 * circle(u)[1]]);
    assert_curvature(&model, |p| Some(Expected { major: 2.0, minor: 0.0, direction: Vector::new(-p.z, 0.0, p.x) }));
}

#[test]
fn curvature_of_a_torus() {
    let model =
        grid(128, 64, |u, v| [(3.0 + circle(v)[0]) * circle(u)[0], circle(v)[1], (3.0 + circle(v)[0]) * circle(u)[1]]);
    assert_curvature(&model, |p| {
        let (out, cos) = (Vector::new(p.x, 0.0, p.z).normalize(), p.xz().coords.norm() - 3.0);
        Some(Expected { major: 1.0, minor: cos / (3.0 + cos), direction: Vector::y() * cos - out * p.y })
    });
}

#[test]
fn curvature_of_a_saddle() {
    let model = grid(161, 160, |u, v| [u - 0.5, v - 0.5, (u - 0.5).powi(2) - 0.5 * (v - 0.5).powi(2)]);
    // Along y = 0 the parabola's own plane is a principal one.
    assert_curvature(&model, |p| {
        let slope = 1.0 + 4.0 * p.x * p.x;
        (p.y.abs() < 1e-4 && p.x.abs() < 0.4).then(|| Expected {
            major: 2.0 / slope.powf(1.5),
            minor: -1.0 / slope.sqrt(),
            direction: Vector::new(1.0, 0.0, 2.0 * p.x),
        })
    });
}

/// The direction on a triangle in which v stays the same, and how fast v changes across that.
fn stroke_on(model: &Model, hatching: &Hatching, triangle: usize) -> (Vector, f32) {
    let [a, b, c] = model.mesh.triangles[triangle].map(|index| model.mesh.positions[index as usize]);
    let [va, vb, vc] = hatching.triangles[triangle].map(|index| hatching.vertices[index as usize].uv[1]);
    let along = (c - a) * (vb - va) - (b - a) * (vc - va);
    (along.normalize(), along.norm() / (2.0 * model.mesh.triangle_area(triangle)))
}

#[test]
fn strokes_circle_a_cylinder_however_it_is_meshed() {
    let axis = Vector::new(1.0, 2.0, 0.5).normalize();
    let [east, north] = tangents(axis);
    for rows in [1, 30] {
        let model = grid(40, rows, |u, v| (axis * 3.0 * v + east * circle(u)[0] + north * circle(u)[1]).into());
        let hatching = Hatching::new(&model.mesh, 0.2, &Progress::default());
        for (along, rate) in (0..model.mesh.triangles.len()).map(|triangle| stroke_on(&model, &hatching, triangle)) {
            assert!(
                along.dot(&axis).abs() < 2f32.to_radians().sin() && (rate - 1.0).abs() < 0.03,
                "{rows}: {along} {rate}"
            );
        }
    }
}

#[test]
fn strokes_run_straight_on_a_cube_and_change_at_each_crease() {
    let model = cube();
    let hatching = Hatching::new(&model.mesh, 0.2, &Progress::default());
    for triangle in 0..12 {
        let (along, _) = stroke_on(&model, &hatching, triangle);
        let facing = area_normal(&model.mesh.positions, model.mesh.triangles[triangle]).iamax();
        assert!(along[(facing + 1) % 3].abs() > 0.9999);
    }
    assert!(hatching.vertices.iter().all(|vertex| vertex.other_share == 0.0));
}

#[test]
fn thin_vessels_are_flattened_with_little_stretch() {
    let model = bundled("vessels");
    let hatching = Hatching::new(&model.mesh, 0.2, &Progress::default());
    let is_even = |triangle: &usize| (0.75..1.25).contains(&stroke_on(&model, &hatching, *triangle).1);
    assert!((0..model.mesh.triangles.len()).filter(is_even).count() as f32 > 0.98 * model.mesh.triangles.len() as f32);
}

proptest! {
    #![proptest_config(testing::seeded(400))]

    #[test]
    fn any_mesh_is_analysed_without_a_nan(soup in any_soup()) {
        if let Ok(model) = testing::build(soup) {
            prop_assert!(Hatching::new(&model.mesh, 0.2, &Progress::default()).fits(&model.mesh));
            prop_assert!(model.mesh.smooth_normals(0.1).iter().all(|normal| (normal.norm() - 1.0).abs() < 1e-3));
        }
    }

    #[test]
    fn a_torn_and_crumpled_sheet_is_analysed_without_a_nan(seed in any::<u64>(), roughness in 0.0..0.2f32) {
        let random = std::cell::RefCell::new(fastrand::Rng::with_seed(seed));
        // Some points collapse on to one, which makes slivers, fans and junctions.
        let model = grid(14, 14, |u, v| if random.borrow_mut().u8(..20) == 0 { [0.5; 3] } else { [u, v, roughness * random.borrow_mut().f32()] });
        prop_assert!(Hatching::new(&model.mesh, 0.3, &Progress::default()).fits(&model.mesh));
    }
}
