//! Work that is kept or put in another order changes no picture.

use crate::gpu::UserFile;
use crate::mesh::Model;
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
