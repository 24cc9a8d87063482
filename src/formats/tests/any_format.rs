//! What must hold for every reader.

use proptest::prelude::*;

use super::writers::Plain;
use crate::formats;
use crate::mesh::Model;
use crate::scene::look::Look;
use crate::testing::{self, first_material, load_files, png};

fn read(name: &str, bytes: &[u8]) -> Result<Model, String> {
    formats::load::from_memory(name, bytes, &Default::default()).map_err(|cause| cause.to_string())
}

/// In one order, since clean-up sorts a single-sided material's triangles by which way they face.
fn corners(model: &Model) -> Vec<[[u32; 3]; 3]> {
    let bits = |index: u32| model.mesh.positions[index as usize].coords.map(f32::to_bits).into();
    let mut triangles: Vec<_> = model.mesh.triangles.iter().map(|triangle| triangle.map(bits)).collect();
    triangles.sort_unstable();
    triangles
}

fn any_mesh() -> impl Strategy<Value = Plain> {
    let position = prop::array::uniform3(-400..400i16).prop_map(|place| place.map(|value| f32::from(value) / 8.0));
    let triangles = prop::collection::vec(prop::array::uniform3(0..10u16), 1..16);
    (prop::collection::vec(position, 10), triangles).prop_map(|(positions, triangles)| Plain { positions, triangles })
}

/// The same text as other editors would save it.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, is_big: bool| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(|unit| if is_big { unit.to_be_bytes() } else { unit.to_le_bytes() })
            .collect()
    };
    let texts = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\n\n \n"),
        text.replace('\n', " \t\n"),
        text.replace("\n ", "\n\t").replace(" 0", "\t0"),
        format!("\n\n{}", text.trim_end()),
    ];
    let encoded = [utf16("\u{feff}", false), utf16("\u{feff}", true), encoding_rs::WINDOWS_1250.encode(text).0.into()];
    texts.map(String::into_bytes).into_iter().chain(encoded).collect()
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    for file in Plain::tetrahedron().in_every_format().into_iter().filter(|file| file.is_text) {
        let (text, clean) = (String::from_utf8(file.bytes.clone()).unwrap(), read(file.name, &file.bytes).unwrap());
        let with_commas = (!text.starts_with(['{', ';'])).then(|| text.replace(".5", ",5").into_bytes());
        for (variant, bytes) in resaved(&text).into_iter().chain(with_commas).enumerate() {
            let model =
                read(file.name, &bytes).unwrap_or_else(|error| panic!("{} variant {variant}: {error}", file.name));
            assert!(
                corners(&model) == corners(&clean) && model.facts.warnings.is_empty(),
                "{} variant {variant}",
                file.name
            );
        }
    }
}

#[test]
fn materials_and_looks_read_the_same_however_they_were_saved() {
    let (obj, image) =
        ("mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl šedá\nf 1 2 3", png(&image::RgbaImage::new(1, 1)));
    for mtl in resaved("newmtl šedá\nKd 0.5 0 0\nmap_Kd a b.png\n") {
        let model = load_files(&[("m.obj", obj.as_bytes()), ("m.mtl", &mtl), ("a b.png", &image)]).unwrap();
        let material = first_material(&model);
        assert!(material.colour.unwrap().0 == [0.5, 0.0, 0.0] && material.maps.base.is_some());
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    for bytes in resaved("# Pěkný vzhled\nstyle = 'ink'\n[hair]\n length = 0.5\n") {
        std::fs::write(file.path(), bytes).unwrap();
        let mut settings = Default::default();
        Look::load(file.path(), &Default::default()).unwrap().apply(&mut settings);
        assert_eq!(settings, testing::settings("style=ink hair.length=0.5"));
    }
}

#[test]
fn content_counts_before_the_extension() {
    for file in Plain::tetrahedron().in_every_format() {
        for name in ["model", "model.OBJ", "model.npr"] {
            assert_eq!(read(name, &file.bytes).unwrap().facts.triangles, 4, "{} as {name}", file.name);
        }
    }
    assert!(read("notes.txt", b"hello").unwrap_err().contains("none of the formats that Meshink reads"));
}

#[test]
fn a_polygon_with_a_hundred_thousand_corners_is_cut_whole() {
    const CORNERS: usize = 100_000;
    let corner = |n: usize| {
        testing::circle(n as f32 / CORNERS as f32).map(|value| value * (1.0 + 0.3 * (n as f32 / 500.0).sin()))
    };
    let vertices: String = (0..CORNERS).map(corner).map(|[x, y]| format!("v {x} {y} 0\n")).collect();
    let model = testing::obj(&format!("{vertices}f{}", (1..=CORNERS).map(|n| format!(" {n}")).collect::<String>()));
    assert_eq!(model.facts.triangles, CORNERS - 2);
    assert!((model.facts.area / (std::f64::consts::PI * 1.045) - 1.0).abs() < 0.01);
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn a_written_mesh_reads_back_the_same(mesh in any_mesh()) {
        let polygons: Vec<Vec<u32>> = mesh.triangles.iter().map(|triangle| triangle.map(u32::from).into()).collect();
        let direct = testing::build(testing::soup(mesh.positions.iter().map(|&p| p.into()).collect(), &polygons)).ok();
        let summary = |model: Model| (corners(&model), model.facts.triangles, model.facts.bounds, model.facts.boundary_edges);
        let wanted = direct.map(summary);
        for file in mesh.in_every_format() {
            prop_assert_eq!(&read(file.name, &file.bytes).ok().map(summary), &wanted, "{}", file.name);
        }
    }
}
