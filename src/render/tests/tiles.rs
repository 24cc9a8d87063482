use std::rc::Rc;

use crate::camera::Eye;
use crate::render::PictureKey;
use crate::testing::{Studio, bundled};

#[test]
fn shadows_and_lines_are_prepared_once_for_all_the_tiles_of_a_picture() {
    let mut studio = Studio::new(bundled("teapot"), 256);
    studio.renderer.tile_side = 128;
    studio.draw("style=comic lines.show=true aa=1");
    let prepare = |studio: &Studio| {
        let key = PictureKey { eye: Eye::Both, aspect: 1.0, size: studio.size, aa: 1 };
        studio.renderer.eye_picture(&studio.scene, key).unwrap()
    };
    let first = prepare(&studio);
    studio.image();
    assert!(Rc::ptr_eq(&first, &prepare(&studio)));
    studio.draw("style=comic lines.show=true aa=1 light.azimuth=80");
    assert!(!Rc::ptr_eq(&first, &prepare(&studio)));
}
