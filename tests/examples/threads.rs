//! Draws a model from memory on three threads, twice on each, with a new context every time.

use meshink::{Error, Model, Renderer, Settings};

/// The alpha in a corner of the picture, and in its middle.
fn draw() -> Result<[u8; 2], Error> {
    let model = Model::from_bytes("teapot.obj", include_bytes!("../../models/teapot.obj"))?;
    let mut settings = Settings::default();
    settings.set("style", "toon")?.set("transparent", true)?;
    let image = Renderer::new()?.render(&model, &settings, 64, 64)?;
    Ok([0, 32 * 64 + 32].map(|pixel| image.rgba[4 * pixel + 3]))
}

fn main() {
    let twice = || (0..2).for_each(|_| assert_eq!(draw().unwrap(), [0, 255]));
    std::thread::scope(|scope| {
        scope.spawn(twice);
        scope.spawn(twice);
        twice();
    });
    println!("Six contexts drew the teapot");
}
