//! Fixtures and helpers that the unit tests share.

pub mod gltf;
mod solids;
mod tubes;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use image::RgbaImage;
use nalgebra::Vector3;

use crate::asset::{Asset, Corner, Face, Material, Soup};
use crate::formats::{self, Access, Purpose};
use crate::geometry::Point;
use crate::gpu::{Gpu, Size};
use crate::mesh::{BuildError, Model};
use crate::render::{Painter, Renderer};
use crate::scene::{Scene, Settings};

pub use solids::{any_faceted_solid, any_view};
pub use tubes::{forked_tube, voxel_twig};

pub const CUBE_POSITIONS: &str = "v -1 -1 -1\nv -1 -1 1\nv -1 1 -1\nv -1 1 1\nv 1 -1 -1\nv 1 -1 1\nv 1 1 -1\nv 1 1 1\n";
pub const CUBE_FACES: &str = "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n";

/// Writes the files into a fresh folder and loads the first. The error is the message.
pub fn load_files(files: &[(&str, &[u8])]) -> Result<Model, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    load_file(&folder.path().join(files[0].0), &Access::default())
}

pub fn load_file(path: &Path, access: &Access) -> Result<Model, String> {
    formats::load(path, Purpose::Whole, access, &Default::default()).map_err(|error| error.to_string())
}

pub fn obj(text: &str) -> Model {
    load_files(&[("model.obj", text.as_bytes())]).unwrap()
}

pub fn cube() -> Model {
    obj(&format!("{CUBE_POSITIONS}{CUBE_FACES}"))
}

/// Each has a name, or none, and its low and high corners.
pub fn boxes(list: &[(&str, [f32; 3], [f32; 3])]) -> Model {
    obj(&list.iter().map(|&(name, low, high)| box_text(name, low, high)).collect::<String>())
}

/// In OBJ. It faces inward if its corners are swapped.
pub fn box_text(name: &str, low: [f32; 3], high: [f32; 3]) -> String {
    let mut text = if name.is_empty() { String::new() } else { format!("o {name}\n") };
    for corner in 0..8 {
        let [x, y, z] = [0, 1, 2].map(|axis| if corner >> (2 - axis) & 1 == 0 { low[axis] } else { high[axis] });
        text += &format!("v {x} {y} {z}\n");
    }
    text.extend(
        CUBE_FACES.chars().map(|c| c.to_digit(10).map_or(c.to_string(), |index| (index as i32 - 9).to_string())),
    );
    text
}

/// In a row, each a part. Their sides are 10 without and 8 within.
pub fn hollow_boxes(count: usize) -> Model {
    let hollow = |number: usize| {
        let x = 12.0 * number as f32;
        box_text(&format!("tank{number}"), [x, 0.0, 0.0], [x + 10.0, 10.0, 10.0])
            + &box_text("", [x + 9.0, 9.0, 9.0], [x + 1.0, 1.0, 1.0])
    };
    obj(&(0..count).map(hollow).collect::<String>())
}

/// A closed list of radii and heights, turned about z.
pub fn lathe(profile: &[[f32; 2]], sides: u32) -> Model {
    grid(sides, profile.len() as u32, |u, v| {
        let [radius, z] = profile[(v * profile.len() as f32).round() as usize % profile.len()];
        [radius * circle(u)[0] + 0.0, radius * circle(u)[1] + 0.0, z]
    })
}

pub fn first_material(model: &Model) -> &Material {
    model.mesh.material_of(&model.mesh.submeshes[0])
}

/// One of the project's own models.
pub fn bundled(name: &str) -> Model {
    let name = formats::bundled::find(name).unwrap();
    load_file(&Path::new(env!("CARGO_MANIFEST_DIR")).join("models").join(name), &Access::default()).unwrap()
}

pub fn soup(positions: Vec<Point>, polygons: &[Vec<u32>]) -> Soup {
    Soup {
        positions,
        corners: polygons.iter().flatten().map(|&index| Corner::at(index)).collect(),
        faces: polygons.iter().map(|polygon| Face { corner_count: polygon.len() as u32, ..Face::default() }).collect(),
        ..Soup::default()
    }
}

pub fn build(soup: Soup) -> Result<Model, BuildError> {
    Model::build(String::new(), Asset::of_one_mesh(soup, Vec::new(), Vec::new()), &Default::default())
}

pub fn png(image: &RgbaImage) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// `assignments` are `key=value` words. In the planes of a section, a plus stands for a space.
pub fn settings(assignments: &str) -> Settings {
    let mut settings = Settings::default();
    for (key, text) in assignments.split_whitespace().map(|word| word.split_once('=').unwrap()) {
        settings.set(key, &if key == "section.planes" { text.replace('+', " ") } else { text.into() }).unwrap();
    }
    settings
}

pub fn scene(model: Model, assignments: &str) -> Scene {
    Scene::new(model, settings(assignments))
}

thread_local! {
    /// Held until the test's thread ends. With two threads drawing at once, Mesa 22's llvmpipe has been seen to crash.
    static TURN: MutexGuard<'static, ()> = {
        static DRIVER: Mutex<()> = Mutex::new(());
        DRIVER.lock().unwrap_or_else(PoisonError::into_inner)
    };
}

/// A renderer and a model to try settings on. Without a GL context a test fails; it never skips.
pub struct Studio {
    pub renderer: Renderer,
    pub scene: Scene,
    pub size: Size,
}

/// A thread has one context, which its renderers share.
fn gpu() -> Gpu {
    thread_local!(static GPU: std::cell::OnceCell<Gpu> = const { std::cell::OnceCell::new() });
    TURN.with(|_| {});
    GPU.with(|gpu| gpu.get_or_init(|| Gpu::headless().unwrap()).clone())
}

/// Lends a renderer that lasts as long as the test.
pub fn with_painter<T>(work: impl FnOnce(&dyn Painter) -> T) -> T {
    thread_local!(static RENDERER: Renderer = Renderer::new(&gpu()));
    RENDERER.with(|renderer| work(renderer))
}

impl Studio {
    pub fn new(model: Model, side: u32) -> Self {
        Self { renderer: Renderer::new(&gpu()), scene: scene(model, ""), size: Size::new(side, side) }
    }

    pub fn draw(&mut self, assignments: &str) -> RgbaImage {
        self.scene.settings = settings(assignments);
        self.image()
    }

    pub fn image(&mut self) -> RgbaImage {
        self.scene.prepare(&Default::default()).unwrap();
        crate::render::render_image(&self.renderer, &self.scene, self.size).unwrap()
    }
}

/// Makes a unit sphere fill the picture exactly, so that a pixel's place gives its normal.
pub const FILLING_SPHERE: &str = "aa=1 camera.ortho=true camera.tight=false";

/// The pixels of such a picture that are well inside the outline, each with its normal in view space.
pub fn sphere_pixels(image: &RgbaImage) -> impl Iterator<Item = (Vector3<f32>, [u8; 4])> {
    image.enumerate_pixels().filter_map(|(column, row, pixel)| {
        let [x, y] = [column, row].map(|index| (index as f32 + 0.5) / image.width() as f32 * 2.0 - 1.0);
        (x.hypot(y) < 0.95).then(|| (Vector3::new(x, -y, (1.0 - x * x - y * y).sqrt()), pixel.0))
    })
}

/// The share of pixels in which some channel differs by more than `tolerance`.
pub fn share_differing(a: &RgbaImage, b: &RgbaImage, tolerance: u8) -> f32 {
    assert_eq!(a.dimensions(), b.dimensions());
    let differing =
        a.pixels().zip(b.pixels()).filter(|(a, b)| (0..4).any(|channel| a[channel].abs_diff(b[channel]) > tolerance));
    differing.count() as f32 / (a.width() * a.height()) as f32
}

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A grid of quads over `place`, which gets u and v from 0 to 1. Closed where `place` repeats exactly.
pub fn grid(columns: u32, rows: u32, place: impl Fn(f32, f32) -> [f32; 3]) -> Model {
    let index = |column: u32, row: u32| row * (columns + 1) + column;
    let at = |n: u32| {
        Point::from(place((n % (columns + 1)) as f32 / columns as f32, (n / (columns + 1)) as f32 / rows as f32))
    };
    let quad = |n: u32| {
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[right, up]| index(n % columns + right, n / columns + up)).to_vec()
    };
    build(soup((0..=index(columns, rows)).map(at).collect(), &(0..columns * rows).map(quad).collect::<Vec<_>>()))
        .unwrap()
}

/// The cosine and sine of a share of a full turn, the same at 0 and 1.
pub fn circle(share: f32) -> [f32; 2] {
    let (sin, cos) = (share.fract() * std::f32::consts::TAU).sin_cos();
    [cos, sin]
}

/// It turns a rounded corner in eight facets.
pub fn filleted_wall() -> Model {
    grid(10, 1, |u, v| {
        let step = (u * 10.0).round();
        let [cos, sin] = circle((step - 1.0).clamp(0.0, 8.0) / 32.0);
        let [x, z] = match step {
            0.0 => [0.03, -1.0],
            10.0 => [-1.0, 0.03],
            _ => [0.03 * cos, 0.03 * sin],
        };
        [x, v, z]
    })
}
