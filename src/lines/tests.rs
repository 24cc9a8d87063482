use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::geometry::Vector;
use crate::mesh::Model;
use crate::mesh::analysis::backs::BackFaces;
use crate::mesh::tests::build::any_soup;
use crate::testing::gltf::Gltf;
use crate::testing::{self, CUBE_POSITIONS, bundled, circle, grid, obj, settings};

fn strokes(model: &Model, assignments: &str, to_eye: [f32; 3]) -> Vec<Stroke> {
    let mesh = &model.mesh;
    let settings = settings(assignments).in_effect().common.lines;
    let to_eye = |_| Vector::from(to_eye).normalize();
    find(&Viewpoint::new(mesh, BackFaces::Auto, &to_eye), &Creases::new(mesh, &settings), &settings, true)
}

fn edge_count(strokes: &[Stroke], kind: LineKind) -> usize {
    strokes.iter().filter(|stroke| stroke.kind == kind).map(|stroke| stroke.points.len() - 1).sum()
}

#[test]
fn a_cube_with_split_normals_has_twelve_creases_and_no_boundary() {
    let normals = "vn -1 0 0\nvn 1 0 0\nvn 0 -1 0\nvn 0 1 0\nvn 0 0 -1\nvn 0 0 1\n";
    let face = |(number, line): (usize, &str)| {
        line.replace(' ', &format!("//{} ", number + 1)).replacen(&format!("//{}", number + 1), "", 1)
            + &format!("//{}\n", number + 1)
    };
    let model = obj(&format!(
        "{CUBE_POSITIONS}{normals}{}",
        testing::CUBE_FACES.lines().enumerate().map(face).collect::<String>()
    ));
    // Six of the creases are the silhouette, and are not drawn twice.
    let counts = |assignments| {
        [LineKind::Silhouette, LineKind::Crease, LineKind::Boundary]
            .map(|kind| edge_count(&strokes(&model, assignments, [1.0, 2.0, 3.0]), kind))
    };
    assert_eq!([counts(""), counts("classic=true"), counts("lines.crease_angle=90")], [[6, 6, 0]; 3]);
    assert_eq!(counts("lines.crease_angle=89"), [6, 0, 0]);
}

#[test]
fn a_polygon_s_diagonal_is_never_a_crease_and_a_junction_is_drawn() {
    let folded_quad =
        strokes(&obj("v 0 0 0\nv 1 0 1\nv 1 1 0\nv 0 1 1\nf 1 2 3 4"), "lines.crease_angle=170", [0.0, 0.0, 1.0]);
    assert_eq!([LineKind::Crease, LineKind::Boundary].map(|kind| edge_count(&folded_quad, kind)), [0, 4]);
    let fins = obj("v 0 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 1\nv -1 0 0\nf 1 2 3\nf 1 2 4\nf 1 2 5");
    assert_eq!(edge_count(&strokes(&fins, "", [0.0, 0.0, 1.0]), LineKind::Boundary), 7);
}

#[test]
fn a_sphere_s_silhouette_is_one_smooth_loop() {
    let (model, to_eye) = (bundled("sphere"), Vector::new(0.3, 0.5, 0.8).normalize());
    let found = strokes(&model, "", to_eye.into());
    assert!(found.len() == 1 && found[0].is_closed() && (found[0].length() - std::f32::consts::TAU).abs() < 0.02);
    assert!(found[0].points.iter().all(|point| point.position.coords.dot(&to_eye).abs() < 0.01));
    assert!(strokes(&model, "classic=true", to_eye.into())[0].length() > found[0].length() + 0.2);
}

#[test]
fn suggestive_contours_lie_on_the_far_slope_s_inflection() {
    let model = grid(120, 20, |u, v| [2.0 * u - 1.0, v - 0.5, 0.08 * circle(2.0 * u)[0]]);
    let found = strokes(&model, "lines.suggestive=0.7", [1.0, 0.0, 1.0]);
    let places: Vec<_> =
        found.iter().filter(|stroke| stroke.kind == LineKind::Suggestive).flat_map(|stroke| &stroke.points).collect();
    let radius = 1.25f32.sqrt();
    assert!(
        places.len() > 40
            && places.iter().all(|point| ((point.position.x * radius).rem_euclid(1.0) - 0.75).abs() < 0.02)
    );
}

#[test]
fn a_leaf_is_outlined_and_not_the_card_that_it_is_cut_from() {
    let disc = image::RgbaImage::from_fn(64, 64, |x, y| {
        [0, 160, 0, if (x as f32 - 31.5).hypot(y as f32 - 31.5) < 16.0 { 255 } else { 0 }].into()
    });
    let mut gltf = Gltf::new();
    let texture = gltf.texture(&disc, json!({}));
    let leaf =
        gltf.with_card(0.0, json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": texture } }));
    let found = strokes(&leaf.model(), "", [0.0, 0.0, 1.0]);
    let radius = 0.5 / 2f32.sqrt();
    assert!(
        found
            .iter()
            .flat_map(|stroke| &stroke.points)
            .all(|point| (point.position.coords.norm() / radius - 1.0).abs() < 0.05)
    );
    assert!((found.iter().map(Stroke::length).sum::<f32>() / (std::f32::consts::TAU * radius) - 1.0).abs() < 0.12);
}

proptest! {
    #![proptest_config(testing::seeded(300))]

    #[test]
    fn any_mesh_gives_finite_strokes(soup in any_soup()) {
        if let Ok(model) = testing::build(soup) {
            for point in strokes(&model, "lines.suggestive=1", [0.2, 0.3, 1.0]).iter().flat_map(|stroke| &stroke.points) {
                prop_assert!(point.position.coords.norm() < 1.001 && point.weight.is_finite() && point.slack.is_finite());
            }
        }
    }
}
