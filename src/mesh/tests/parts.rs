//! Parts, volume and colours: what is known of a model as a whole.

use image::RgbaImage;
use serde_json::json;

use crate::mesh::Model;
use crate::testing::gltf::Gltf;
use crate::testing::{CUBE_FACES, CUBE_POSITIONS, cube, obj};

const SMALL_AND_LARGE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 5\nv 3 0 5\nv 0 3 5\n";

fn parts(model: &Model) -> Vec<(&str, usize)> {
    model.parts.list.iter().map(|part| (part.name.as_str(), part.triangles)).collect()
}

#[test]
fn a_file_that_names_no_parts_has_its_pieces_largest_first() {
    let model = obj(&format!("{SMALL_AND_LARGE}f 1 2 3\nf 4 5 6"));
    assert_eq!(parts(&model), [("piece-1", 1), ("piece-2", 1)]);
    assert_eq!(model.parts.list[0].bounds.max, [3.0, 3.0, 5.0]);
}

#[test]
fn objects_count_before_groups() {
    assert_eq!(parts(&obj(&format!("{SMALL_AND_LARGE}o a\ng x\nf 1 2 3\no b\nf 4 5 6"))), [("a", 1), ("b", 1)]);
    assert_eq!(parts(&obj(&format!("{SMALL_AND_LARGE}g x\nf 1 2 3\ng y\nf 4 5 6"))), [("x", 1), ("y", 1)]);
}

#[test]
fn a_surface_stays_closed_across_its_parts() {
    let model = obj(&format!("{CUBE_POSITIONS}o lid\n{}", CUBE_FACES.replacen('\n', "\no box\n", 1)));
    assert_eq!((parts(&model), model.facts.boundary_edges), (vec![("lid", 2), ("box", 10)], 0));
}

#[test]
fn only_a_closed_surface_has_a_volume() {
    assert!((cube().facts.volume.unwrap() - 8.0).abs() < 1e-5);
    assert_eq!(obj(&format!("{CUBE_POSITIONS}f 1 2 4 3")).facts.volume, None);
}

#[test]
fn colours_are_judged_from_the_whole_texture() {
    let palette = |middle: [u8; 4]| {
        // Grey at every corner and at the middle of both triangles.
        let image = RgbaImage::from_fn(16, 16, |x, y| {
            if (7..9).contains(&x) && (1..15).contains(&y) { middle } else { [200, 200, 200, 255] }.into()
        });
        let mut gltf = Gltf::new();
        let material = json!({ "pbrMetallicRoughness": { "baseColorTexture": gltf.texture(&image, json!({})) } });
        gltf.with_card(0.0, material).model().mesh.palette()
    };
    assert!(palette([200, 200, 200, 255]).is_colourless && !palette([255, 0, 0, 255]).is_colourless);
}
