use image::{Rgba, RgbaImage};

use crate::asset::{Material, Wrap};
use crate::mesh::Model;
use crate::params::Colour;
use crate::testing::{CUBE_FACES, CUBE_POSITIONS, cube, first_material, load_files, obj, png};

fn refusal(text: &str) -> String {
    load_files(&[("model.obj", text.as_bytes())]).unwrap_err()
}

fn painted(mtl: &str, more: &[(&str, &[u8])]) -> Model {
    let text = format!("mtllib my paints.mtl\n{CUBE_POSITIONS}usemtl wall  paint\n{CUBE_FACES}");
    let mtl = format!("newmtl wall paint\n{mtl}");
    load_files(&[&[("model.obj", text.as_bytes()), ("my paints.mtl", mtl.as_bytes())], more].concat()).unwrap()
}

fn material(mtl: &str) -> Material {
    first_material(&painted(mtl, &[])).clone()
}

#[test]
fn awkward_spellings_give_the_clean_cube() {
    let clean = format!("{CUBE_POSITIONS}{CUBE_FACES}");
    for text in [
        clean.replace("f 1 2 4 3", "f 1// 2// 4// 3//"),
        clean.replace("f 1 2 4 3", "vt nan -1.#IND\nvn 0 0 0\nf 1/1/ 2/1/1 4 3//1"),
        clean.replace("f 1 2 4 3", "f -8 -7 \\\n -5 -6 # a note"),
        clean.replace("f 1 2 4 3", "g\no my cube\ns on\nusemtl\nfo 1 2 4 3"),
        clean.replace("v 1 1 1", "v +1 .1E1 1,0 0.5"),
        format!("{CUBE_FACES}{CUBE_POSITIONS}"),
    ] {
        let model = obj(&text);
        assert_eq!(
            (model.facts.triangles, model.facts.boundary_edges, model.facts.warnings.len()),
            (12, 0, 0),
            "{text}"
        );
        assert_eq!(model.facts.bounds, cube().facts.bounds);
    }
}

#[test]
fn free_form_statements_give_one_warning() {
    let model = obj(&format!("{CUBE_POSITIONS}{CUBE_FACES}cstype bspline\ndeg 1\ncurv 0 1 1 2\nend"));
    assert_eq!(model.facts.warnings, ["skipped free-form or unknown statements: cstype, deg, curv, end"]);
}

#[test]
fn damage_is_refused_with_its_line() {
    for (tail, wanted) in [
        ("# note\n\nf 1 2 99", "line 11: a face uses vertex 99, but the file has 8"),
        ("f 1 \\\n2 3\nf 1 2 x", "line 11: 'x' is not"),
        ("f 0 1 2", "line 9"),
        ("f -9 1 2", "line 9"),
        ("v 1 one 1", "line 9: the coordinate 'one'"),
        ("v 1 1", "line 9: a vertex needs three"),
        ("", "no faces"),
        ("f 1 1 2", "collapsed"),
    ] {
        let message = refusal(&format!("{CUBE_POSITIONS}{tail}"));
        assert!(message.contains("model.obj") && message.contains(wanted), "{message}");
    }
}

#[test]
fn a_model_far_from_the_origin_keeps_its_detail() {
    let facts = obj("v 5034000.05 0 0\nv 5034000.15 0 0\nv 5034000.05 0.1 0\nf 1 2 3").facts;
    assert!((facts.area - 0.005).abs() < 1e-7 && (facts.bounds.max[0] - 5034000.15).abs() < 1e-6, "{facts:?}");
}

#[test]
fn colours_may_be_on_some_vertices_and_count_to_255() {
    for red in ["1 0 0", "255 0 0"] {
        let model = obj(&format!("v 0 0 0\nv 1 0 0 {red}\nv 0 1 0\nf 1 2 3"));
        let colours: Vec<_> = model.mesh.vertices.iter().map(|vertex| vertex.colour).collect();
        assert_eq!(colours, [[255; 4], [255, 0, 0, 255], [255; 4]]);
        assert_eq!(first_material(&model).colour, Some(Colour::WHITE));
    }
}

#[test]
fn materials_are_read_whatever_else_the_file_holds() {
    let odd = material("KD 1,0 0 0\nillum 0.0\nKm 1\nrefl -type sphere x.png\ndisp y.png\nks 0.5\nNS 90\nTr 1");
    assert_eq!(
        (odd.colour, odd.gloss.strength, odd.gloss.exponent, odd.opacity),
        (Some(Colour::hex(0xff0000)), 0.5, 90.0, 1.0)
    );
    assert_eq!(["d 0.5\nTr 0.25", "Tr 0.25\nd 0.5", "Tr 0.25"].map(|mtl| material(mtl).opacity), [0.5, 0.5, 0.75]);
}

#[test]
fn map_options_are_told_from_the_name() {
    let image = png(&RgbaImage::new(1, 1));
    let model = painted("map_Kd -s 2 3 1 -clamp on -o 0.5 old  wall 2.png -bm 1", &[("old  wall 2.png", &image)]);
    let map = first_material(&model).maps.base.as_ref().unwrap();
    assert_eq!((map.uv_scale, map.uv_offset, map.sampler.wrap), ([2.0, 3.0], [0.5, 0.0], [Wrap::Clamp; 2]));
}

#[test]
fn textures_are_found_by_path_case_or_base_name() {
    let image = png(&RgbaImage::from_pixel(2, 2, Rgba([0, 255, 0, 255])));
    for (written, stored) in
        [(r"maps\a b.png", "maps/a b.png"), ("MAPS/A.PNG", "maps/a.png"), (r"C:\art\a.png", "a.png")]
    {
        let model = painted(&format!("Kd 0 0 0\nmap_Kd {written}"), &[(stored, &image)]);
        let material = first_material(&model);
        assert!(material.maps.base.is_some() && material.colour == Some(Colour::WHITE), "{written}");
    }
}

#[test]
fn a_mask_becomes_the_texture_s_alpha() {
    let mask = png(&RgbaImage::from_fn(2, 1, |x, _| Rgba([255 * x as u8, 255 * x as u8, 255 * x as u8, 255])));
    let model = painted("map_d m.png", &[("m.png", &mask)]);
    assert_eq!(
        first_material(&model).maps.base.as_ref().unwrap().image.pixels.as_raw(),
        &[255, 255, 255, 0, 255, 255, 255, 255]
    );
}

#[test]
fn faults_in_side_files_are_warnings_that_name_them() {
    let warnings =
        painted("Kd red\nmap_Kd gone.png\nmap_d broken.png", &[("broken.png", b"\x89PNG\r\n\x1a\n")]).facts.warnings;
    assert!(
        ["my paints.mtl, line 2", "gone.png", "broken.png"]
            .iter()
            .zip(&warnings)
            .all(|(name, text)| text.contains(name))
    );
    assert_eq!(warnings.len(), 3);
    let missing = obj(&format!("mtllib a.mtl b c.mtl\n{CUBE_POSITIONS}{CUBE_FACES}")).facts.warnings;
    assert_eq!(missing, ["material file a.mtl was not found", "material file b c.mtl was not found"]);
}

#[test]
fn emission_and_normal_maps_are_read_and_other_maps_are_named() {
    let lilac = png(&RgbaImage::from_pixel(1, 1, Rgba([128, 128, 255, 255])));
    let model = painted("Ke 1 0.5 0\nmap_Bump -bm 2 n.png\ndisp n.png", &[("n.png", &lilac)]);
    let material = first_material(&model);
    assert_eq!(
        (material.emission.0, material.maps.normal.is_some(), material.normal_scale),
        ([1.0, 0.5, 0.0], true, 2.0)
    );
    assert!(matches!(model.facts.warnings.as_slice(), [warning] if warning.contains("disp")));
}

#[test]
fn lines_and_faces_that_are_not_finite_are_left_out_with_a_warning() {
    for (tail, wanted) in [("l 1 2", "lines"), ("v 1 nan 1\nf 1 2 9", "not finite")] {
        let facts = obj(&format!("{CUBE_POSITIONS}{CUBE_FACES}{tail}")).facts;
        assert!(facts.triangles == 12 && facts.warnings.concat().contains(wanted), "{facts:?}");
    }
}
