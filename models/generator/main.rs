//! Writes the bundled models: `cargo run --release --example generate-models [-- DIR]`.

mod bracket;
mod canvas;
mod contour;
mod delaunay;
mod field;
mod glb;
mod lantern;
mod mesh;
mod obj;
mod polyhedron;
mod pump;
mod rabbit;
mod remesh;
mod space;
mod sphere;
mod spline;
mod sweep;
mod teapot;
mod topology;
mod vessels;

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let directory = std::env::args_os().nth(1).map_or_else(|| PathBuf::from("models"), PathBuf::from);
    let written = std::fs::create_dir_all(&directory).and_then(|()| {
        let rabbit = rabbit::model();
        rabbit.write(&directory, "rabbit")?;
        rabbit::hop::skinned(rabbit).write(&directory, "rabbit-hop")?;
        teapot::model().write(&directory, "teapot")?;
        vessels::model().write(&directory, "vessels")?;
        bracket::model().write(&directory, "bracket")?;
        pump::model().write(&directory, "pump")?;
        lantern::model().write(&directory, "lantern")?;
        sphere::model().write(&directory, "sphere")
    });
    if let Err(error) = written {
        eprintln!("cannot write the models to {}: {error}", directory.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
