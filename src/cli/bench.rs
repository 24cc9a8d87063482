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

/// For a model with a clip: a style or an extra, in poses that it has drawn before, and then in new ones.
const MOTIONS: [(&str, [&str; 2]); 6] = [
    ("phong", ["phong-posed", "phong-moving"]),
    ("comic", ["comic-posed", "comic-moving"]),
    ("pencil", ["pencil-posed", "pencil-moving"]),
    ("lines", ["lines-posed", "lines-moving"]),
    ("hatch", ["hatch-posed", "hatch-moving"]),
    ("hair-area", ["hair-area-posed", "hair-area-moving"]),
];
const POSED: &str = "-posed";
const MOVING: &str = "-moving";

/// The field names are those of `bench --json`.
#[derive(serde::Serialize)]
pub struct Report {
    renderer: String,
    triangles: usize,
    analysis_ms: f64,
    frame_ms: Times,
    /// Of a frame without the driver's drawing: the share that a GPU would not take over.
    cpu_ms: Times,
}

type Times = BTreeMap<&'static str, f64>;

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
    let names: Vec<&str> = plans(&scene).iter().map(|plan| plan.name).collect();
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
        frame_ms: Times::new(),
        cpu_ms: Times::new(),
    };
    if let Some(size) = size {
        let gpu = Gpu::headless()?;
        report.renderer = gpu.renderer_name.clone();
        for case in time_frames(&gpu, &scene, size, only)? {
            report.frame_ms.insert(case.name, median(case.times));
            report.cpu_ms.insert(case.name, median(case.cpu_times));
        }
    }
    Ok(report)
}

struct Case {
    name: &'static str,
    scene: Scene,
    /// Its own, so that it keeps its captured hair and its targets as a window showing only this case would.
    renderer: Renderer,
    times: Vec<f64>,
    cpu_times: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Plan {
    name: &'static str,
    style: &'static str,
    switches: &'static [&'static str],
    /// An index into the model's clips.
    clip: Option<usize>,
}

fn plans(scene: &Scene) -> Vec<Plan> {
    let styles = TABLE.iter().map(|row| Plan { name: row.name, style: row.name, switches: &[], clip: None });
    let extras = EXTRAS.map(|(name, switches)| Plan { name, style: "phong", switches, clip: None });
    let mut plans: Vec<Plan> = styles.chain(extras).collect();
    let clip = scene.settings.common.clip.number(&scene.model).or(scene.model.first_moving_clip());
    for (still, names) in MOTIONS.into_iter().filter(|_| clip.is_some()) {
        let still = plans.iter().copied().find(|plan| plan.name == still);
        plans.extend(still.into_iter().flat_map(|still| names.map(|name| Plan { name, clip, ..still })));
    }
    plans
}

fn time_frames(gpu: &Gpu, scene: &Scene, size: Size, only: &[String]) -> Result<Vec<Case>, Failure> {
    let mut cases = Vec::new();
    for Plan { name, style, switches, clip } in plans(scene) {
        if !only.is_empty() && name != "phong" && !only.iter().any(|wanted| wanted == name) {
            continue;
        }
        let mut scene = scene.clone();
        scene.settings.set("style", style)?;
        for switch in switches {
            let (key, text) = switch.split_once('=').unwrap_or((switch, "true"));
            scene.settings.set(key, text)?;
        }
        if clip.is_some() {
            scene.settings.common.clip.choose(&scene.model, clip);
            scene.settings.common.clip.frame_all = true;
            // Its own, so that no case finds a pose that another has worked out.
            let model = scene.model.with_crease_angle(scene.model.mesh.crease_angle);
            scene = Scene::new(model, scene.settings);
        }
        // `classic` frames more loosely, which would flatter those cases.
        scene.settings = scene.settings.in_effect();
        (scene.settings.common.general.classic, scene.settings.camera.tight) = (false, true);
        scene.prepare(&Progress::default())?;
        cases.push(Case { name, scene, renderer: Renderer::new(gpu), times: Vec::new(), cpu_times: Vec::new() });
    }
    // The first round compiles and uploads, and is not counted.
    for round in 0..=ROUNDS {
        for Case { name, scene, renderer, times, cpu_times } in &mut cases {
            scene.settings.camera.spin(360.0 / ROUNDS as f32);
            if let Some(seconds) = scene.clip().map(|clip| clip.seconds()) {
                scene.settings.common.general.time = seconds * round as f32 / (ROUNDS + 1) as f32;
            }
            let draw = |scene: &Scene| match *name {
                BARE => renderer.render_bare(scene, size),
                _ => renderer.render(scene, size, 1).map(drop),
            };
            // From another side, or the last picture's lines would serve. The pose is kept.
            let mut turned = scene.clone();
            turned.settings.camera.spin(180.0 / ROUNDS as f32);
            if name.ends_with(POSED) {
                // It draws what the moving case draws, in a pose that it already has.
                draw(&turned)?;
                gpu.finish();
            }
            let (drawn, time) = milliseconds(|| draw(scene).inspect(|()| gpu.finish()));
            if let Some(seconds) = scene.clip().filter(|_| name.ends_with(MOVING)).map(|clip| clip.seconds()) {
                // Posing is our own work too.
                turned.settings.common.general.time += seconds / (2 * (ROUNDS + 1)) as f32;
            }
            let (drawn_again, own_time) = gpu.own_time(|| draw(&turned));
            drawn.and(drawn_again)?;
            if round > 0 {
                times.push(time);
                cpu_times.push(own_time.as_secs_f64() * 1000.0);
            }
        }
    }
    Ok(cases)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "renderer     {}\ntriangles    {}\nanalysis     {:.1} ms",
            self.renderer, self.triangles, self.analysis_ms
        )?;
        let phong = self.frame_ms.get("phong").copied().unwrap_or(1.0);
        self.frame_ms.iter().try_for_each(|(name, time)| {
            let posed = name.strip_suffix(MOVING).and_then(|still| self.frame_ms.get(&*format!("{still}{POSED}")));
            let of_posed = posed.map_or(String::new(), |posed| format!(" {:>6.2} x still", time / posed));
            let cpu = self.cpu_ms[name];
            writeln!(f, "{name:<16} {time:>8.2} ms {:>6.2} x phong {cpu:>7.2} ms on the CPU{of_posed}", time / phong)
        })
    }
}
