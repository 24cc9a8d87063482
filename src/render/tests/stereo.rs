use crate::camera::Eye;
use crate::gpu::Size;
use crate::styles::TABLE;
use crate::testing::{Studio, bundled, share_differing};

#[test]
fn every_interlaced_row_is_that_row_of_its_own_eye() {
    let mut studio = Studio::new(bundled("teapot"), 1);
    for (row, height) in TABLE.iter().zip([60, 61].into_iter().cycle()) {
        studio.size = Size::new(80, height);
        let mut draw = |stereo: &str| {
            studio.draw(&format!(
                "style={} hair.show=true hair.count=500 stereo.eye_distance=0.5 stereo.mode={stereo}",
                row.name
            ))
        };
        let eyes = ["left", "right"].map(&mut draw);
        assert!(share_differing(&eyes[0], &eyes[1], 8) > 0.02);
        type EyeAt = fn(u32, u32) -> u32;
        let patterns: [(&str, EyeAt); 4] = [
            ("rows", |_, y| y),
            ("rows stereo.parity=true", |_, y| y + 1),
            ("columns", |x, _| x),
            ("checker", |x, y| x + y),
        ];
        for (mode, index) in patterns {
            let is_right = |(x, y, pixel): (u32, u32, &_)| pixel == eyes[index(x, y) as usize % 2].get_pixel(x, y);
            assert!(draw(mode).enumerate_pixels().all(is_right), "{} {mode} at a height of {height}", row.name);
        }
    }
}

#[test]
fn the_window_s_place_on_the_screen_sets_the_parity() {
    let mut studio = Studio::new(bundled("teapot"), 41);
    let flipped = studio.draw("stereo.mode=rows stereo.parity=true");
    studio.scene.place_on_screen = [4, 7];
    assert!(studio.draw("stereo.mode=rows") == flipped);
}

#[test]
fn the_other_modes_put_each_eye_in_its_place() {
    let mut studio = Studio::new(bundled("teapot"), 50);
    let [left, right] = ["left", "right"].map(|eye| studio.draw(&format!("stereo.mode={eye}")));
    assert!(studio.draw("stereo.mode=left stereo.eye_distance=-0.14") == right);
    let anaglyph = studio.draw("stereo.mode=anaglyph");
    assert!(
        anaglyph.pixels().zip(right.pixels()).all(|(both, right)| both.0[1..] == right.0[1..]) && anaglyph != right
    );
    for (mode, size, [x, y]) in
        [("side-by-side", Size::new(100, 50), [50, 0]), ("top-bottom", Size::new(50, 100), [0, 50])]
    {
        studio.size = size;
        let both = studio.draw(&format!("stereo.mode={mode}"));
        let half = |x, y| image::imageops::crop_imm(&both, x, y, 50, 50).to_image();
        assert!(half(0, 0) == left && half(x, y) == right, "{mode}");
    }
}

#[test]
fn the_eyes_converge_at_the_centre_with_no_vertical_parallax() {
    let scene = crate::testing::scene(bundled("teapot"), "");
    let seen = |point: [f32; 3]| {
        [Eye::Left, Eye::Right]
            .map(|eye| scene.view(1.5).through(eye, &scene.settings.stereo))
            .map(|view| view.project(view.place(point.into())).unwrap())
    };
    let ([left, right], [near_left, near_right]) = (seen([0.0; 3]), seen([0.3, 0.5, 0.6]));
    assert!((left - right).norm() < 1e-5 && near_left.y == near_right.y && near_left.x > near_right.x + 0.005);
}
