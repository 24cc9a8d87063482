use std::io::Cursor;

use image::{AnimationDecoder, RgbaImage};

use super::*;
use crate::progress::Progress;
use crate::render::render_image;
use crate::testing::{Studio, bundled, settings, share_differing};

pub fn exported(studio: &Studio, format: OutputFormat, content: Content) -> Vec<u8> {
    let mut bytes = Vec::new();
    Export { format, size: studio.size, content }
        .write(&studio.renderer, &studio.scene, &mut bytes, &Progress::default())
        .unwrap();
    bytes
}

#[test]
fn a_tiled_picture_equals_an_untiled_one_in_every_style() {
    let mut studio = Studio::new(bundled("rabbit"), 1);
    studio.size = Size::new(203, 301);
    let styles = TABLE.iter().map(|row| format!("style={}", row.name));
    let extras = [
        "hair.show=true hair.count=3000 lines.show=true lines.tremor=3",
        "spikes.show=true transparent=true",
        "stereo.mode=rows",
        "stereo.mode=top-bottom aa=1",
    ];
    for look in styles
        .chain(extras.map(String::from))
        .chain(["style=watercolor watercolor.tiles=true watercolor.ink=true".into()])
    {
        studio.renderer.tile_side = 4096;
        let whole = studio.draw(&format!("camera.zoom=1.6 {look}"));
        studio.renderer.tile_side = 190;
        // Rounding moves a few samples across an edge or a threshold. A seam would be a whole row of them.
        let share = share_differing(&whole, &studio.image(), 6);
        assert!(share < 0.002, "{look}: {share}");
    }
}

#[test]
fn a_png_written_in_strips_restores_its_own_picture_and_names_no_folder() {
    let folder = tempfile::tempdir().unwrap();
    let (ramp, picture) = (folder.path().join("ramp.png"), folder.path().join("picture.png"));
    RgbaImage::from_fn(8, 1, |x, _| [30 * x as u8, 99, 0, 255].into()).save(&ramp).unwrap();
    let mut studio = Studio::new(bundled("teapot"), 150);
    studio.renderer.tile_side = 128;
    let drawn = studio.draw(&format!("style=cel camera.turn=10,77.7,0 transparent=true cel.ramp={}", ramp.display()));
    let bytes = exported(&studio, OutputFormat::Png, Content::Still);
    assert!(memchr::memmem::find(&bytes, folder.path().as_os_str().as_encoded_bytes()).is_none());
    std::fs::write(&picture, &bytes).unwrap();

    studio.scene.settings = settings("style=ink hair.show=true");
    crate::scene::look::Look::load(&picture, &Default::default()).unwrap().apply(&mut studio.scene.settings);
    assert!(image::load_from_memory(&bytes).unwrap().into_rgba8() == drawn && studio.image() == drawn);
}

#[test]
fn a_turntable_loops_and_never_crops() {
    let mut studio = Studio::new(bundled("bracket"), 1);
    studio.size = Size::new(60, 90);
    studio.draw("style=flat transparent=true camera.azimuth=90 camera.turn=25,0,10 camera.pan=1,0,0 deform.twist=20 deform.swing=0.7 hair.show=true hair.count=900 hair.wind=1");
    let turntable = Timing { frames: 12, fps: 5.0, range: 0..12, turns: true };
    let frames: Vec<_> = (0..=12)
        .map(|number| render_image(&studio.renderer, &turntable.frame(&studio.scene, number), studio.size).unwrap())
        .collect();
    let touches_border =
        |frame: &RgbaImage| frame.enumerate_pixels().any(|(x, y, pixel)| pixel[3] > 0 && (x % 59 == 0 || y % 89 == 0));
    assert!(!frames.iter().any(touches_border));
    assert!(share_differing(&frames[0], &frames[12], 8) < 0.002 && share_differing(&frames[0], &frames[11], 8) > 0.05);
}

#[test]
fn animations_hold_every_frame_at_the_right_pace() {
    let mut studio = Studio::new(bundled("teapot"), 80);
    studio.draw("style=toon");
    let film = Film { frames: Some(6), fps: Some(30), ..Film::default() };
    let turntable = film.timing(&studio.scene).unwrap();
    let wanted = render_image(&studio.renderer, &turntable.frame(&studio.scene, 4), studio.size).unwrap();
    let [png, gif] = [OutputFormat::Png, OutputFormat::Gif]
        .map(|format| Cursor::new(exported(&studio, format, Content::Animation(film.clone()))));
    let png = image::codecs::png::PngDecoder::new(png).unwrap().apng().unwrap().into_frames().collect_frames().unwrap();
    assert!(
        png.len() == 6 && png[4].buffer() == &wanted && png[4].delay() == image::Delay::from_numer_denom_ms(1000, 30)
    );

    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames: Vec<_> = options.read_info(gif).unwrap().into_iter().map(Result::unwrap).collect();
    let shown = RgbaImage::from_raw(80, 80, frames[4].buffer.to_vec()).unwrap();
    assert_eq!(
        (frames.len(), frames.iter().map(|frame| frame.delay).sum::<u16>(), shown.get_pixel(0, 0)),
        (6, 20, wanted.get_pixel(0, 0))
    );
    assert!(share_differing(&shown, &wanted, 24) < 0.02);
}

#[test]
fn a_model_s_name_stays_text_in_an_output_name() {
    let name = |model| Template("out/{model}/{style}-{frame}.png".as_ref()).fill(model, "ink", 7);
    assert_eq!(
        ["{frame}.obj", "...obj", "a\\b\n.stl"].map(name),
        ["out/{frame}/ink-0007.png", "out/__/ink-0007.png", "out/a_b_/ink-0007.png"].map(PathBuf::from)
    );
}

#[test]
fn a_picture_carries_its_density_and_a_png_its_colour_space() {
    let mut studio = Studio::new(bundled("sphere"), 24);
    for (assignments, dpi, per_metre) in [("", 96, 3780), ("page.dpi=600", 600, 23622), ("page.size=A4", 300, 11811)] {
        studio.draw(&format!("style=flat {assignments}"));
        let png =
            png::Decoder::new(Cursor::new(exported(&studio, OutputFormat::Png, Content::Still))).read_info().unwrap();
        let density = png.info().pixel_dims.unwrap();
        assert!(
            png.info().srgb.is_some()
                && (density.xppu, density.yppu, density.unit) == (per_metre, per_metre, png::Unit::Meter)
        );
        let [high, low] = u16::to_be_bytes(dpi);
        assert_eq!(exported(&studio, OutputFormat::Jpeg, Content::Still)[13..18], [1, high, low, high, low]);
    }
}

#[test]
fn a_page_decides_the_pixels() {
    let pixels = |assignments: &str| settings(assignments).page.pixels().map(|size| [size.width, size.height]);
    assert_eq!(
        [pixels("page.size=A4"), pixels("page.size=210x297mm"), pixels("page.size=21x29.7CM")],
        [Some([2480, 3508]); 3]
    );
    assert_eq!(pixels("page.size=a3-landscape"), Some([4961, 3508]));
    assert_eq!(pixels("page.size=letter page.dpi=100"), Some([850, 1100]));
    assert_eq!([pixels("page.size=8x10in"), pixels("page.dpi=600")], [Some([2400, 3000]), None]);
    for mistake in ["A9", "A4-sideways", "8x10", "0x10in", "-8x10in", "NaNx1mm", "900x1in"] {
        assert!(settings("").set("page.size", mistake).is_err(), "{mistake}");
    }
}
