//! Work that is kept, begun early or put in another order changes no picture.

use crate::export::Timing;
use crate::gpu::UserFile;
use crate::mesh::Model;
use crate::render::{Painter, picture, render_image};
use crate::scene::shader_files::ShaderFiles;
use crate::testing::{Studio, build, bundled, grid, share_differing, soup};

#[test]
fn a_sheet_that_is_drawn_piece_by_piece_equals_a_fresh_one() {
    for style in ["pencil", "watercolor"] {
        let look = |pan: f32| format!("style={style} camera.zoom=0.5 camera.pan={pan},0,0");
        let fresh = Studio::new(bundled("teapot"), 200).draw(&look(0.6));
        let mut studio = Studio::new(bundled("teapot"), 200);
        assert!(studio.draw(&look(-0.3)) != fresh && studio.draw(&look(0.6)) == fresh, "{style}");
    }
}

#[test]
fn lines_that_are_found_ahead_are_used_and_are_the_same() {
    for model in ["teapot", "rabbit-hop"] {
        let mut studio = Studio::new(bundled(model), 120);
        studio.draw(if model == "teapot" { "style=comic" } else { "style=comic clip.name=hop" });
        let Studio { renderer, scene, size } = &studio;
        let timing = Timing { frames: 5, fps: 10.0, range: 0..5, turns: true };
        let frames = || [1, 2].map(|number| timing.frame(scene, number));
        let alone = render_image(renderer, &frames()[0], *size).unwrap();
        render_image(renderer, scene, *size).unwrap();

        renderer.expect(&frames(), *size);
        assert!(render_image(renderer, &frames()[0], *size).unwrap() == alone, "{model}");
        let is_waiting = frames().map(|frame| {
            let [_, inner] = picture::searches(&frame, &frame.drawn_settings(), &frame.mesh(), &frame.view(1.0));
            renderer.resources.ahead.take(&inner.unwrap()).is_some()
        });
        assert_eq!(is_waiting, [false, true], "{model}");
    }
}

/// A square of 20,000 triangles. Those of its left half come first, and within each half they are in no order.
fn scattered_square() -> Model {
    let mesh = grid(100, 100, |u, v| [u, v, 0.0]).mesh;
    let mut order: Vec<usize> = (0..mesh.triangles.len()).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    order.sort_by_key(|&triangle| mesh.centroid(triangle).x > 0.0);
    let polygons: Vec<_> = order.iter().map(|&triangle| mesh.triangles[triangle].to_vec()).collect();
    build(soup(mesh.positions.clone(), &polygons)).unwrap()
}

const FROM_THE_FRONT: &str = "style=phong aa=1 camera.azimuth=0 camera.elevation=0 camera.ortho=true";

#[test]
fn scattered_triangles_are_all_drawn() {
    let squares = [scattered_square(), grid(1, 1, |u, v| [u, v, 0.0])];
    let [fine, plain] = squares.map(|model| Studio::new(model, 300).draw(FROM_THE_FRONT));
    assert_eq!(share_differing(&fine, &plain, 3), 0.0);
}

#[test]
fn a_shader_that_reads_triangles_numbers_gets_the_file_s() {
    let text = "#version 330 core\nout vec4 colour;\n\
        void main() { colour = gl_PrimitiveID < 10000 ? vec4(1, 0, 0, 1) : vec4(0, 0, 1, 1); }";
    let stages = [None, None, Some(UserFile { name: "mine.frag".into(), text: text.into() })];
    let mut studio = Studio::new(scattered_square(), 100);
    studio.draw(FROM_THE_FRONT);
    studio.scene.use_shader(ShaderFiles { stages, ..ShaderFiles::default() }.to_shader().unwrap());
    let picture = studio.draw(FROM_THE_FRONT);
    for (columns, colour) in [(20..49, [255, 0, 0, 255]), (51..80, [0, 0, 255, 255])] {
        assert!(columns.into_iter().all(|x| (20..80).all(|y| picture[(x, y)].0 == colour)));
    }
}
