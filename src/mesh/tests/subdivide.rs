use crate::geometry::{Bounds, Point};
use crate::mesh::Model;
use crate::mesh::subdivide::{Rule, Subdivision};
use crate::progress::Progress;
use crate::testing::{bundled, cube, obj};

fn in_file_units(model: &Model) -> Vec<Point> {
    let scale = model.facts.bounds.size().norm() / Bounds::of(&model.mesh.positions).size().norm();
    model
        .mesh
        .positions
        .iter()
        .map(|point| (point.cast::<f64>() * scale + model.facts.bounds.centre()).cast())
        .collect()
}

fn has_point(points: &[Point], wanted: Point, tolerance: f32) -> bool {
    points.iter().any(|point| (point - wanted).norm() < tolerance)
}

#[test]
fn each_triangle_becomes_six_and_the_surface_stays_closed() {
    let mut model = cube();
    for _ in 0..3 {
        let finer = Subdivision::default().apply(&model, &Progress::default()).unwrap();
        assert_eq!((finer.mesh.triangles.len(), finer.facts.boundary_edges), (6 * model.mesh.triangles.len(), 0));
        // Euler's characteristic: V - E + F, with E = 3F/2.
        assert_eq!(finer.mesh.positions.len() - finer.mesh.triangles.len() / 2, 2);
        model = finer;
    }
}

#[test]
fn the_points_of_an_octahedron_follow_the_rules() {
    let octahedron = obj(
        "v 1 0 0\nv -1 0 0\nv 0 1 0\nv 0 -1 0\nv 0 0 1\nv 0 0 -1\nf 1 3 5\nf 3 2 5\nf 2 4 5\nf 4 1 5\nf 3 1 6\nf 2 3 6\nf 4 2 6\nf 1 4 6",
    );
    // Round a corner the face points average 1/3, the midpoints 1/2 and the edge points 5/12.
    for (rule, edges) in [(Rule::Midpoint, 0.5), (Rule::Soft, 5.0 / 12.0)] {
        let points = in_file_units(
            &Subdivision { rule, ..Subdivision::default() }.apply(&octahedron, &Progress::default()).unwrap(),
        );
        let corner = (1.0 / 3.0 + 2.0 * edges + 1.0) / 4.0;
        for wanted in [[corner, 0.0, 0.0], [5.0 / 12.0, 5.0 / 12.0, 0.0], [1.0 / 3.0; 3]] {
            assert!(has_point(&points, wanted.into(), 1e-5), "{rule:?} {wanted:?}");
        }
    }
}

#[test]
fn open_ends_stay_put() {
    let model = bundled("vessels");
    let finer = Subdivision::default().apply(&model, &Progress::default()).unwrap();
    let rim = |model: &Model| {
        let points = in_file_units(model);
        model
            .mesh
            .outline()
            .boundaries
            .iter()
            .map(|&side| model.mesh.ends(side as usize).map(|end| points[end]))
            .collect::<Vec<_>>()
    };
    let finer_rim = rim(&finer).concat();
    assert!(model.facts.boundary_edges > 100 && finer.facts.boundary_edges == 2 * model.facts.boundary_edges);
    assert!(
        rim(&model)
            .into_iter()
            .all(|[a, b]| has_point(&finer_rim, a, 1e-4) && has_point(&finer_rim, a.lerp(&b, 0.5), 1e-4))
    );
}

#[test]
fn kept_creases_leave_a_cube_a_cube() {
    let area = |creases| {
        Subdivision { creases, ..Subdivision::default() }.apply(&cube(), &Progress::default()).unwrap().facts.area
    };
    assert!((area(true) - 24.0).abs() < 1e-4 && area(false) < 20.0);
}

#[test]
fn uvs_colours_and_materials_carry_over() {
    let model = obj("v 0 0 0 1 0 0\nv 1 0 0 0 0 1\nv 0 1 0 0 0 1\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl clay\nf 1/1 2/2 3/3");
    let finer = Subdivision::default().apply(&model, &Progress::default()).unwrap();
    assert_eq!(finer.facts.materials, ["clay"]);
    assert!(finer.mesh.vertices.iter().any(|vertex| vertex.uv == [0.5, 0.0] && vertex.colour == [128, 0, 128, 255]));
}
