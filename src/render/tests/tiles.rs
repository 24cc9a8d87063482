use std::rc::Rc;

use crate::camera::Eye;
use crate::gpu::{Rect, Size};
use crate::render::PictureKey;
use crate::testing::{Studio, bundled, share_differing};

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

#[test]
fn strips_drawn_onto_each_other_make_the_whole_picture() {
    let mut studio = Studio::new(bundled("teapot"), 180);
    for look in ["style=watercolor", "style=comic stereo.mode=rows"] {
        studio.draw(look);
        let Studio { renderer, scene, size } = &studio;
        let whole = renderer.render(scene, *size, 2).unwrap().read().unwrap();
        let strips = [0, 45, 90, 135].into_iter().fold(None, |onto, y| {
            Some(renderer.render_part(scene, *size, 2, Rect { x: 0, y, size: Size::new(180, 45) }, onto).unwrap())
        });
        let share = share_differing(&whole, &strips.unwrap().read().unwrap(), 6);
        assert!(share < 0.002, "{look}: {share}");
    }
}

#[test]
fn one_sample_is_taken_only_where_it_looks_like_four() {
    let mut studio = Studio::new(bundled("bracket"), 720);
    for look in ["style=lines", "style=comic", "style=pencil", "style=watercolor", "style=hatch"] {
        let usual = studio.draw(look);
        assert_eq!([720, 400].map(|height| studio.scene.samples(height)), [1, 2], "{look}");
        let share = share_differing(&usual, &studio.draw(&format!("{look} aa=2")), 70);
        assert!(studio.scene.samples(720) == 2 && share < 0.01, "{look}: {share}");
    }
    for look in ["style=phong", "style=pencil hair.show=true", "style=comic transparent=true"] {
        studio.scene.settings = crate::testing::settings(look);
        assert_eq!(studio.scene.samples(720), 2, "{look}");
    }
}
