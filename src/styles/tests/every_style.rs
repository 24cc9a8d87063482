//! What must hold for each row of the table.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::json;

use crate::markup::{Note, Pin};
use crate::mesh::Model;
use crate::params::{Colour, ImageFile, Spec, Table, Value, ValueKind};
use crate::scene::SPECS;
use crate::scene::shader_files::ShaderFiles;
use crate::styles::TABLE;
use crate::testing::gltf::{Facing, Gltf, everything, paint, room};
use crate::testing::{self, Studio, bundled, settings, share_differing};

/// A setting counts as working if it moves this share of the pixels, 40 of them, by more than this many levels.
const VISIBLE_SHARE: f32 = 0.001;
const VISIBLE_STEP: u8 = 6;

/// Values unlike the default. A choice gives all its others.
fn other_values(spec: &Spec, image: &std::path::Path) -> Vec<Value> {
    let far = |default: f32, low: f32, high: f32| {
        default + 0.6 * if default - low > high - default { low - default } else { high - default }
    };
    match (&spec.resolve(spec.default.clone()), &spec.kind) {
        (Value::Switch(on), _) => vec![Value::Switch(!on)],
        (Value::Number(default), ValueKind::Number(range)) => {
            vec![Value::Number(far(*default, *range.start(), *range.end()))]
        }
        (Value::Count(default), ValueKind::Count(range)) => {
            vec![Value::Count(if default > range.start() { (default / 2).max(*range.start()) } else { default + 1 })]
        }
        (Value::Vector(default), _) => vec![Value::Vector(default.add_scalar(0.7))],
        (Value::Choice(default), ValueKind::Choice(choices)) => {
            (0..choices.names.len()).filter(|index| index != default).map(Value::Choice).collect()
        }
        (Value::Image(_), _) if spec.group() == "environment" => {
            vec![Value::Image(ImageFile(image.parent().map(Into::into)))]
        }
        (Value::Image(_), _) => vec![Value::Image(ImageFile(Some(image.into())))],
        (Value::Text(_), _) if spec.group() == "accent" => vec![Value::Text("*".into())],
        (Value::Text(_), _) if spec.group() == "parts" => vec![Value::Text("cover".into())],
        (Value::Text(_), _) if spec.group() == "section" => vec![Value::Text("z=0.5".into())],
        (Value::Text(_), _) if spec.group() == "vessels" => vec![Value::Text("2".into())],
        (Value::Text(_), _) if spec.key == "clip.name" => vec![Value::Text("nod".into())],
        (Value::Text(_), _) if spec.key == "clip.morphs" => vec![Value::Text("target 0=1".into())],
        (Value::Text(_), _) => vec![Value::Text("B36/S125".into())],
        _ => vec![Value::Colour(Colour::hex(0x20c040))],
    }
}

/// What a setting needs before it can show: its key or group, a model, and other settings.
const NEEDS: &[[&str; 3]] = &[
    ["classic", "teapot", "hair.show=true"],
    ["seed", "teapot", "hair.show=true"],
    ["surface.colour", "sphere", ""],
    ["clip.name", "puppet", ""],
    ["clip.in_place", "rabbit-hop", "clip.name=Hop time=0.4 camera.tight=false"],
    ["clip", "puppet", "clip.name=nod time=0.2"],
    ["hair.lag", "rabbit-hop", "hair.show=true hair.length=0.2 clip.name=Hop time=0.3"],
    ["hatch.crisp", "teapot", "hatch.modelled=false"],
    ["field", "teapot", "hatch.modelled=false"],
    ["hatch.anisotropy", "teapot", "hatch.modelled=false"],
    ["hair.spare_eyes", "rabbit", "hair.show=true hair.length=0.2"],
    ["hair.count", "teapot", "hair.show=true hair.count=50000"],
    ["hair", "teapot", "hair.show=true style=phong hair.width=15"],
    ["spikes", "teapot", "spikes.show=true"],
    ["wireframe", "sphere", "wireframe.show=true"],
    ["lighting", "sphere", ""],
    ["surface.backs", "room", "camera.azimuth=250"],
    ["surface.cull_back", "vessels", "camera.elevation=-70"],
    ["overlay.length", "teapot", "overlay.face_normals=true"],
    ["lines.crease_angle", "bracket", ""],
    ["lines.inner_width", "bracket", ""],
    ["lines.tidy", "bracket", ""],
    ["pencil.dense", "teapot", "pencil.layered=false"],
    ["tone.bare", "sphere", ""],
    ["tone.relief", "relief", ""],
    ["tone.occlusion", "bracket", ""],
    ["tone.ground", "teapot", ""],
    ["accent.colour", "rabbit", "accent.parts=coat"],
    ["accent.parts", "rabbit", ""],
    ["hatch.flats", "bracket", ""],
    ["screentone.blacks", "bracket", ""],
    ["lines.fills", "rabbit", "camera.zoom=1.6"],
    ["lines.ridges", "fillet", "lines.width=5 comic.outline_width=6 pencil.outline_width=5"],
    ["lines.suggestive", "rabbit", "camera.zoom=2.2"],
    ["lines.creases", "bracket", "lines.width=5"],
    ["lines.boundaries", "sampler", "lines.width=5"],
    ["lines.intersections", "sampler", "lines.width=5"],
    ["lines.borders", "sampler", "lines.width=5"],
    ["lines.painted", "sampler", "lines.width=5"],
    ["lines.thin", "bracket", "lines.width=8"],
    ["lines.gap", "trellis", "lines.width=5"],
    ["lines", "rabbit", "lines.width=5"],
    ["time", "teapot", "deform.twist=40 deform.swing=0.00012"],
    ["deform.swing", "teapot", "deform.twist=40 time=0.3"],
    ["spikes.skin", "sphere", "spikes.show=true"],
    ["texture.kind", "sphere", "texture.cells=3"],
    ["texture.octaves", "sphere", "texture.kind=simplex"],
    ["texture.memory", "sphere", "texture.kind=autoregression"],
    ["texture.rule", "sphere", "texture.kind=automaton"],
    ["texture.steps", "sphere", "texture.kind=automaton"],
    ["texture.stripes", "sphere", "texture.kind=reaction-diffusion texture.cells=4"],
    ["texture", "teapot", "texture.kind=worley"],
    ["camera.turntable", "rabbit", "camera.elevation=80"],
    ["stereo.squeeze", "teapot", "stereo.mode=side-by-side"],
    ["stereo.parity", "teapot", "stereo.mode=rows"],
    ["stereo.eye_distance", "teapot", "stereo.mode=rows"],
    ["subdivide.levels", "dusk", ""],
    ["subdivide", "dusk", "subdivide.levels=1"],
    ["form.brighten", "dusk", ""],
    ["cel.outline_width", "teapot", "cel.outline=wire"],
    ["cel.rim_limit", "teapot", "cel.rim_even=false"],
    ["cel.ramp_tints", "sphere", "cel.ramp=textures/ramp.png"],
    ["cel.spare_slopes", "dusk", "camera.ortho=true camera.elevation=2"],
    ["toon.spare_slopes", "dusk", "camera.ortho=true camera.elevation=2"],
    ["overlay.smoothed", "teapot", "overlay.directions=true overlay.length=0.1"],
    ["watercolor.use_pigment", "sphere", ""],
    ["cel.blur", "teapot", "cel.blur=15"],
    ["cel.detector", "bracket", "cel.outline_width=6"],
    ["toon.detector", "bracket", "toon.width=4"],
    ["watercolor.pigment", "sphere", ""],
    ["parts.guides", "pump", "parts.explode=1.5 camera.zoom=1.5 background=#000000"],
    ["parts.backdrop", "staged", "camera.view=sheet"],
    ["camera.front", "teapot", "camera.view=sheet"],
    ["parts", "pump", ""],
    ["section.fill_open", "vessels", "section.planes=y=0.1 camera.elevation=60"],
    ["section.fill", "pump", "section.planes=z=0.5 style=lines"],
    ["section", "pump", ""],
    ["labels.tidy", "named", "labels.parts=names labels.size=40"],
    ["labels.scale_bar", "pump", "camera.ortho=true"],
    ["labels.unit", "metres", "camera.ortho=true labels.scale_bar=true labels.size=40"],
    ["labels.parts", "pump", ""],
    ["labels", "pump", "labels.parts=names"],
    ["vessels.rings", "vessels", "vessels.fly=2"],
    ["vessels.along", "vessels", "vessels.fly=2"],
    ["vessels", "vessels", ""],
    ["watercolor.tile_size", "teapot", "watercolor.tiles=true"],
];

fn dark_cube() -> Model {
    testing::obj(
        &(testing::CUBE_POSITIONS.replace("-1\n", "-1 .3 .2 .1\n").replace(" 1\n", " 1 .1 .1 .3\n")
            + testing::CUBE_FACES),
    )
}

/// Level bars behind upright ones, before a card.
fn trellis() -> Model {
    let mut gltf = Gltf::new().with_card(-0.3, paint([1.0; 4]));
    for place in [-0.5, 0.0, 0.5] {
        for bar in [
            json!({ "translation": [place, 0.0, 0.2], "scale": [0.1, 0.85, 0.02] }),
            json!({ "translation": [0.0, place, -0.1], "scale": [0.85, 0.1, 0.02] }),
        ] {
            let cube = gltf.cube(1.0, Facing::Out, paint([1.0; 4]));
            gltf.show(cube, bar);
        }
    }
    gltf.model()
}

/// A dome with three fine grooves.
fn grooved() -> Model {
    testing::grid(200, 50, |u, v| {
        let groove = 0.015 * (-(((3.0 * u).fract() - 0.5) / 0.03).powi(2)).exp();
        [u - 0.5, v - 0.5, -0.4 * ((u - 0.5).powi(2) + (v - 0.5).powi(2)) - groove]
    })
}

/// A card in two colours, one of them striped, with a cube sunk into it.
fn sampler_of_lines() -> Model {
    let mut gltf = Gltf::new().with_cube(0.5, Facing::Out, paint([1.0; 4]));
    let stripes =
        image::RgbaImage::from_fn(256, 256, |x, _| [255, if x % 64 < 32 { 255 } else { 130 }, 255, 255].into());
    let striped = json!({ "pbrMetallicRoughness": { "baseColorTexture": gltf.texture(&stripes, json!({})) } });
    for (x, material) in [(1.0, paint([1.0, 1.0, 0.2, 1.0])), (2.0, paint([1.0; 4]))] {
        let strip = gltf.quads(&[[x, -1.0, 0.0], [x + 1.0, -1.0, 0.0], [x + 1.0, 1.0, 0.0], [x, 1.0, 0.0]], material);
        gltf.show(strip, json!({}));
    }
    gltf.with_card(0.0, striped).model()
}

#[test]
fn every_setting_changes_the_picture() {
    let folder = tempfile::tempdir().unwrap();
    let image = folder.path().join("stripes.png");
    image::RgbImage::from_fn(160, 32, |x, _| image::Rgb([x as u8, 40 + x as u8, 255 - x as u8])).save(&image).unwrap();
    for face in ["px", "nx", "py", "ny", "pz", "nz"] {
        image::RgbImage::new(4, 4).save(folder.path().join(format!("{face}.png"))).unwrap();
    }
    let mut studio = Studio::new(bundled("teapot"), 200);
    let mut idle = Vec::new();
    // The fly camera's speed, a clip's and a held drawing show only over time, the HUD, the way of dragging and
    // the comb only in the window, guessing only before the first picture, and the rest only in files.
    let shows = |spec: &&Spec| {
        ![
            "camera.speed",
            "clip.speed",
            "film.hold",
            "camera.hud",
            "camera.drag",
            "camera.guess",
            "hair.brush",
            "metadata",
        ]
        .contains(&spec.key)
            && !["page", "vector"].contains(&spec.group())
    };
    for spec in SPECS.iter().filter(shows) {
        let of_group = NEEDS.iter().find(|[name, ..]| *name == spec.group() && !spec.key.ends_with(".show"));
        let needs = NEEDS.iter().find(|[name, ..]| *name == spec.key).or(of_group);
        let [_, model, assignments] = needs.unwrap_or(&["", "teapot", ""]);
        if studio.scene.model.name != format!("{model}.obj") {
            studio.scene.replace_model(match *model {
                "dusk" => dark_cube(),
                "named" => testing::boxes(&[("a_b_c", [0.0; 3], [1.0; 3]), ("d_e_f", [2.0; 3], [3.0; 3])]),
                "metres" => trellis(),
                "staged" => testing::boxes(&[
                    ("floor", [-9.0, -0.1, -9.0], [9.0, 0.0, 9.0]),
                    ("a", [0.0, 0.1, 0.0], [1.0; 3]),
                    ("b", [2.0, 0.1, 0.0], [3.0; 3]),
                ]),
                "fillet" => testing::filleted_wall(),
                "puppet" => testing::gltf::puppet().model(),
                "trellis" => trellis(),
                "relief" => grooved(),
                "sampler" => sampler_of_lines(),
                "room" => room().with_card(3.0, paint([1.0, 0.5, 0.0, 1.0])).model(),
                name => bundled(name),
            });
        }
        let readers: Vec<_> =
            TABLE.iter().filter(|row| row.style.reads(spec.key)).map(|row| format!("style={}", row.name)).collect();
        for style in if readers.is_empty() { vec![String::new()] } else { readers } {
            studio.scene.settings = settings(&format!("hair.count=3000 {style} {assignments}"));
            if spec.key == "labels.notes" {
                let note = Note::new(Pin { at: Default::default(), part: None }, "A note".into());
                studio.scene.settings.explanation.markup_mut().notes.push(note);
            }
            let before = studio.image();
            let unchanged = studio.scene.settings.clone();
            for value in other_values(spec, &image) {
                studio.scene.settings = unchanged.clone();
                studio.scene.settings.put(spec.key, &value);
                // Each of these is what `auto` chooses here, or a front that points down.
                let is_automatic = ["+y", "corrosion", "level"].contains(&spec.show(&value).as_str())
                    || [
                        "camera.view=auto",
                        "camera.front=+z",
                        "camera.front=-y",
                        "parts.backdrop=trim",
                        "tone.ground=on",
                        "section.fill=hatch",
                        "labels.unit=m",
                    ]
                    .contains(&format!("{}={}", spec.key, spec.show(&value)).as_str());
                let share = share_differing(&before, &studio.image(), VISIBLE_STEP);
                if share < VISIBLE_SHARE && !is_automatic {
                    idle.push(format!("{}={} {style}: {share}", spec.key, spec.show(&value)));
                }
            }
        }
    }
    assert!(idle.is_empty(), "{idle:#?}");
}

#[test]
fn no_style_depends_on_the_one_before() {
    let mut studio = Studio::new(bundled("teapot"), 96);
    let mut draw = |name: &str| studio.draw(&format!("style={name} spikes.show=true hair.show=true hair.count=500"));
    let first: Vec<_> = TABLE.iter().map(|row| draw(row.name)).collect();
    for (row, first) in TABLE.iter().zip(first).rev() {
        assert!(draw(row.name) == first, "{}", row.name);
    }
}

#[test]
fn units_and_place_do_not_matter() {
    let source = bundled("bracket");
    let rebuilt = |scale: f32, offset: f32| {
        let positions = source.mesh.positions.iter().map(|point| point.map(|value| value * scale + offset)).collect();
        testing::build(testing::soup(positions, &source.mesh.triangles.iter().map(|t| t.to_vec()).collect::<Vec<_>>()))
            .unwrap()
    };
    let mut studio = Studio::new(rebuilt(1.0, 0.0), 128);
    let near: Vec<_> = TABLE.iter().map(|row| studio.draw(&format!("style={}", row.name))).collect();
    studio.scene.replace_model(rebuilt(1024.0, 4096.0));
    for (row, near) in TABLE.iter().zip(near) {
        let share = share_differing(&near, &studio.draw(&format!("style={}", row.name)), 8);
        assert!(share < 0.005, "{}: {share}", row.name);
    }
}

#[test]
fn every_style_draws_on_a_transparent_background() {
    let mut studio = Studio::new(bundled("sphere"), 96);
    for row in TABLE {
        let image = studio.draw(&format!("style={} transparent=true", row.name));
        let covered = image.pixels().filter(|pixel| pixel[3] > 128).count() as f32 / (96.0 * 96.0);
        let least = if row.name == "cutout" { 0.3 } else { 0.5 };
        assert!(image.get_pixel(2, 2)[3] == 0 && (least..0.66).contains(&covered), "{}: {covered}", row.name);
    }
}

/// Mesa forgives much that other drivers do not, so the reference compiler has its say too.
#[test]
fn every_program_is_strict_glsl_330() {
    let mut studio = Studio::new(bundled("teapot"), 16);
    for row in TABLE {
        for layers in ["classic=true", "wireframe.show=true deform.twist=9 texture.kind=perlin hair.wind=1"] {
            studio.scene.settings =
                settings(&format!("style={} hair.show=true hair.count=9 spikes.show=true {layers}", row.name));
            studio.image();
        }
    }
    studio.scene.replace_model(everything().model());
    for row in TABLE {
        studio.draw(&format!("style={}", row.name));
    }
    let compiled = |studio: &Studio| {
        studio
            .renderer
            .with_frame(&studio.scene, studio.size, |frame| Ok(frame.resources.shaders.compiled_sources()))
            .unwrap()
    };
    let mut programs = BTreeSet::from_iter(compiled(&studio));
    studio.scene.replace_model(bundled("teapot"));
    for example in ["phong-120", "spikes-120", "rim-threejs"] {
        studio.scene.use_shader(ShaderFiles::example(example).to_shader().unwrap());
        studio.image();
        programs.extend(compiled(&studio));
    }
    let folder = tempfile::tempdir().unwrap();
    for stages in programs {
        let mut validator = Command::new("glslangValidator");
        for (extension, source) in &stages {
            let path = folder.path().join(format!("stage.{extension}"));
            std::fs::write(&path, source).unwrap();
            validator.arg(path);
        }
        let output = validator.arg("-l").output().expect("glslangValidator is installed");
        assert!(output.status.success(), "{}\n{}", String::from_utf8_lossy(&output.stdout), stages.last().unwrap().1);
    }
}
