//! FBX, COLLADA, 3MF, OFF and compressed glTF.

use serde_json::json;

use super::samples::{self, Files};
use super::writers::packed::{ktx2, zip};
use super::writers::{Plain, glb};
use crate::asset::{AlphaMode, Material, Property, Unit, Wrap};
use crate::formats::images;
use crate::geometry::Bounds;
use crate::mesh::Model;
use crate::testing::gltf::{Gltf, data_uri};
use crate::testing::{first_material, load_files};

pub fn load(files: &Files) -> Result<Model, String> {
    load_files(&Vec::from_iter(files.iter().map(|(name, bytes)| (*name, &bytes[..]))))
}

fn load_one(name: &str, bytes: impl AsRef<[u8]>) -> Result<Model, String> {
    load_files(&[(name, bytes.as_ref())])
}

fn rounded(bounds: Bounds) -> [[f64; 3]; 2] {
    [-0.5, 0.5].map(|side| (bounds.centre() + bounds.size() * side).map(|value| (value * 1e3).round() / 1e3).into())
}

fn part(model: &Model, name: &str) -> [[f64; 3]; 2] {
    rounded(
        model.parts.list.iter().find(|part| part.name == name).unwrap_or_else(|| panic!("{:?}", model.parts)).bounds,
    )
}

fn material<'a>(model: &'a Model, name: &str) -> &'a Material {
    model.mesh.materials.iter().find(|material| material.name == name).unwrap()
}

fn texel(material: &Material) -> [u8; 4] {
    material.maps.base.as_ref().unwrap().image.pixels[(0, 0)].0
}

fn has_colour(model: &Model, colour: [u8; 4]) -> bool {
    model.mesh.vertices.iter().any(|vertex| vertex.colour == colour)
}

fn colours(model: &Model) -> Vec<String> {
    model.mesh.materials.iter().map(|material| format!("{} {}", material.name, material.colour.unwrap())).collect()
}

#[test]
fn fbx_has_its_pivots_skins_shapes_clips_and_embedded_textures() {
    let fbx = samples::fbx();
    for bytes in [fbx.binary(), fbx.text().into()] {
        let model = load_one("m.fbx", bytes).unwrap();
        assert_eq!((model.facts.unit, model.is_z_up, &model.facts.warnings), (Some(Unit::Inch), true, &vec![]));
        assert_eq!(part(&model, "sign"), [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0]]);
        assert_eq!(part(&model, "flag"), [[0.0, 0.0, 5.0], [4.0, 1.0, 6.0]]);
        let paint = material(&model, "paint");
        assert_eq!((texel(paint), paint.colour.unwrap().0, paint.opacity), ([0, 255, 0, 255], [1.0; 3], 0.5));

        let clips = &model.rig.clips;
        assert_eq!(
            Vec::from_iter(clips.iter().map(|clip| (&*clip.name, clip.seconds()))),
            [("wave", 2.0), ("curl", 1.0)]
        );
        let values = |clip: usize, property| {
            &*clips[clip].channels.iter().find(|each| each.property == property).unwrap().values
        };
        assert_eq!(values(0, Property::Translation), [3.0, 0.0, 0.0, 5.0, 0.0, 0.0, 3.0, 0.0, 0.0]);
        assert_eq!(values(1, Property::MorphWeights), [0.0, 1.0]);
        assert!(model.rig.is_sound());
    }
}

#[test]
fn collada_has_every_polygon_form_its_instances_and_its_bind_pose() {
    let model = load(&samples::collada()).unwrap();
    assert_eq!((model.facts.unit, model.is_z_up, &model.facts.warnings), (Some(Unit::Centimetre), true, &vec![]));
    // Five squares in each of three places, of which one is stretched to twice the area.
    assert!(model.facts.triangles == 30 && (model.facts.area - 20.0).abs() < 1e-3);
    assert_eq!(part(&model, "shared"), [[0.0; 3], [10.0, 2.0, 4.0]]);
    assert_eq!(part(&model, "puppet"), [[0.0, 20.0, 0.0], [1.0, 21.0, 4.0]]);
    let [print, glass] = ["print", "R&D"].map(|name| material(&model, name));
    assert_eq!(
        (texel(print), print.maps.base.as_ref().unwrap().sampler.wrap),
        ([0, 255, 0, 255], [Wrap::Clamp, Wrap::Repeat])
    );
    assert_eq!((glass.opacity, glass.alpha_mode), (0.75, AlphaMode::Blend));
    assert!(model.mesh.vertices.iter().any(|vertex| vertex.uv == [0.25, 0.5]));
}

#[test]
fn a_mesh_far_from_its_origin_keeps_its_detail_under_a_node() {
    let text = String::from_utf8(samples::collada().remove(0).1).unwrap();
    let (before, rest) = text.split_once("<float_array>").unwrap();
    let (numbers, after) = rest.split_once("</float_array>").unwrap();
    let far: String = numbers.split_whitespace().map(|number| format!("10000000{number} ")).collect();
    let model = load_one(
        "m.dae",
        format!(
            "{before}<float_array>{far}</float_array>{}",
            after.replace("<rotate>0 0 1 90</rotate><scale>2 1 1</scale>", "")
        ),
    )
    .unwrap();
    assert!((model.facts.area - 15.0).abs() < 1e-3 && model.facts.bounds.centre().z == 100_000_002.0);
}

#[test]
fn three_mf_has_its_components_colours_and_textures() {
    let model = load_one("m.3mf", zip(&samples::three_mf())).unwrap();
    assert_eq!((model.facts.unit, model.is_z_up, &model.facts.warnings), (Some(Unit::Inch), true, &vec![]));
    assert_eq!(Vec::from_iter(model.parts.list.iter().map(|part| &*part.name)), ["plate", "label", "tile", "tile"]);
    assert_eq!(rounded(model.parts.list[3].bounds), [[9.0, 0.0, 1.0], [10.0, 1.0, 1.0]]);
    assert_eq!(material(&model, "red").colour.unwrap().0, [1.0, 0.0, 0.0]);
    assert!(has_colour(&model, [0, 0, 255, 255]) && has_colour(&model, [255, 255, 0, 255]));
    let label = model.mesh.materials.iter().find(|material| material.maps.base.is_some()).unwrap();
    assert_eq!(texel(label), [255, 0, 0, 255], "the layer below shows through");
}

#[test]
fn slicers_projects_have_their_names_and_filaments() {
    let bambu = load_one("m.3mf", zip(&samples::bambu_project())).unwrap();
    assert_eq!(colours(&bambu), ["filament 1 #ff0000", "filament 3 #0000ff", "filament 2 #00ff00"]);
    assert_eq!((bambu.facts.unit, part(&bambu, "lid")[0][2], bambu.parts.list.len()), (Some(Unit::Millimetre), 1.0, 2));
    assert!(["modifiers", "several filaments"].iter().all(|word| bambu.facts.warnings.concat().contains(word)));

    let prusa = load_one("m.3mf", zip(&samples::prusa_project())).unwrap();
    assert_eq!(colours(&prusa), ["filament 1 #ff0000", "filament 2 #0000ff"]);
    assert_eq!(Vec::from_iter(prusa.parts.list.iter().map(|part| &*part.name)), ["left", "right"]);
}

#[test]
fn off_has_the_colours_of_vertices_and_faces() {
    let model = load_one("m.off", samples::OFF).unwrap();
    assert!(has_colour(&model, [255, 0, 0, 255]) && has_colour(&model, [0, 0, 255, 255]) && model.facts.vertices == 4);
    for heading in ["OFF3 1 0", "OFF 3 1 0", "3 1 0"] {
        let model = load_one("m.off", format!("{heading}\n0.0 0 0\n1.0 0 0\n0.0 1 0\n3 0 1 2")).unwrap();
        assert!((model.facts.area - 0.5).abs() < 1e-6, "{heading}");
    }
}

#[test]
fn draco_and_meshopt_give_the_mesh_that_was_packed() {
    let plain = Plain::tetrahedron();
    let (document, buffer) = plain.meshopt("TRIANGLES");
    let packed = [0, 5, 10].map(|speed| Plain::draco(&plain.draco_stream(speed)));
    for bytes in packed.iter().chain([&glb(&document, &buffer)]) {
        let model = load_one("m.glb", bytes).unwrap();
        assert!((model.facts.volume.unwrap() - 0.3125).abs() < 1e-3 && model.facts.warnings.is_empty());
    }
    let coloured = load_one("m.glb", &packed[1]).unwrap();
    assert!(has_colour(&coloured, [255, 0, 0, 255]) && has_colour(&coloured, [255, 0, 255, 255]));
}

#[test]
fn every_kind_of_image_is_a_texture() {
    use image::ImageFormat::{Gif, Tiff, WebP};
    for format in [Gif, Tiff, WebP] {
        assert_eq!(
            images::decode(&samples::encoded(&samples::green(), format)).unwrap(),
            samples::green(),
            "{format:?}"
        );
    }
    let with_image = |bytes: &[u8]| {
        let mut gltf =
            Gltf::new().with_card(0.0, json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }));
        gltf.add("images", json!({ "uri": data_uri(bytes) }));
        gltf.add("textures", json!({ "extensions": { "KHR_texture_basisu": { "source": 0 } } }));
        gltf.add("extensionsRequired", json!("KHR_texture_basisu"));
        gltf.model()
    };
    let basis = ktx2([10, 20, 30, 40]);
    assert_eq!(texel(first_material(&with_image(&basis))), [10, 20, 30, 40]);
    assert_eq!(with_image(&basis[..170]).facts.warnings, ["texture 0 cannot be read: it is cut short"]);
}

#[test]
fn a_cut_file_is_refused_with_its_name_and_the_cause() {
    let plain = Plain::tetrahedron();
    let stream = plain.draco_stream(5);
    let (mut document, buffer) = plain.meshopt("TRIANGLES");
    document["bufferViews"][0]["extensions"]["EXT_meshopt_compression"]["byteLength"] = 20.into();
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let mut package = samples::three_mf();
    package[2].1.truncate(700);
    let files = [
        ("binary.fbx", half(samples::fbx().binary()), "cut short"),
        ("text.fbx", half(samples::fbx().text().into()), "cut short"),
        ("m.dae", half(samples::collada().remove(0).1), "line 2"),
        ("m.off", half(samples::OFF.into()), "line"),
        ("m.3mf", half(zip(&samples::three_mf())), "cut short"),
        ("within.3mf", zip(&package), "3D/main.model: line"),
        ("m.zip", half(zip(&samples::obj())), "cut short"),
        ("draco.glb", Plain::draco(&half(stream)), "Draco data is cut short"),
        ("meshopt.glb", glb(&document, &buffer), "meshopt data is cut short"),
    ];
    for (name, bytes, cause) in files {
        let message = load_one(name, bytes).map(drop).expect_err(name);
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
}

#[test]
fn cycles_entities_and_deep_xml_are_refused() {
    let collada = String::from_utf8(samples::collada().remove(0).1).unwrap();
    let looped = "<model><resources><object id='1'><components><component objectid='1'/></components></object></resources>\
                  <build><item objectid='1'/></build></model>";
    let files: [(Vec<u8>, &str); 4] = [
        (
            collada.replace("<node id=\"shared\">", "<node id=\"shared\"><instance_node url=\"#shared\"/>").into(),
            "cycle",
        ),
        (collada.replace("<!DOCTYPE COLLADA>", "<!DOCTYPE COLLADA [<!ENTITY x SYSTEM 'm.mtl'>]>").into(), "entities"),
        (format!("<COLLADA>{}", "<node>".repeat(100_000)).into(), "nesting"),
        (zip(&[("3D/3dmodel.model", looped)]), "cycle"),
    ];
    for (bytes, cause) in files {
        let message = load_one("model", bytes).map(drop).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn what_is_not_read_is_refused_by_name_with_advice() {
    let files: [(&str, &[u8], &str); 9] = [
        ("part", b"ISO-10303-21;\nHEADER;", "STEP"),
        ("house.stp", b"ISO-10303-21;\nFILE_SCHEMA(('IFC4'));", "IFC"),
        ("part.IGS", b"   S      1", "IGES"),
        ("scene.usdz", &zip(&[("scene.usdc", "PXR-USDC")]), "USD"),
        ("scene.obj", b"BLENDER-v402", "Blender"),
        ("head.nii.gz", b"\x1f\x8b", "volume"),
        ("scan.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0", "point cloud"),
        ("scan.off", b"OFF\n1 0 0\n0 0 0", "point cloud"),
        ("download.zip", &zip(&[("about.json", "{}"), ("house.skp", "")]), "house.skp: it is a SketchUp"),
    ];
    for (name, bytes, kind) in files {
        let message = load_one(name, bytes).map(drop).unwrap_err();
        assert!(message.contains(kind) && message.contains("does not read. ") && message.ends_with('.'), "{message}");
    }
}
