use std::process::Command;

use super::*;
use crate::artwork::{Paint, Path, Step, Text};
use crate::camera::Eye;
use crate::export::{Content, OutputFormat, tests::exported};
use crate::lines::Vec2;
use crate::markup::{Note, Pin};
use crate::styles::TABLE;
use crate::testing::{Studio, boxes, bundled, cube, scene, share_differing};

fn with_notes(mut scene: Scene, notes: impl IntoIterator<Item = ([f64; 3], String)>) -> Scene {
    let notes = notes.into_iter().map(|(at, text)| Note::new(Pin { at: at.into(), part: None }, text));
    scene.settings.explanation.markup_mut().notes.extend(notes);
    scene.prepare(&Default::default()).unwrap();
    scene
}

fn lines(artwork: &Artwork, name: &str) -> Vec<Path> {
    let shapes = artwork.layers.iter().filter(|layer| layer.name == name).flat_map(|layer| &layer.shapes);
    let lines = shapes.filter(|shape| matches!(shape.paint, Paint::Line { .. })).flat_map(|shape| shape.paths.clone());
    lines.filter(|path| matches!(path.steps[0], Step::Line(_))).collect()
}

fn ends(path: &Path) -> [Vec2; 2] {
    [path.start, path.steps[0].end()]
}

fn words(artwork: &Artwork) -> Vec<String> {
    artwork.texts.iter().map(|text| text.lines.join(" ")).collect()
}

/// Without the lines of any ghost.
fn annotations(scene: &Scene, aspect: f32) -> Artwork {
    draw_all(scene, aspect, |_| Ok::<_, ()>(Vec::new())).unwrap()
}

#[test]
fn leaders_never_cross_and_labels_never_overlap_or_leave_the_picture() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (aspect, kind) = ([0.7, 1.0, 1.8][seed as usize % 3], ["none", "numbers"][seed as usize % 2]);
        let count = random.usize(1..22);
        let notes =
            (0..count).map(|_| ([(); 3].map(|()| 2.0 * random.f64() - 1.0), "some words ".repeat(random.usize(1..4))));
        let artwork = annotations(&with_notes(scene(cube(), &format!("labels.parts={kind}")), notes), aspect);
        let leaders: Vec<[Vec2; 2]> = lines(&artwork, "leaders").iter().map(ends).collect();
        assert_eq!(leaders.len(), count, "{seed}");
        let parts = |[a, b]: [Vec2; 2], [c, d]: [Vec2; 2]| (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0;
        for (index, &leader) in leaders.iter().enumerate() {
            assert!(leaders[..index].iter().all(|&other| !(parts(leader, other) && parts(other, leader))), "{seed}");
        }
        let boxes: Vec<[Vec2; 2]> = artwork.texts.iter().map(Text::bounds).collect();
        for (index, [low, high]) in boxes.iter().enumerate() {
            assert!(low.abs().sup(&high.abs()) < Vec2::new(aspect, 1.0) * 360.0, "{seed}");
            assert!(
                boxes[..index].iter().all(|[other_low, other_high]| !(low < other_high && other_low < high)),
                "{seed}"
            );
        }
    }
}

#[test]
fn both_eyes_have_their_labels_in_the_same_places() {
    let scene =
        with_notes(scene(bundled("pump"), "labels.parts=names stereo.mode=side-by-side section.planes=z=0.5"), []);
    let [left, right] =
        [Eye::Left, Eye::Right].map(|eye| draw(&scene, scene.view(1.2).through(eye, &scene.settings.stereo), &[]));
    let places = |artwork: &Artwork| artwork.texts.iter().map(|text| text.anchor).collect::<Vec<_>>();
    assert!(words(&left).len() > 5 && (words(&left), places(&left)) == (words(&right), places(&right)));
    assert!(
        lines(&left, "leaders").iter().zip(lines(&right, "leaders")).any(|(a, b)| (a.start - b.start).norm() > 1.0)
    );
}

#[test]
fn a_hidden_note_is_dim_and_one_that_is_cut_away_is_gone() {
    let notes = [([0.5, 0.0, 1.0], "front"), ([0.0, 0.0, -1.0], "back")].map(|(at, text)| (at, text.to_string()));
    let artwork = annotations(&with_notes(scene(cube(), ""), notes.clone()), 1.5);
    let lightness = |word: &str| artwork.texts.iter().find(|text| text.lines == [word]).unwrap().colour.0[0];
    assert!(lightness("back") > lightness("front") + 0.3);
    assert_eq!(words(&annotations(&with_notes(scene(cube(), "section.planes=z=0.5"), notes), 1.5)), ["back"]);
}

#[test]
fn notes_that_have_no_room_are_counted() {
    let notes = (0..500).map(|index| ([f64::from(index) / 250.0 - 1.0, 0.0, 1.0], index.to_string()));
    let words = words(&annotations(&with_notes(scene(cube(), ""), notes), 1.5));
    assert!(words.len() > 50 && words.contains(&format!("and {} more, with no room", 501 - words.len())), "{words:?}");
}

#[test]
fn only_parts_that_can_be_seen_are_labelled() {
    let labels = |assignments: &str| words(&annotations(&with_notes(scene(bundled("pump"), assignments), []), 1.5));
    let [closed, cut] = ["", "section.planes=z=0.5"].map(|cut| labels(&format!("labels.parts=names {cut}")));
    let has = |words: &[String], word: &str| words.iter().any(|own| own == word);
    assert!(has(&closed, "housing") && !has(&closed, "inner bearing") && has(&cut, "inner bearing"));
    let numbered = labels("labels.parts=numbers");
    assert!(has(&numbered, "housing") && numbered.iter().filter(|word| *word == "1").count() == 2);
}

#[test]
fn a_scale_bar_is_as_long_as_it_says() {
    let scene = with_notes(
        scene(bundled("pump"), "camera.view=front labels.scale_bar=true labels.unit=mm parts.hide=pulley"),
        [],
    );
    let artwork = annotations(&scene, 1.5);
    let said: f64 = words(&artwork)[1].strip_suffix(" mm").unwrap().parse().unwrap();
    let view = scene.view(1.5);
    let x_of = |x: f64| view.project(view.place(scene.normalising().to_model([x, 0.0, 0.0].into()))).unwrap().x * 540.0;
    let [start, end] = ends(&lines(&artwork, "keys")[0]);
    assert!((end.x - start.x - (x_of(said) - x_of(0.0))).abs() < 0.01);
}

#[test]
fn neighbouring_caps_are_hatched_at_angles_of_their_own() {
    let stack = boxes(&[("low", [0.0; 3], [1.0; 3]), ("high", [0.0, 1.0, 0.0], [1.0, 1.9, 1.0])]);
    let artwork = annotations(&with_notes(scene(stack, "style=lines camera.view=front section.planes=z=0.5"), []), 1.0);
    let hatching: Vec<[Vec2; 2]> = lines(&artwork, "section-hatching").iter().map(ends).collect();
    assert!(hatching.len() > 100);
    for [from, to] in hatching {
        assert_eq!((to - from).product() > 0.0, from.y.midpoint(to.y) < 16.0, "{from} {to}");
    }
}

#[test]
fn text_stays_text_in_svg_and_in_pdf_whatever_it_holds() {
    const TEXT: &str = "Žíla <a> & \"b\" 狭窄 Ω";
    let mut studio = Studio::new(cube(), 400);
    for (style, format) in [("lines", OutputFormat::Svg), ("lines", OutputFormat::Pdf), ("phong", OutputFormat::Pdf)] {
        studio.scene = with_notes(
            scene(cube(), &format!("style={style} labels.size=9")),
            [([0.0, 0.0, 1.0], format!("{TEXT}\u{1}"))],
        );
        let bytes = exported(&studio, format, Content::Still);
        let found = if format == OutputFormat::Svg {
            let svg = String::from_utf8(bytes).unwrap();
            let element = svg.split_once("<text").unwrap().1.split_once("</text>").unwrap().0;
            let content: String = element.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
            quick_xml::escape::unescape(&content).unwrap().into_owned()
        } else {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, bytes).unwrap();
            let output = Command::new("pdftotext").arg(file.path()).arg("-").output().expect("it is installed");
            assert!(output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
            String::from_utf8(output.stdout).unwrap()
        };
        assert_eq!(found.split_whitespace().collect::<String>(), TEXT.replace(' ', ""), "{style} {format:?}");
    }
}

#[test]
fn every_style_respects_a_cut_and_annotations_cross_tiles_unbroken() {
    let mut studio = Studio::new(bundled("pump"), 160);
    for row in TABLE {
        let mut covered = |more: &str| {
            let image = studio.draw(&format!("style={} transparent=true camera.view=front {more}", row.name));
            image.enumerate_pixels().filter(|(x, y, pixel)| *x > 80 && *y < 60 && pixel[3] > 128).count()
        };
        let [whole, cut] = [covered(""), covered("section.planes=x=0.3+y=0.5 parts.ghost=gasket")];
        assert!(cut < whole / 2, "{}: {cut} of {whole}", row.name);
    }
    let whole = studio.draw("style=phong labels.parts=names labels.size=30 parts.ghost=cover");
    studio.renderer.tile_side = 128;
    assert!(share_differing(&whole, &studio.image(), 24) < 0.002);
}
