//! Reference pictures of every style, and of hair and spikes, on our own models.
//!
//! `UPDATE_PICTURES=1 tests/run --test program pictures` replaces those that differ. Look at each before you commit it.

use std::path::Path;

use image::{Rgb, RgbImage, imageops};
use meshink::{Model, Renderer, Settings};

use crate::likeness::Likeness;
use crate::sandbox::{Sandbox, project_file};

const UPDATE: &str = "UPDATE_PICTURES";
const SIDE: u32 = 360;

/// What a reference picture shows.
#[derive(Clone)]
struct Subject {
    name: String,
    model: &'static str,
    /// Words of the form `key=value`.
    settings: String,
}

impl Subject {
    fn new(name: &str, model: &'static str, settings: &str) -> Self {
        Self { name: name.into(), model, settings: settings.into() }
    }

    fn draw(&self, renderer: &Renderer) -> RgbImage {
        let model = Model::load(project_file(&format!("models/{}.obj", self.model))).unwrap();
        let mut settings = Settings::default();
        for (key, value) in self.settings.split_whitespace().map(|word| word.split_once('=').unwrap()) {
            settings.set(key, value).unwrap();
        }
        let rgba = renderer.render(&model, &settings, SIDE, SIDE).unwrap().rgba;
        RgbImage::from_raw(SIDE, SIDE, rgba.chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect()).unwrap()
    }

    fn reference_path(&self) -> std::path::PathBuf {
        project_file(&format!("tests/pictures/{}.png", self.name))
    }

    fn reference(&self) -> Option<RgbImage> {
        Some(image::open(self.reference_path()).ok()?.into_rgb8())
    }
}

/// Every style that the program lists, so that a new one cannot be forgotten, and then the rest.
fn subjects() -> Vec<Subject> {
    let listing = Sandbox::new().run("list styles").succeeds();
    let of_style = |style: &str| {
        let model = match style {
            "comic" | "pencil" | "watercolor" | "lines" | "hatch" | "hatch-short" | "toon" | "screentone" => "rabbit",
            "ink" | "gooch" | "clay" => "bracket",
            "stipple" => "vessels",
            _ => "teapot",
        };
        Subject::new(style, model, &format!("style={style}"))
    };
    let others = [
        Subject::new("comic-teapot", "teapot", "style=comic"),
        Subject::new("comic-bracket", "bracket", "style=comic"),
        Subject::new("lines-bracket", "bracket", "style=lines lines.hidden=true"),
        Subject::new("hair", "rabbit", "style=phong hair.show=true"),
        Subject::new("hair-pencil", "rabbit", "style=pencil hair.show=true"),
        Subject::new("hair-classic", "sphere", "style=phong hair.show=true hair.length=0.2 classic=true"),
        Subject::new("spikes", "sphere", "style=phong spikes.show=true"),
        Subject::new("spikes-comic", "teapot", "style=comic spikes.show=true"),
        Subject::new("spikes-classic", "sphere", "style=phong spikes.show=true classic=true"),
    ];
    listing.lines().filter_map(|line| line.split_whitespace().next()).map(of_style).chain(others).collect()
}

/// The reference, the new picture and their difference, side by side.
fn write_diff(name: &str, pictures: [&RgbImage; 3]) -> std::path::PathBuf {
    let mut sheet = RgbImage::from_pixel(3 * SIDE, SIDE, Rgb([255; 3]));
    for (column, picture) in (0..).zip(pictures) {
        imageops::replace(&mut sheet, picture, column * i64::from(SIDE), 0);
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-diff.png"));
    sheet.save(&path).unwrap();
    path
}

#[test]
fn every_picture_looks_like_its_reference() {
    let renderer = Renderer::new().unwrap();
    let mut faults = Vec::new();
    for subject in subjects() {
        let picture = subject.draw(&renderer);
        let fault = match subject.reference() {
            None => "it has no reference".to_string(),
            Some(reference) => {
                let likeness = Likeness::of(&reference, &picture);
                let Some(fault) = likeness.fault() else { continue };
                format!("{fault}; see {}", write_diff(&subject.name, [&reference, &picture, &likeness.diff]).display())
            }
        };
        if std::env::var_os(UPDATE).is_some() {
            picture.save(subject.reference_path()).unwrap();
        } else {
            faults.push(format!("{}: {fault}", subject.name));
        }
    }
    assert!(faults.is_empty(), "{}\nIf the new pictures are right, run again with {UPDATE}=1", faults.join("\n"));
}

#[test]
fn a_vanished_outline_or_shadow_is_caught() {
    let (renderer, subjects) = (Renderer::new().unwrap(), subjects());
    for (name, loss) in [
        ("comic", "comic.outline_width=0"),
        ("comic", "form.shadows=false"),
        ("comic-bracket", "comic.inner_lines=0"),
        ("pencil", "pencil.outline_width=0"),
        ("pencil", "form.shadows=false"),
        ("watercolor", "form.shadows=false"),
        ("hatch", "form.shadows=false"),
        ("toon", "toon.layer=shaded"),
        ("lines", "detail=0.3"),
        ("lines-bracket", "lines.hidden=false"),
    ] {
        let whole = subjects.iter().find(|subject| subject.name == name).unwrap();
        let spoilt = Subject { settings: format!("{} {loss}", whole.settings), ..whole.clone() };
        let likeness = Likeness::of(&whole.reference().unwrap(), &spoilt.draw(&renderer));
        assert!(likeness.fault().is_some(), "{name} passes with {loss}");
    }
}

#[test]
fn what_no_eye_could_see_is_forgiven() {
    let whole = Subject::new("comic", "rabbit", "style=comic camera.pan=0.0001,0,0 light.azimuth=-45.05");
    let (reference, nudged) = (whole.reference().unwrap(), whole.draw(&Renderer::new().unwrap()));
    assert!(nudged != reference);
    assert_eq!(Likeness::of(&reference, &nudged).fault(), None);
}
