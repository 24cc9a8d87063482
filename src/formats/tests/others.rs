//! The right values for STL, PLY, MilkShape and three.js files.

use image::{DynamicImage, ImageFormat, RgbaImage};

use super::writers::Plain;
use crate::asset::AlphaMode;
use crate::formats::images;
use crate::mesh::{Model, Vertex};
use crate::testing::{first_material, load_files, png};

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Model, String> {
    load_files(&[(name, bytes.as_ref()), ("t.png", &png(&RgbaImage::new(1, 1)))])
}

/// The first vertex in the corner where x and y are greatest.
fn top_right(model: &Model) -> Vertex {
    *model
        .mesh
        .vertices
        .iter()
        .rev()
        .max_by(|a, b| (a.position.x + a.position.y).total_cmp(&(b.position.x + b.position.y)))
        .unwrap()
}

#[test]
fn stl_is_z_up_and_may_have_several_solids_or_a_careless_count() {
    let solid = |x| {
        format!(
            "SOLID part\nFACET NORMAL 0 0 1 OUTER LOOP VERTEX {x} 0 0 VERTEX 9 0 0 VERTEX 9 1E0 0 ENDLOOP ENDFACET\nENDSOLID part\n"
        )
    };
    let model = read("m.STL", format!("solid empty\nendsolid\n{}{}", solid(0), solid(1).replace('\n', " "))).unwrap();
    assert!(model.is_z_up && model.facts.triangles == 2);

    let good = Plain::tetrahedron().binary_stl();
    assert_eq!(read("m.stl", [&good[..80], &[0; 4], &good[84..]].concat()).unwrap().facts.triangles, 4);
    assert_eq!(read("m.stl", [&good[..], &[0; 7]].concat()).unwrap().facts.triangles, 4);
    assert!(
        read("m.stl", format!("{}solid\nfacet normal 0 0 1\nouter lo", solid(0))).unwrap_err().contains("cut short")
    );
    assert!(read("m.stl", &good[..200]).unwrap_err().contains("promises 4 triangles, but the file ends after 2"));
    assert!(read("m.stl", "solid\nfacet\nouter loop\nvertex 0 0 0\nvertex 0 x 0").unwrap_err().contains("line 5"));
}

fn ply(
    vertex_properties: &str,
    vertex_values: &str,
    face_properties: &str,
    face_values: &str,
) -> Result<Model, String> {
    let header = format!(
        "ply\nformat ascii 1.0\ncomment TextureFile t.png\nelement camera 1\nproperty float fov\nelement vertex 3\nproperty float x\n\
         property float y\nproperty float z\n{vertex_properties}element face 1\nproperty list uchar int vertex_indices\n{face_properties}end_header\n45\n"
    );
    read("m.ply", format!("{header}0 0 0 {vertex_values}\n1 0 0 {vertex_values}\n1 1 0 {vertex_values}\n{face_values}"))
}

#[test]
fn ply_colours_and_uvs_may_be_on_vertices_or_faces() {
    let rgb = |kind: &str| format!("property {kind} red\nproperty {kind} green\nproperty {kind} blue\n");
    let colourful = [
        ply(&rgb("uchar"), "255 1 0", "", "3 0 1 2"),
        ply(&rgb("float"), "1 0.004 0", "", "3 0 1 2"),
        ply("", "", &rgb("uchar"), "3 0 1 2 255 1 0"),
    ];
    assert!(colourful.into_iter().all(|model| top_right(&model.unwrap()).colour == [255, 1, 0, 255]));
    let mapped = [
        ply("property float s\nproperty float t\n", ".25 .5", "", "3 0 1 2"),
        ply("", "", "property list uchar float texcoord\n", "3 0 1 2 6 0 0 0 0 .25 .5"),
    ];
    assert!(
        mapped
            .map(Result::unwrap)
            .iter()
            .all(|model| top_right(model).uv == [0.25, 0.5] && first_material(model).maps.base.is_some())
    );
    assert!(ply("property\u{a0}float\u{a0}s\n", "0", "", "3 0 1 2").unwrap_err().contains("line 10"));
    assert!(ply("", "", "", "3 0 1 3").unwrap_err().contains("line 17: a face uses vertex 3"));
}

#[test]
fn binary_ply_data_may_begin_with_a_line_end() {
    for line_end in ["\n", "\r\n"] {
        let header = "ply\nformat binary_little_endian 1.0\nelement vertex 4\nproperty uchar x\nproperty uchar y\nproperty char z\n\
            element tristrips 1\nproperty list uchar char vertex_indices\nend_header\n";
        let body = [10, 0, 0, 0, 0, 0, 10, 10, 0, 0, 10, 255, 5, 0, 1, 2, 3, 255];
        let facts = read("m.ply", [header.replace('\n', line_end).as_bytes(), &body].concat()).unwrap().facts;
        assert_eq!((facts.triangles, facts.bounds.min, facts.bounds.max), (2, [0.0, 0.0, -1.0], [10.0, 10.0, 0.0]));
    }
}

#[test]
fn milkshape_materials_and_flipped_v() {
    let mut material = [0; 361];
    material[..5].copy_from_slice(b"l\xe1tka");
    material[48..60].copy_from_slice(bytemuck::bytes_of(&[1f32, 0.5, 0.0]));
    material[100..104].copy_from_slice(&0.75f32.to_le_bytes());
    material[105..122].copy_from_slice(b"..\\data\\T.PNG\0junk"[..17].as_ref());
    let bytes = Plain::tetrahedron().ms3d(&material);
    let model = read("m.ms3d", &bytes).unwrap();
    let material = first_material(&model);
    assert_eq!(
        (material.name.as_str(), material.colour.unwrap().0, material.opacity),
        ("látka", [1.0, 0.5, 0.0], 0.75)
    );
    assert!(material.maps.base.is_some() && model.mesh.vertices[0].uv == [0.25, 0.875]);
    assert!(read("m.ms3d", &bytes[..bytes.len() - 9]).unwrap().facts.warnings[0].contains("materials"));
    assert!(read("m.ms3d", &bytes[..100]).unwrap_err().contains("offset 78: the file is cut short in its 4 triangles"));
}

fn threejs(keys: &str) -> Result<Model, String> {
    read("m.js", format!("// A banner\n{{ \"vertices\": [0,0,0, 2,0,0, 2,2,2, 0,2,0], {keys} }}"))
}

#[test]
fn threejs_faces_take_every_field_and_quads_are_cut_from_b_to_d() {
    let faces = r#""faces": [255, 0,1,2,3, 1, 0,0, 0,0,1,0, 0,0,0,0, 9, 0,0,0,0, 0, 0,0,1,0], "colors": [0, 16744448]"#;
    let materials = r#""materials": [{}, { "DbgColor": 255, "colorDiffuse": [0, 1, 0], "transparency": 0.5, "mapDiffuse": "t.png", "mapDiffuseRepeat": [2, 3] }]"#;
    let model = threejs(&format!(r#""scale": 2, "uvs": [[0,0, 0.5,0.25], [], [9,9]], {faces}, {materials}"#)).unwrap();
    assert!((model.facts.area - (0.5 + 0.75f64.sqrt())).abs() < 1e-5 && model.facts.bounds.max == [1.0; 3]);
    assert_eq!((top_right(&model).uv, top_right(&model).colour), ([0.5, 0.25], [255, 128, 0, 255]));
    let material = first_material(&model);
    assert_eq!(
        (material.colour.unwrap().0, material.opacity, material.maps.base.as_ref().unwrap().uv_scale),
        ([0.0, 1.0, 0.0], 0.5, [2.0, 3.0])
    );
}

#[test]
fn threejs_v_is_flipped_only_for_format_version_3_exactly() {
    let v = |metadata| {
        top_right(
            &threejs(&format!(r#""metadata": {{ {metadata} }}, "uvs": [[0, 0.25]], "faces": [8, 0,1,2, 0,0,0]"#))
                .unwrap(),
        )
        .uv[1]
    };
    assert_eq!([r#""formatVersion": 3"#, r#""formatVersion": 3.1"#, r#""version": 3"#].map(v), [0.75, 0.25, 0.25]);
}

#[test]
fn threejs_morph_colours_paint_faces_and_look_alikes_are_refused() {
    let model = threejs(r#""faces": [0, 0,1,2], "morphColors": [{ "colors": [1, 0, 1] }]"#).unwrap();
    assert_eq!(top_right(&model).colour, [255, 0, 255, 255]);
    assert!(threejs(r#""faces": [0, 0,1,2, 1, 0,1]"#).unwrap_err().contains("offset 4 of \"faces\" is cut short"));
    assert!(threejs("\n\"faces\": [0, oops]").unwrap_err().contains("line 3"));
    assert!(read("m.js", "var model = 1;").unwrap_err().contains("JavaScript"));
    assert!(read("m.json", r#"{ "data": { "attributes": {} } }"#).unwrap_err().contains("neither glTF nor"));
}

#[test]
fn textures_may_be_grey_deep_or_translucent_in_four_formats() {
    let grey = DynamicImage::from(image::GrayImage::from_pixel(8, 8, [100].into()));
    let variants = [
        (grey.to_luma16().into(), ImageFormat::Png),
        (grey.clone(), ImageFormat::Jpeg),
        (grey.to_rgb8().into(), ImageFormat::Bmp),
        (grey.to_rgba8().into(), ImageFormat::Tga),
    ];
    for (image, format) in variants {
        let (image, mut bytes): (DynamicImage, _) = (image, std::io::Cursor::new(Vec::new()));
        image.write_to(&mut bytes, format).unwrap();
        assert_eq!(images::decode(bytes.get_ref()).unwrap().get_pixel(3, 3).0, [100, 100, 100, 255], "{format:?}");
    }
}

#[test]
fn float_ply_colours_share_one_scale() {
    let properties = ["x", "y", "z", "red", "green", "blue"].map(|name| format!("property float {name}\n")).concat();
    let faces = "element face 1\nproperty list uchar int vertex_indices\nend_header";
    let rows = "0 0 0 200 0 0\n1 0 0 200 0 0\n1 1 0 1 1 1\n3 0 1 2";
    let model = read("m.ply", format!("ply\nformat ascii 1.0\nelement vertex 3\n{properties}{faces}\n{rows}")).unwrap();
    assert_eq!(top_right(&model).colour, [1, 1, 1, 255]);
}

#[test]
fn stl_facets_have_colours_in_both_conventions() {
    let painted = |header: &[u8], attribute: u16| {
        let mut bytes = Plain::tetrahedron().binary_stl();
        bytes[..header.len()].copy_from_slice(header);
        bytes[84..].chunks_mut(50).for_each(|facet| facet[48..].copy_from_slice(&attribute.to_le_bytes()));
        bytes[132..134].copy_from_slice(&(attribute | 31 << 5).to_le_bytes());
        read("m.stl", bytes).unwrap().mesh.vertices.last().unwrap().colour
    };
    assert_eq!(
        [painted(b"VisCAM", 0x801f), painted(b"COLOR=\0\0\0\xff", 0x001f)],
        [[0, 0, 255, 255], [255, 0, 0, 255]]
    );
}

#[test]
fn the_solids_of_an_stl_are_its_parts() {
    let solid = |name: &str, z: u8| {
        format!(
            "solid {name}\nfacet\nouter loop\nvertex 0 0 {z}\nvertex 1 0 {z}\nvertex 0 1 {z}\nendloop\nendfacet\nendsolid\n"
        )
    };
    let model = read("m.stl", solid("left wall", 0) + &solid("lid", 1)).unwrap();
    assert!(model.parts.list.iter().map(|part| &part.name).eq(["left wall", "lid"]));
}

#[test]
fn ply_alpha_blends_unless_it_is_padding() {
    let properties = ["red", "green", "blue", "alpha"].map(|name| format!("property uchar {name}\n")).concat();
    let mode = |values| first_material(&ply(&properties, values, "", "3 0 1 2").unwrap()).alpha_mode;
    assert_eq!(
        ["9 9 9 128", "9 9 9 255", "9 9 9 0"].map(mode),
        [AlphaMode::Blend, AlphaMode::Opaque, AlphaMode::Opaque]
    );
}

#[test]
fn a_scanner_s_ply_is_read_alike_in_either_byte_order_and_its_faults_are_named() {
    let file = |order: &str, faces: &[&[i32]]| {
        let word = |bits: u32| if order == "big" { bits.to_be_bytes() } else { bits.to_le_bytes() };
        let mut bytes = format!(
            "ply\nformat binary_{order}_endian 1.0\nelement vertex 4\nproperty float x\nproperty float y\n\
             property float z\nelement face {}\nproperty list uchar int vertex_indices\nend_header\n",
            faces.len()
        )
        .into_bytes();
        bytes.extend([0., 0., 0., 2., 0., 0., 2., 3., 0., 0., 3., 0.].map(f32::to_bits).map(word).as_flattened());
        for face in faces {
            bytes.push(face.len() as u8);
            bytes.extend(face.iter().flat_map(|&index| word(index as u32)));
        }
        bytes
    };
    for order in ["little", "big"] {
        let triangles = file(order, &[&[0, 1, 2], &[0, 2, 3]]);
        for bytes in [&triangles, &file(order, &[&[0, 1, 2, 3]])] {
            let facts = read("m.ply", bytes).unwrap().facts;
            assert!(facts.triangles == 2 && (facts.area - 6.0).abs() < 1e-4, "{order}");
        }
        assert!(read("m.ply", &triangles[..triangles.len() - 1]).unwrap_err().contains("face"));
        assert!(read("m.ply", file(order, &[&[0, 1, 4]])).unwrap_err().contains("a face uses vertex 4"));
        assert!(read("m.ply", file(order, &[&[0, 1, -1]])).unwrap_err().contains("a face uses vertex -1"));
    }
}
