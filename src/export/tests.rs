use std::io::Cursor;

use image::{AnimationDecoder, RgbaImage};

use super::*;
use crate::progress::Progress;
use crate::render::render_image;
use crate::testing::{Studio, bundled, cube, scene, settings, share_differing};

fn exported(studio: &Studio, format: OutputFormat, content: Content) -> Vec<u8> {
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
    crate::scene::look::Look::load(&picture).unwrap().apply(&mut studio.scene.settings);
    assert!(image::load_from_memory(&bytes).unwrap().into_rgba8() == drawn && studio.image() == drawn);
}

#[test]
fn a_turntable_loops_and_never_crops() {
    let mut studio = Studio::new(bundled("bracket"), 1);
    studio.size = Size::new(60, 90);
    studio.draw("style=flat transparent=true camera.azimuth=90 camera.turn=25,0,10 camera.pan=1,0,0 deform.twist=20 deform.swing=0.7 hair.show=true hair.count=900 hair.wind=1");
    let turntable = Turntable { frames: 12, fps: 5, range: 0..12 };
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
    let turntable = Turntable { frames: 6, fps: 30, range: 0..6 };
    let wanted = render_image(&studio.renderer, &turntable.frame(&studio.scene, 4), studio.size).unwrap();
    let [png, gif] = [OutputFormat::Png, OutputFormat::Gif]
        .map(|format| Cursor::new(exported(&studio, format, Content::Animation(turntable.clone()))));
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

type Polyline = Vec<[f32; 2]>;

/// The paths of one layer, or with an empty name, of all.
fn paths(scene: &Scene, layer: &str) -> Vec<Polyline> {
    let mut bytes = Vec::new();
    svg::write(scene, Size::new(720, 720), &mut bytes).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    let layers = text.split("<g id=\"").filter(|group| layer.is_empty() || group.starts_with(&format!("{layer}\"")));
    let point = |pair: &str| pair.split_once(' ').map(|(x, y)| [x, y].map(|number| number.parse().unwrap())).unwrap();
    layers
        .flat_map(|group| group.split(" d=\"M").skip(1))
        .map(|path| path.split('"').next().unwrap().split(" L").map(point).collect())
        .collect()
}

#[test]
fn a_cube_s_svg_holds_exactly_its_nine_visible_edges() {
    // The second view puts far edges exactly behind near ones and behind diagonals.
    for camera in
        ["", "camera.ortho=true camera.azimuth=45 camera.elevation=35.26439", "camera.azimuth=200 camera.elevation=-40"]
    {
        let scene = scene(cube(), &format!("style=lines {camera}"));
        let view = scene.view(1.0);
        let corners: Vec<_> =
            scene.model.mesh.positions.iter().map(|&point| view.project(view.place(point)).unwrap()).collect();
        let is_corner = |[x, y]: &[f32; 2]| {
            corners.iter().any(|corner| (360.0 + 360.0 * corner.x - x).hypot(360.0 - 360.0 * corner.y - y) < 0.05)
        };
        let all = paths(&scene, "");
        assert!(all.len() <= 3 && all.iter().flatten().all(is_corner), "{camera}: {all:?}");
        assert_eq!(all.iter().map(|path| path.len() - 1).sum::<usize>(), 9, "{camera}");
    }
    assert_eq!(
        paths(&scene(cube(), "style=lines lines.hidden=true"), "hidden")
            .iter()
            .map(|path| path.len() - 1)
            .sum::<usize>(),
        3
    );
}

#[test]
fn the_svg_matches_the_lines_picture() {
    for model in ["bracket", "rabbit"] {
        let mut studio = Studio::new(bundled(model), 720);
        // Eyes are filled in the picture only.
        let picture = studio.draw("style=lines lines.tidy=false");
        let mut traced = image::GrayImage::new(720, 720);
        let (mut on_ink, mut total) = (0, 0);
        for pair in paths(&studio.scene, "").iter().flat_map(|path| path.windows(2)) {
            let steps = (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]).ceil() as u32;
            for [x, y] in (0..=steps).map(|step| {
                [0, 1].map(|axis| {
                    (pair[0][axis] + (pair[1][axis] - pair[0][axis]) * step as f32 / steps.max(1) as f32) as u32
                })
            }) {
                (on_ink, total) = (on_ink + u32::from(picture.get_pixel(x, y)[0] < 220), total + 1);
                (0..49).for_each(|n| traced.put_pixel(x + n % 7 - 3, y + n / 7 - 3, [1].into()));
            }
        }
        let ink: Vec<bool> = picture
            .enumerate_pixels()
            .filter(|(.., pixel)| pixel[0] < 128)
            .map(|(x, y, _)| traced.get_pixel(x, y)[0] == 1)
            .collect();
        let covered = ink.iter().filter(|&&is_traced| is_traced).count() as f32 / ink.len() as f32;
        assert!(on_ink as f32 > 0.97 * total as f32 && covered > 0.97, "{model}: {on_ink} of {total}, {covered}");
    }
}

#[test]
fn vector_hatching_is_denser_and_crossed_in_shadow() {
    let scene = scene(bundled("sphere"), "style=hatch light.azimuth=-70 light.elevation=0");
    let lengths = |layer| {
        let mut halves = [0.0; 2];
        for pair in paths(&scene, layer).iter().flat_map(|path| path.windows(2)) {
            halves[usize::from(pair[0][0] > 360.0)] += (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
        }
        halves
    };
    let ([lit, shaded], [lit_crossing, shaded_crossing]) = (lengths("hatching"), lengths("cross-hatching"));
    assert!(
        lit > 1000.0 && shaded > 2.0 * lit && shaded_crossing > 5000.0 && lit_crossing < 0.1 * shaded_crossing,
        "{lit} {shaded} {lit_crossing} {shaded_crossing}"
    );
}
