//! What is promised of comic, pencil and watercolour in particular.

use image::RgbaImage;
use image::imageops::{FilterType, resize};

use crate::gpu::Size;
use crate::testing::{Studio, bundled, obj, share_differing};

fn darkest(image: &RgbaImage) -> u8 {
    image.pixels().map(|pixel| pixel[0].max(pixel[1]).max(pixel[2])).min().unwrap()
}

#[test]
fn pencil_and_watercolour_have_no_black_pixel() {
    let mut studio = Studio::new(bundled("sphere"), 200);
    for assignments in ["", "classic=true", "pencil.pressure=2 pencil.lead=#000000 hair.show=true hair.count=3000"] {
        let pencil = darkest(&studio.draw(&format!("style=pencil aa=1 {assignments}")));
        assert!((8..110).contains(&pencil), "{assignments}: {pencil}");
    }
    assert!(darkest(&studio.draw("style=watercolour classic=true watercolor.pigment=#000000")) > 0);
}

#[test]
fn a_style_looks_the_same_at_any_size() {
    let mut studio = Studio::new(bundled("rabbit"), 1);
    for style in ["comic", "pencil", "watercolor", "cel-depth"] {
        let [small, large] = [360, 1080].map(|side| {
            studio.size = Size::new(side * 2 / 3, side);
            resize(&studio.draw(&format!("style={style}")), 80, 120, FilterType::Triangle)
        });
        let share = share_differing(&small, &large, 20);
        assert!(share < 0.01, "{style}: {share}");
    }
}

#[test]
fn a_style_holds_steady_while_the_model_turns() {
    let mut studio = Studio::new(bundled("rabbit"), 300);
    for style in ["comic", "pencil", "watercolor"] {
        let [before, after] =
            [30.0, 30.1].map(|azimuth| studio.draw(&format!("style={style} camera.azimuth={azimuth}")));
        let share = share_differing(&before, &after, 24);
        assert!(share < 0.01, "{style}: {share}");
    }
}

#[test]
fn comic_outlines_are_even_and_leave_a_grazing_face_clean() {
    let mut studio = Studio::new(bundled("sphere"), 720);
    let image = studio.draw("style=comic comic.outline_colour=black comic.outline_width=6 camera.ortho=true");
    for degrees in (0..360).step_by(7) {
        let (sin, cos) = (degrees as f32).to_radians().sin_cos();
        let is_ink = |step: &u32| {
            image.get_pixel((360.0 + cos * *step as f32 / 4.0) as u32, (360.0 + sin * *step as f32 / 4.0) as u32)[0]
                < 100
        };
        let width = (0..1400).filter(is_ink).count() as f32 / 4.0;
        assert!((4.5..7.5).contains(&width), "{width} at {degrees}");
    }
    studio.scene.replace_model(obj("v -1 0 -1\nv 1 0 -1\nv 1 0 1\nv -1 0 1\nf 1 2 3 4"));
    let floor =
        studio.draw("style=comic comic.outline_colour=black camera.azimuth=0 camera.elevation=3 transparent=true");
    let column: Vec<_> = (0..720).map(|y| floor.get_pixel(360, y)).filter(|pixel| pixel[3] == 255).collect();
    assert!(column.len() > 20 && column[4..column.len() - 4].iter().all(|pixel| pixel[0] > 100));
}
