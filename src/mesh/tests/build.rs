use proptest::prelude::*;

use crate::asset::Soup;
use crate::geometry::{Point, Vector, area_normal};
use crate::mesh::Model;
use crate::mesh::adjacency::Adjacency;
use crate::mesh::analysis::scatter;
use crate::testing::{self, CUBE_FACES, CUBE_POSITIONS, bundled, cube, obj};

fn faces_outward(model: &Model) -> bool {
    (0..model.mesh.triangles.len())
        .all(|t| area_normal(&model.mesh.positions, model.mesh.triangles[t]).dot(&model.mesh.centroid(t).coords) > 0.0)
}

#[test]
fn a_cube_stays_sharp_and_a_sphere_smooth() {
    let cube = cube();
    assert_eq!((cube.mesh.positions.len(), cube.mesh.vertices.len()), (8, 24));
    assert!(cube.mesh.vertices.iter().all(|vertex| vertex.normal.amax() == 1.0));
    let sphere = bundled("sphere");
    assert_eq!(sphere.mesh.vertices.len(), sphere.mesh.positions.len());
    assert!(sphere.mesh.vertices.iter().all(|vertex| vertex.normal.dot(&vertex.position.coords) > 0.999));
}

#[test]
fn triangle_soup_closes_by_position() {
    let cube = cube();
    let positions = cube.mesh.triangles.iter().flatten().map(|&index| cube.mesh.positions[index as usize]).collect();
    let polygons: Vec<_> = (0..12).map(|t| vec![3 * t, 3 * t + 1, 3 * t + 2]).collect();
    let facts = testing::build(testing::soup(positions, &polygons)).unwrap().facts;
    assert_eq!((facts.vertices, facts.boundary_edges), (8, 0));
}

#[test]
fn an_open_box_faces_outward_and_a_sheet_keeps_its_winding() {
    let open_box = obj(&format!("{CUBE_POSITIONS}f 3 4 2 1\nf 6 8 7 5\nf 2 6 5 1\nf 5 7 3 1\nf 4 8 6 2"));
    assert!(faces_outward(&open_box) && open_box.facts.boundary_edges == 4);
    let sheet = obj("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 4 3 2 1");
    assert!(sheet.mesh.vertices.iter().all(|vertex| vertex.normal == -Vector::z()));
}

#[test]
fn inward_normals_are_turned_out() {
    let model =
        obj(&format!("{CUBE_POSITIONS}vn 0 0 -1\n{}", CUBE_FACES.replace("f 2 6 8 4", "f 2//1 6//1 8//1 4//1")));
    assert!(model.mesh.vertices.iter().all(|vertex| vertex.normal.dot(&vertex.position.coords) > 0.0));
}

#[test]
fn a_concave_polygon_keeps_its_area_and_every_corner() {
    // The second and the last corner lie on straight sides.
    let outline = "v 0 0 0\nv 1.5 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\nv 0 2 0\n";
    let model = obj(&format!("{outline}f 1 2 3 4 5 6 7 8 9 10"));
    assert!((model.facts.area - 7.0).abs() < 1e-5);
    assert_eq!((model.mesh.triangles.len(), model.facts.boundary_edges), (8, 10));
}

#[test]
fn smoothing_groups_split_normals() {
    let roof = |first: &str, second: &str| {
        obj(&format!("v 0 0 0\nv 0 1 0\nv -1 0 -.2\nv 1 0 -.2\ns {first}\nf 1 2 3\ns {second}\nf 2 1 4"))
    };
    assert_eq!([roof("1", "1"), roof("1", "2"), roof("off", "off")].map(|model| model.mesh.vertices.len()), [4, 6, 4]);
}

#[test]
fn each_triangle_gets_its_share_of_picks() {
    let model = obj("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 9\nf 1 2 3\nf 1 4 2");
    let picks = scatter::by_area(&model.mesh, 1000, &[false]).concat();
    assert_eq!((picks.len(), picks.iter().filter(|&&triangle| triangle == 0).count()), (1000, 100));
}

#[test]
fn spots_keep_their_distance() {
    let model = cube();
    let spots = scatter::spaced_points(&model.mesh, 0.2, &[false], &mut fastrand::Rng::with_seed(1));
    let points: Vec<_> = spots.iter().map(|spot| spot.vertex(&model.mesh).position).collect();
    assert!(points.len() > 90, "{}", points.len());
    assert!(points.iter().enumerate().all(|(index, a)| points[..index].iter().all(|b| (a - b).norm() >= 0.2)));
}

/// Few distinct places, so that faces are often degenerate, doubled or non-manifold.
pub fn any_soup() -> impl Strategy<Value = Soup> {
    let place = prop::array::uniform3(-2..3i8).prop_map(|place| Point::from(place.map(f32::from)));
    let polygons = prop::collection::vec(prop::collection::vec(0..12u32, 3..7), 1..24);
    (prop::collection::vec(place, 12), polygons).prop_map(|(positions, polygons)| testing::soup(positions, &polygons))
}

proptest! {
    #![proptest_config(testing::seeded(256))]

    #[test]
    fn any_winding_ends_up_outward(flips in prop::array::uniform6(any::<bool>())) {
        let reversed = |face: &str| format!("f {}", face[2..].chars().rev().collect::<String>());
        let faces: Vec<_> = CUBE_FACES.lines().zip(flips).map(|(face, flip)| if flip { reversed(face) } else { face.into() }).collect();
        let text = format!("{CUBE_POSITIONS}{}", faces.join("\n"));
        prop_assert!(faces_outward(&obj(&text)));
    }

    #[test]
    fn any_soup_gives_unit_normals_inside_the_unit_sphere(soup in any_soup()) {
        if let Ok(model) = testing::build(soup) {
            for vertex in &model.mesh.vertices {
                prop_assert!((vertex.normal.norm() - 1.0).abs() < 1e-4 && vertex.position.coords.norm() < 1.0001);
            }
        }
    }
}

#[test]
fn a_large_flat_face_stays_flat_beside_a_small_bevel() {
    let model = obj("v -9 0 0\nv 0 0 0\nv 0 9 0\nv -9 9 0\nv .1 0 -.04\nv .1 9 -.04\nf 1 2 3 4\nf 2 5 6 3");
    let of_the_face = model.mesh.shaded_triangles[..2].as_flattened();
    assert!(of_the_face.iter().all(|&vertex| model.mesh.vertices[vertex as usize].normal.z > 0.9999));
}

#[test]
fn a_face_that_is_given_from_both_sides_is_one_face_with_a_rim() {
    let model = obj("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nf 4 3 2 1");
    assert_eq!((model.facts.triangles, model.mesh.triangles.len(), model.mesh.outline().boundaries.len()), (4, 2, 4));
    assert!(model.mesh.vertices.iter().all(|vertex| vertex.normal.z.abs() > 0.999));
}

#[test]
fn smoothing_leaves_a_plate_flat_round_a_small_sunk_hole() {
    let model = testing::grid(8, 2, |u, v| {
        let [radius, z] = [[1.0, 0.0], [0.01, 0.0], [0.002, -0.02]][(2.0 * v) as usize];
        let [x, y] = testing::circle(u);
        [radius * x, radius * y, z]
    });
    let normals = model.mesh.smooth_normals(0.1);
    assert!(
        model.mesh.shaded_triangles[..16]
            .as_flattened()
            .iter()
            .all(|&vertex| normals[vertex as usize].z.abs() > 0.9999)
    );
}

#[test]
fn corners_with_no_normal_get_what_they_would_if_none_had_one() {
    let without = bundled("bracket").mesh;
    let polygons: Vec<_> = without.triangles.iter().map(|triangle| triangle.to_vec()).collect();
    let bare = testing::soup(without.positions.clone(), &polygons);
    let mut partly = bare.clone();
    partly.normals = vec![Vector::new(0.0, 3.0, 0.0)];
    let is_left_out = |corner: usize| corner.is_multiple_of(400);
    partly.corners.iter_mut().enumerate().filter(|(at, _)| !is_left_out(*at)).for_each(|(_, corner)| corner.normal = 0);
    let [bare, partly] = [bare, partly].map(|soup| testing::build(soup).unwrap().mesh);
    for corner in 0..3 * polygons.len() {
        let [wanted, found] =
            [&bare, &partly].map(|mesh| mesh.vertices[mesh.shaded_triangles.as_flattened()[corner] as usize].normal);
        let is_right = if is_left_out(corner) { found.dot(&wanted) > 0.9999 } else { found.abs() == Vector::y() };
        assert!(is_right, "{corner}: {found:?} {wanted:?}");
    }
}

proptest! {
    #![proptest_config(testing::seeded(100))]

    #[test]
    fn neighbours_stay_right_when_triangles_are_turned_over(soup in any_soup()) {
        if let Ok(Model { mesh, .. }) = testing::build(soup) {
            let fresh = Adjacency::new(&mesh.triangles, mesh.positions.len());
            prop_assert!((0..3 * mesh.triangles.len()).all(|side| mesh.adjacency.twin(side) == fresh.twin(side)));
        }
    }
}
