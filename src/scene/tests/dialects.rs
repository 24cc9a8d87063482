//! Shaders in the older dialects.

use image::RgbaImage;

use crate::gpu::UserFile;
use crate::params::Value;
use crate::scene::shader_files::{STAGES, ShaderFiles};
use crate::scene::{Action, Navigation};
use crate::testing::{FILLING_SPHERE, Studio, bundled, cube, settings, share_differing, sphere_pixels};

const PLAIN_VERTEX: &str = "void main() { gl_Position = ftransform(); }";

/// An empty text leaves that stage out.
fn files(texts: [&str; 3]) -> ShaderFiles {
    let file = |stage: usize| UserFile { name: format!("shader.{}", STAGES[stage].1), text: texts[stage].into() };
    ShaderFiles {
        stages: [0, 1, 2].map(|stage| (!texts[stage].is_empty()).then(|| file(stage))),
        ..ShaderFiles::default()
    }
}

/// The error is the message.
fn draw(studio: &mut Studio, files: &ShaderFiles, assignments: &str) -> Result<RgbaImage, String> {
    studio.scene.settings = settings(assignments);
    studio.scene.use_shader(files.to_shader().map_err(|error| error.to_string())?);
    studio.scene.prepare(&Default::default()).unwrap();
    crate::render::render_image(&studio.renderer, &studio.scene, studio.size).map_err(|error| error.to_string())
}

fn middle(texts: [&str; 3], assignments: &str) -> [u8; 4] {
    draw(&mut Studio::new(cube(), 32), &files(texts), assignments).unwrap().get_pixel(16, 16).0
}

#[test]
fn the_example_in_glsl_120_is_the_phong_style() {
    for model in ["teapot", "rabbit"] {
        let mut studio = Studio::new(bundled(model), 160);
        let built_in = studio.draw("style=phong");
        let share = share_differing(&built_in, &draw(&mut studio, &ShaderFiles::example("phong-120"), "").unwrap(), 3);
        assert!(share < 0.002, "{model}: {share}");
    }
}

#[test]
fn the_geometry_example_raises_pyramids_by_its_slider() {
    let mut studio = Studio::new(bundled("sphere"), 160);
    let cover = |image: RgbaImage| image.pixels().filter(|pixel| pixel[3] > 128).count() as f32;
    let raised = cover(draw(&mut studio, &ShaderFiles::example("spikes-120"), "transparent=true").unwrap());
    studio.scene.apply(&Action::SetUniform(0, Value::Number(0.0)), 1.0).unwrap();
    assert!(raised > 1.1 * cover(studio.image()));
}

#[test]
fn three_js_matrices_agree_with_one_another() {
    let vertex = "varying vec3 n; varying float fault;\nvoid main() {\n\
        vec4 world = modelMatrix * vec4(position, 1.0);\n n = normalMatrix * normal;\n\
        fault = distance(viewMatrix * world, modelViewMatrix * vec4(position, 1.0)) + length((viewMatrix * vec4(cameraPosition, 1.0)).xyz);\n\
        gl_Position = projectionMatrix * viewMatrix * world; }";
    let raw = format!("attribute vec3 position, normal;\nuniform highp mat4 modelMatrix, projectionMatrix;\n{vertex}");
    let fragment = "precision mediump float;\nvarying vec3 n; varying float fault;\n\
        void main() { gl_FragColor = vec4(normalize(n).xy * 0.5 + 0.5, fault * 100.0, 1.0); }";
    let mut studio = Studio::new(bundled("sphere"), 64);
    for vertex in [vertex, &raw] {
        let image = draw(&mut studio, &files([vertex, "", fragment]), &format!("{FILLING_SPHERE} camera.turn=10,50,0"))
            .unwrap();
        let is_right = |(normal, [red, green, blue, _]): (nalgebra::Vector3<f32>, [u8; 4])| {
            let found = [red, green].map(|byte| f32::from(byte) / 127.5 - 1.0);
            (found[0] - normal.x).abs() < 0.02 && (found[1] - normal.y).abs() < 0.02 && blue == 0
        };
        assert!(sphere_pixels(&image).all(is_right));
    }
    let example = draw(&mut studio, &ShaderFiles::example("rim-threejs"), FILLING_SPHERE).unwrap();
    let share = |wanted: [u8; 4]| sphere_pixels(&example).filter(|(_, pixel)| *pixel == wanted).count();
    assert!(share([64, 184, 189, 255]) > 300 && share([41, 33, 97, 255]) > 50);
}

#[test]
fn the_fixed_pipeline_stands_in_for_a_missing_stage() {
    let colour = "surface.colour=#336699";
    assert_eq!(middle([PLAIN_VERTEX, "", ""], colour), [0x33, 0x66, 0x99, 255]);
    let lit_by_ambient = format!("{colour} lighting.ambient=1 lighting.diffuse=0 lighting.specular=0");
    assert_eq!(
        middle(["", "", "void main() { gl_FragData[0] = gl_Color.bgra; }"], &lit_by_ambient),
        [0x99, 0x66, 0x33, 255]
    );
}

#[test]
fn a_geometry_shader_passes_texture_coordinates_on_and_may_draw_lines() {
    let vertex = "void main() { gl_TexCoord[1] = vec4(0.2, 0.4, 0.6, 1.0); gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }";
    let geometry = "#version 120\n#extension GL_EXT_geometry_shader4 : require\nvoid main() {\n\
        for (int i = 0; i < gl_VerticesIn; ++i) { gl_TexCoord[0] = gl_TexCoordIn[i][1]; gl_Position = gl_PositionIn[i]; EmitVertex(); } }";
    let fragment = "void main() { gl_FragColor = gl_TexCoord[0]; }";
    assert_eq!(middle([vertex, geometry, fragment], ""), [51, 102, 153, 255]);

    let lines = files([vertex, &format!("{geometry}\n#pragma geometry triangles line_strip 3"), fragment]);
    let image = draw(&mut Studio::new(cube(), 200), &lines, "transparent=true aa=1").unwrap();
    assert!((500..4000).contains(&image.pixels().filter(|pixel| pixel[3] > 0).count()));
}

#[test]
fn names_that_were_taken_later_are_the_shader_s_own() {
    let fragment = "float round(float x) { return 0.2; }\nfloat ease(float x) { return 0.4; }\n\
        void main() { float flat = 0.6, normal = 0.0; vec3 sample = vec3(round(9.0), ease(9.0), flat); gl_FragColor = vec4(sample, normal); }";
    assert_eq!(middle([PLAIN_VERTEX, "", fragment], ""), [51, 102, 153, 255]);
}

#[test]
fn awkward_but_valid_shaders_draw_what_they_did() {
    const WANTED: &str = "vec4(0.2, 0.4, 0.6, 1.0)";
    let writing = |value: &str| format!("void main() {{ gl_FragColor = {value}; }}");
    let web_gl = "attribute vec3 aVertexPosition, unusedTangent;\nuniform mat4 uPMatrix, uMVMatrix;\nmat4 both = uPMatrix * uMVMatrix;\n\
        void main() { gl_Position = both * vec4(aVertexPosition, 1.0); }";
    let too_bright = "void main() { gl_FrontColor = vec4(9.0); gl_BackColor = vec4(0.0); gl_Position = ftransform(); }";
    let inside_out = format!(
        "void main() {{ gl_FrontColor = vec4(0.0); gl_BackColor = {WANTED}; gl_Position = ftransform() * vec4(-1, 1, 1, 1); }}"
    );
    let own_parameters = "uniform sampler2D a, b;\n#define READ texture2D\nvec4 both(sampler2D a, sampler2D b) { return READ(a, vec2(0.0)) * READ(b, vec2(0.0)); }";
    let twice_declared = "#ifdef GL_ES\nuniform lowp vec4 color;\n#else\nuniform vec4 color;\n#endif";
    for (vertex, fragment) in [
        (web_gl, writing(WANTED)),
        (too_bright, writing(&format!("gl_Color * {WANTED}"))),
        (&inside_out, writing("gl_Color")),
        (PLAIN_VERTEX, format!("{own_parameters}\n{}", writing(&format!("both(a, b) * {WANTED}")))),
        (PLAIN_VERTEX, format!("{twice_declared}\n{}", writing("color"))),
        (PLAIN_VERTEX, format!("uniform vec4 WarmColor;\n{}", writing(&format!("2.0 * WarmColor * {WANTED}")))),
        (
            PLAIN_VERTEX,
            format!("#version 120\n#if __VERSION__ < 130\nfloat a = 1.0, smooth = 0.5;\n{}\n#endif", writing(WANTED)),
        ),
        (
            PLAIN_VERTEX,
            format!("#extension GL_EXT_gpu_shader4 : enable\nvarying out vec4 o;\nvoid main() {{ o = {WANTED}; }}"),
        ),
    ] {
        assert_eq!(
            middle([vertex, "", &fragment], "surface.colour=#336699"),
            [51, 102, 153, 255],
            "{vertex}\n{fragment}"
        );
    }
}

#[test]
fn alpha_counts_only_with_blending() {
    let fragment = "void main() { gl_FragColor = vec4(1.0, 1.0, 1.0, 0.5); }";
    let blended = format!("#pragma blend\n{fragment}");
    assert_eq!(middle([PLAIN_VERTEX, "", fragment], "background=#000000")[0], 255);
    // The back and then the front.
    assert!(middle([PLAIN_VERTEX, "", &blended], "background=#000000")[0].abs_diff(191) <= 1);
}

#[test]
fn samplers_read_the_ramp_and_the_environment() {
    let ramp = "uniform sampler1D bands;\nvoid main() { gl_FragColor = texture1D(bands, 0.6); }";
    assert_eq!(middle([PLAIN_VERTEX, "", ramp], ""), [153, 153, 153, 255]);
    let sky = "uniform samplerCube sky;\nvoid main() { gl_FragColor = textureCube(sky, vec3(0.0, 1.0, 0.1)); }";
    let [red, _, blue, _] = middle([PLAIN_VERTEX, "", sky], "");
    assert!(blue > 100 && blue > red);
}

#[test]
fn unset_uniforms_are_fed_by_name_or_by_a_slider() {
    let fragment = "uniform float time, amount;\nuniform vec3 lightDir;\nvoid main() { gl_FragColor = vec4(time, amount, lightDir.z, 1.0); }";
    let mut studio = Studio::new(cube(), 32);
    let image =
        draw(&mut studio, &files([PLAIN_VERTEX, "", fragment]), "time=0.2 light.azimuth=0 light.elevation=0").unwrap();
    assert_eq!(image.get_pixel(16, 16).0, [51, 0, 255, 255]);
    for action in [Action::SetUniform(0, Value::Number(0.4)), Navigation::ToggleSpin.into()] {
        studio.scene.apply(&action, 1.0).unwrap();
    }
    studio.scene.advance(0.4);
    assert_eq!(studio.image().get_pixel(16, 16).0, [153, 102, 255, 255]);
}

#[test]
fn errors_keep_the_user_s_lines_and_name_what_cannot_be_translated() {
    let mut studio = Studio::new(cube(), 8);
    let after_two_lines = |text: &str| format!("#version 110 /* a comment\n with gl_Nonsense */\n{text}");
    for (stage, text, wanted) in [
        (0, "void main() {\n gl_Position = ftransform() + oops; }", "shader.vert:4:"),
        (2, "varying vec3 n;\n\nvoid main() { gl_FragColor = n; }", "shader.frag:5:"),
        (0, "void main() { gl_Position = gl_EyePlaneS[0]; }", "shader.vert:3: gl_EyePlaneS cannot be translated"),
        (2, "void main() { gl_FragColor = gl_Vertex; }", "shader.frag:3: gl_Vertex cannot be translated"),
        (
            2,
            "uniform sampler3D volume;\nvec4 at(vec3 p) { return texture3D(volume, p); }",
            "shader.frag:3: the uniform volume cannot",
        ),
        (0, "attribute vec3 tangent;\nvec3 along() { return tangent; }", "shader.vert:3: the attribute tangent"),
        (0, "#include <skinning_pars_vertex>", "shader.vert:3: three.js's chunk <skinning_pars_vertex>"),
        (1, "#pragma geometry points points 1", "shader.geom:3: #pragma geometry takes triangles"),
    ] {
        let text = after_two_lines(text);
        let error =
            draw(&mut studio, &files([0, 1, 2].map(|own| if own == stage { &text } else { "" })), "").unwrap_err();
        assert!(error.contains(wanted), "{error}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(500))]

    #[test]
    fn any_stretch_of_a_shader_is_translated_or_refused_by_its_line(from in 0..1000usize, length in 0..1000usize, stage in 0..3usize) {
        let whole = ShaderFiles::example("spikes-120").stages[1].clone().unwrap().text;
        let text: String = whole.chars().skip(from).take(length).chain("é/*".chars().take(from % 4)).collect();
        match files([0, 1, 2].map(|own| if own == stage { &text } else { "" })).to_shader() {
            Ok(shader) => {
                let own = shader.program.code.stages.iter().find(|own| own.stage == STAGES[stage].0);
                proptest::prop_assert!(own.is_none_or(|own| own.file.text.matches('\n').count() == text.matches('\n').count()));
            }
            Err(error) => proptest::prop_assert!(error.to_string().contains(STAGES[stage].1)),
        }
    }
}
