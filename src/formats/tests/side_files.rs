//! Finding what a model names: in an archive, and under names in other scripts.

use super::downloads::load;
use super::samples::{self, green};
use super::writers::Plain;
use super::writers::packed::zip;
use crate::formats::Access;
use crate::mesh::Model;
use crate::testing::{first_material, load_file, load_files, png};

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
    // In Shift JIS the second holds a backslash.
    let names = [
        ("房子的石头墙面", GBK),
        ("表面のテクスチャ", SHIFT_JIS),
        ("木頭的顏色貼圖", BIG5),
        ("나무 바닥의 무늬를 담은 그림", EUC_KR),
        ("Дерево", WINDOWS_1251),
        ("dřevěná podlaha", WINDOWS_1250),
    ];
    for (stem, code_page) in names {
        let name = format!("{stem}.png");
        let files = [("m.obj", CARD), ("m.mtl", &naming(&code_page.encode(&name).0)), (&name, &png(&green()))];
        assert!(is_textured(&load_files(&files).unwrap()) && is_textured(&load_zip(&files)), "{name}");
    }
}

#[test]
fn a_material_is_found_however_the_code_pages_of_the_two_files_are_guessed() {
    let encoded = |text: &str| encoding_rs::WINDOWS_1251.encode(text).0.into_owned();
    let obj = encoded("mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl ё\nf 1 2 3");
    let mtl = encoded("# Материалы для деревянного дома\nnewmtl ё\nKd 1 0 0");
    let model = load_files(&[("m.obj", &obj), ("m.mtl", &mtl)]).unwrap();
    assert_eq!((first_material(&model).colour.unwrap().bytes(), model.facts.warnings.len()), ([255, 0, 0], 0));
}

#[test]
fn a_model_reads_its_own_folder_and_asset_folders_and_no_other() {
    let cases = [
        ("a/b/c/deep/er/wood.png", "deep/er/wood.png", true),
        ("a/b/c/m.fbm/wood.png", "C:/art/wood.png", true),
        ("a/b/Textures/wood.png", "../Textures/wood.png", true),
        ("a/b/materials/textures/wood.png", "wood.png", true),
        ("a/images/wood.png", "wood.png", true),
        ("a/b/wood.png", "../wood.png", false),
        ("a/b/other/wood.png", "../other/wood.png", false),
        ("textures/wood.png", "../../../textures/wood.png", false),
        ("a/private/wood.png", "../../images/../private/wood.png", false),
    ];
    for (stored, written, is_read) in cases {
        let (mtl, image) = (naming(written.as_bytes()), png(&green()));
        let files = [("a/b/c/m.obj", CARD), ("a/b/c/m.mtl", &mtl), (stored, &image), ("a/images/spare.txt", b"")];
        let model = load_files(&files).unwrap();
        let warnings = model.facts.warnings.concat();
        assert_eq!(is_textured(&model), is_read, "{written}");
        assert_eq!(warnings.contains("wood.png") && warnings.contains("--allow-folder"), !is_read, "{warnings}");
    }
}

#[test]
#[cfg(unix)]
fn links_and_absolute_paths_lead_nowhere_until_their_folder_is_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let [private, own] = ["private", "downloads/a/thing"].map(|name| folder.path().join(name));
    [&private, &own].into_iter().for_each(|folder| std::fs::create_dir_all(folder).unwrap());
    let secret = private.join("secret.png");
    std::fs::write(&secret, png(&green())).unwrap();
    std::fs::write(own.join("m.obj"), CARD).unwrap();
    std::os::unix::fs::symlink(&secret, own.join("link.png")).unwrap();
    std::os::unix::fs::symlink(&private, own.join("../textures")).unwrap();
    for written in ["link.png", "../textures/secret.png", "secret.png", secret.to_str().unwrap()] {
        std::fs::write(own.join("m.mtl"), naming(written.as_bytes())).unwrap();
        let access = Access::default();
        assert!(!is_textured(&load_file(&own.join("m.obj"), &access).unwrap()), "{written}");
        assert_eq!(access.withheld(), [secret.canonicalize().unwrap()]);
        assert!(is_textured(&load_file(&own.join("m.obj"), &Access::allowing([&private])).unwrap()), "{written}");
    }
}

#[test]
fn a_buffer_from_another_folder_is_refused_and_a_share_is_never_looked_for() {
    let document = br#"{ "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3" }],
        "bufferViews": [{ "buffer": 0, "byteLength": 36 }], "buffers": [{ "uri": "../../key", "byteLength": 36 }] }"#;
    let refusal = load_files(&[("a/b/m.gltf", document), ("key", &[65; 36])]).unwrap_err();
    assert!(refusal.contains("../../key") && refusal.contains("--allow-folder"), "{refusal}");
    for share in ["//host/share/a.png", r"\\host\share\a.png", r"\??\UNC\host\a.png", "smb://host/a.png"] {
        assert!(!Access::default().may_look_for(share.as_ref()), "{share}");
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
    let mtl = naming("房子的墙面.png".as_bytes());
    let mut bytes = zip(&[("m.obj", CARD), ("m.mtl", &mtl), ("@@@@@@@@@@.png", &png(&green()))]);
    for at in Vec::from_iter(memchr::memmem::find_iter(&bytes, "@@@@@@@@@@.png")) {
        bytes[at..at + 10].copy_from_slice(&encoding_rs::GBK.encode("房子的墙面").0);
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
