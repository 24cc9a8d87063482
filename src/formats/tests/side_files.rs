//! Finding what a model names: in an archive, and under names in other scripts.

use super::downloads::load;
use super::samples::{self, green};
use super::writers::Plain;
use super::writers::packed::zip;
use crate::mesh::Model;
use crate::testing::{first_material, load_files, png};

const CARD: &[u8] = b"mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3";

fn naming(texture: &[u8]) -> Vec<u8> {
    [b"newmtl a\nmap_Kd ", texture].concat()
}

fn is_textured(model: &Model) -> bool {
    first_material(model).maps.base.is_some()
}

fn load_zip(files: &[(&str, &[u8])]) -> Model {
    load_files(&[("download.zip", &zip(files))]).unwrap()
}

#[test]
fn a_name_is_found_in_any_code_page() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};
    // In GBK the first is UTF-8 too, and in Shift JIS the third holds a backslash.
    let names = [
        ("石墙", GBK),
        ("房子", GBK),
        ("表面", SHIFT_JIS),
        ("木頭", BIG5),
        ("나무", EUC_KR),
        ("Дерево", WINDOWS_1251),
        ("dřevo", WINDOWS_1250),
    ];
    for (stem, code_page) in names {
        let name = format!("{stem}.png");
        let files = [("m.obj", CARD), ("m.mtl", &naming(&code_page.encode(&name).0)), (&name, &png(&green()))];
        assert!(is_textured(&load_files(&files).unwrap()) && is_textured(&load_zip(&files)), "{name}");
    }
}

#[test]
fn accents_match_however_they_are_composed() {
    for [written, stored] in [["é.png", "E\u{301}.png"], ["e\u{301}.png", "é.png"]] {
        let files = [("m.obj", CARD), ("m.mtl", &naming(written.as_bytes())), (stored, &png(&green()))];
        assert!(is_textured(&load_files(&files).unwrap()) && is_textured(&load_zip(&files)), "{written}");
    }
}

#[test]
fn an_archive_s_own_names_may_be_in_a_code_page() {
    let mut bytes = zip(&[("m.obj", CARD), ("m.mtl", &naming("房子.png".as_bytes())), ("@@@@.png", &png(&green()))]);
    for at in Vec::from_iter(memchr::memmem::find_iter(&bytes, "@@@@.png")) {
        bytes[at..at + 4].copy_from_slice(&encoding_rs::GBK.encode("房子").0);
    }
    assert!(is_textured(&load_files(&[("download.zip", &bytes)]).unwrap()));
}

#[test]
fn a_site_s_archive_within_an_archive_has_its_converted_textures() {
    let source = zip(&[("card/m.obj", CARD), ("card/M.MTL", &naming(b"C:\\art\\Wood.tga"))]);
    let model = load_zip(&[("source/card.zip", &source), ("textures/wood.tga.png", &png(&green()))]);
    assert!(is_textured(&model) && model.name == "download.zip" && model.files.len() == 1);
}

#[test]
fn the_best_format_of_the_largest_model_is_opened() {
    let files = Plain::tetrahedron().in_every_format();
    let bytes = |name: &str| &files.iter().find(|file| file.name == name).unwrap().bytes[..];
    let padded = [bytes("m.stl"), &[b' '; 9000]].concat();
    let junk = [b' '; 20_000];
    let model = load_zip(&[
        ("stand.obj", CARD),
        ("stl/cup.stl", &padded),
        ("glb/cup.glb", bytes("m.glb")),
        ("__MACOSX/._cup.obj", &junk),
        ("about.json", &junk),
    ]);
    assert_eq!(model.facts.warnings, ["only glb/cup.glb, the archive's largest model, is shown, and not stand.obj"]);
    assert!(model.facts.triangles == 4 && model.facts.unit.is_some());
}

#[test]
fn nothing_in_an_archive_can_name_a_file_outside_it() {
    let folder = tempfile::tempdir().unwrap();
    let outside = folder.path().join("outside.png");
    std::fs::write(&outside, png(&green())).unwrap();
    for name in ["outside.png", "../outside.png", outside.to_str().unwrap()] {
        let archive = zip(&[("../m.obj", CARD), ("../m.mtl", &naming(name.as_bytes()))]);
        let model = load(&vec![("download.zip", archive), ("outside.png", png(&green()))]).unwrap();
        assert!(!is_textured(&model) && model.facts.warnings[0].contains("was not found"), "{name}");
    }
}

#[test]
fn every_image_that_collada_names_is_guarded() {
    assert_eq!(load(&samples::collada()).unwrap().files.len(), 2);
}
