use std::path::Path;

use crate::gpu::{UserFile, built_in_source};
use crate::params::{Colour, Value};
use crate::scene::Action;
use crate::scene::shader_files::ShaderFiles;
use crate::styles::TABLE;
use crate::testing::{Studio, bundled, cube, settings, share_differing};

fn file(name: &str, text: &str) -> Option<UserFile> {
    Some(UserFile { name: name.into(), text: text.into() })
}

fn fragment(text: &str) -> ShaderFiles {
    ShaderFiles { stages: [None, None, file("mine.frag", text)], ..ShaderFiles::default() }
}

const NO_INNER_LINES: &str =
    "comic.inner_lines=0 comic.depth_limit=0.02 pencil.outline_width=0 watercolor.underdrawing=0";

#[test]
fn a_style_s_own_source_draws_that_style_even_through_a_geometry_shader() {
    let mut studio = Studio::new(bundled("teapot"), 64);
    for row in TABLE {
        studio.scene.shader = None;
        // A stage that may move the surface has its inner lines found in the picture, and not on the mesh.
        let built_in = studio.draw(&format!("style={} {NO_INNER_LINES}", row.name));
        let mut files = ShaderFiles::of_style(row.style);
        files.stages[1] =
            file("mine.geom", &built_in_source("examples/explode/shader.geom").replace("= 0.03", "= 0.0"));
        studio.scene.settings = settings(NO_INNER_LINES);
        studio.scene.use_shader(files.to_shader().unwrap());
        assert!(share_differing(&built_in, &studio.image(), 2) < 0.002, "{}", row.name);
    }
}

#[test]
fn the_three_pass_example_draws_toon() {
    let mut studio = Studio::new(bundled("teapot"), 360);
    let toon = studio.draw("style=toon form.smooth=0 toon.spare_slopes=false");
    studio.scene.use_shader(fragment(built_in_source("examples/toon/shader.frag")).to_shader().unwrap());
    assert!(share_differing(&toon, &studio.draw("style=hatch"), 2) < 0.001);
}

#[test]
fn a_shader_saved_by_the_first_release_still_draws() {
    let files = ShaderFiles::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/shader-v1")).unwrap();
    let mut studio = Studio::new(bundled("teapot"), 180);
    let toon = studio.draw("style=toon form.smooth=0 aa=4 toon.spare_slopes=false");
    studio.scene.use_shader(files.to_shader().unwrap());
    let exploded = studio.image();
    studio.scene.apply(&Action::SetUniform(0, Value::Number(0.0)), 1.0).unwrap();
    assert!(share_differing(&toon, &studio.image(), 2) < 0.001 && share_differing(&toon, &exploded, 2) > 0.05);
}

#[test]
fn a_shader_for_a_style_that_writes_only_a_colour_still_gets_that_style_s_outlines() {
    let mut studio = Studio::new(cube(), 120);
    for style in ["toon", "cel-depth", "watercolor", "pencil"] {
        let mut draw = |head: &str, body: &str| {
            let text = format!("#version 330 core\n#pragma style {style}\n{head}\nvoid main() {{ {body} }}");
            studio.scene.settings = settings(&format!("{NO_INNER_LINES} pencil.coloured=true"));
            studio.scene.use_shader(fragment(&text).to_shader().unwrap());
            studio.image()
        };
        let whole = draw("#include \"lib/layers.glsl\"", "write_layers(surface(), vec4(0.8, 0.6, 0.4, 1));");
        let idle = draw("#include \"lib/layers.glsl\"", "shaded = vec4(0.8, 0.6, 0.4, 1);");
        let bare = draw("out vec4 colour;", "colour = vec4(0.8, 0.6, 0.4, 1);");
        assert!(share_differing(&whole, &idle, 8) < 0.002 && share_differing(&whole, &bare, 8) < 0.002, "{style}");
    }
}

#[test]
fn annotated_uniforms_become_sliders_that_reach_the_shader() {
    let source = "uniform vec3 tint = vec3(1, 0.5, 0); // colour\nuniform int steps=2; // range 0..8 How many.\nuniform float plain;\n\
        uniform bool on = true; // switch\nout vec4 c;\nvoid main() { c = vec4(tint.rg, on ? float(steps) / 5.0 : plain, 1); }";
    let mut studio = Studio::new(cube(), 16);
    studio.scene.use_shader(fragment(source).to_shader().unwrap());
    let shader = studio.scene.shader.clone().unwrap();
    assert_eq!(shader.values, [Value::Colour(Colour([1.0, 0.5, 0.0])), Value::Count(2), Value::Switch(true)]);
    assert_eq!(
        (&shader.program.sliders[1].range, shader.program.sliders[1].help.as_str()),
        (&(0.0..=8.0), "How many.")
    );
    studio.scene.apply(&Action::SetUniform(1, Value::Count(4)), 1.0).unwrap();
    // An edit elsewhere leaves the slider where it is.
    studio.scene.use_shader(fragment(&source.replace("tint.rg", "tint.rr")).to_shader().unwrap());
    assert_eq!(studio.image().get_pixel(8, 8).0, [255, 255, 204, 255]);
}

#[test]
fn errors_name_the_user_s_own_file_and_line() {
    let mut studio = Studio::new(cube(), 16);
    let mut error_of = |mut files: ShaderFiles| {
        files.includes.insert("part.glsl".into(), "// A part.\nfloat f() { return oops; }".into());
        let drawn = files.to_shader().map_err(|error| error.to_string()).and_then(|shader| {
            studio.scene.use_shader(shader);
            crate::render::render_image(&studio.renderer, &studio.scene, studio.size).map_err(|error| error.to_string())
        });
        drawn.unwrap_err()
    };
    for (source, wanted) in [
        ("#version 330 core\n#include \"lib/surface.glsl\"\n\nvoid main() { oops = 1; }", "mine.frag:4:"),
        ("\n#include \"part.glsl\"\nvoid main() {}", "part.glsl:2:"),
        ("\n\n#include \"gone.glsl\"", "mine.frag:3: there is no"),
        ("#pragma passes sideways", "mine.frag:1: #pragma passes"),
    ] {
        let message = error_of(fragment(source));
        assert!(message.contains(wanted), "{message}");
    }
}
