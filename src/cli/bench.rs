//! `meshink bench`: the window's own render path at one sample a pixel, with the camera turning.
//!
//! The cases take turns frame by frame, so that whatever else the machine does slows them all alike.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Instant;

use super::Failure;
use crate::gpu::{Gpu, Size};
use crate::mesh::adjacency::Adjacency;
use crate::mesh::analysis::hatching::Hatching;
use crate::progress::Progress;
use crate::render::Renderer;
use crate::scene::Scene;
use crate::styles::TABLE;

const ROUNDS: usize = 15;
const BARE: &str = "bare";
/// Over `phong`.
const EXTRAS: [(&str, &[&str]); 5] = [
    ("hair", &["hair.show", "classic"]),
    ("hair-area", &["hair.show"]),
    ("spikes", &["spikes.show", "classic"]),
    ("stereo", &["stereo.mode=rows"]),
    (BARE, &[]),
];

/// The field names are those of `bench --json`.
#[derive(serde::Serialize)]
pub struct Report {
    renderer: String,
    triangles: usize,
    analysis_ms: f64,
    frame_ms: BTreeMap<&'static str, f64>,
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64() * 1000.0)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2] * 100.0).round() / 100.0
}

/// With no size, only the analysis is timed. An empty `only` means every case.
pub fn run(mut scene: Scene, size: Option<Size>, only: &[String]) -> Result<Report, Failure> {
    let names: Vec<&str> = TABLE.iter().map(|row| row.name).chain(EXTRAS.map(|(name, _)| name)).collect();
    if let Some(unknown) = only.iter().find(|wanted| !names.contains(&wanted.as_str())) {
        return Err(Failure::Usage(format!("unknown case '{unknown}'; the cases are {}", names.join(", "))));
    }
    scene.prepare(&Progress::default())?;
    let mesh = &scene.model.mesh;
    let radius = scene.settings.common.field.smooth;
    let analyse =
        || (Adjacency::new(&mesh.triangles, mesh.positions.len()), Hatching::new(mesh, radius, &Progress::default()));
    let analysis_ms = median((0..3).map(|_| milliseconds(analyse).1).collect());
    let mut report = Report {
        renderer: "none".into(),
        triangles: scene.model.facts.triangles,
        analysis_ms,
        frame_ms: BTreeMap::new(),
    };
    if let Some(size) = size {
        let gpu = Gpu::headless()?;
        report.renderer = gpu.renderer_name.clone();
        report.frame_ms = time_frames(&gpu, &scene, size, only)?;
    }
    Ok(report)
}

struct Case {
    name: &'static str,
    scene: Scene,
    /// Its own, so that it keeps its captured hair and its targets as a window showing only this case would.
    renderer: Renderer,
    times: Vec<f64>,
}

fn time_frames(gpu: &Gpu, scene: &Scene, size: Size, only: &[String]) -> Result<BTreeMap<&'static str, f64>, Failure> {
    let styles = TABLE.iter().map(|row| (row.name, row.name, &[][..]));
    let mut cases = Vec::new();
    for (name, style, switches) in styles.chain(EXTRAS.map(|(name, switches)| (name, "phong", switches))) {
        if !only.is_empty() && name != "phong" && !only.iter().any(|wanted| wanted == name) {
            continue;
        }
        let mut scene = scene.clone();
        scene.settings.set("style", style)?;
        for switch in switches {
            let (key, text) = switch.split_once('=').unwrap_or((switch, "true"));
            scene.settings.set(key, text)?;
        }
        // `classic` frames more loosely, which would flatter those cases.
        scene.settings = scene.settings.in_effect();
        (scene.settings.common.general.classic, scene.settings.camera.tight) = (false, true);
        scene.prepare(&Progress::default())?;
        cases.push(Case { name, scene, renderer: Renderer::new(gpu), times: Vec::new() });
    }
    // The first round compiles and uploads, and is not counted.
    for round in 0..=ROUNDS {
        for Case { name, scene, renderer, times } in &mut cases {
            scene.settings.camera.spin(360.0 / ROUNDS as f32);
            let (drawn, time) = milliseconds(|| {
                let drawn = if *name == BARE {
                    renderer.render_bare(scene, size)
                } else {
                    renderer.render(scene, size, 1).map(drop)
                };
                gpu.finish();
                drawn
            });
            drawn?;
            times.extend((round > 0).then_some(time));
        }
    }
    Ok(cases.into_iter().map(|case| (case.name, median(case.times))).collect())
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "renderer     {}\ntriangles    {}\nanalysis     {:.1} ms",
            self.renderer, self.triangles, self.analysis_ms
        )?;
        let phong = self.frame_ms.get("phong").copied().unwrap_or(1.0);
        self.frame_ms
            .iter()
            .try_for_each(|(name, time)| writeln!(f, "{name:<12} {time:>8.2} ms {:>6.2} x phong", time / phong))
    }
}
