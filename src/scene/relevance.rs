//! The settings that can make no difference to this model, or in this view, and why.

use super::Scene;
use crate::camera::StereoMode;

pub struct Lack {
    pub keys: &'static [&'static str],
    pub reason: &'static str,
    pub holds: fn(&Scene) -> bool,
}

pub const LACKS: [Lack; 13] = [
    Lack {
        keys: &["surface.colour", "tone.bare"],
        reason: "This model has colours of its own.",
        holds: |scene| {
            let mesh = &scene.model.mesh;
            // Watercolour takes it as the pigment of a grey model too.
            mesh.materials.iter().all(|material| material.colour.is_some()) && !mesh.palette().is_colourless
        },
    },
    Lack {
        keys: &["watercolor.use_pigment", "watercolor.pigment", "spikes.skin"],
        reason: "This is for a model with no colours, and this one has some.",
        holds: |scene| !scene.model.mesh.palette().is_colourless,
    },
    Lack {
        keys: &["tone.colours"],
        reason: "This model is of one colour all over.",
        holds: |scene| scene.model.mesh.palette().is_even,
    },
    Lack {
        keys: &["lines.painted"],
        reason: "This model has no texture.",
        holds: |scene| scene.model.mesh.materials.iter().all(|material| material.maps.base.is_none()),
    },
    Lack {
        keys: &["section.fill_open"],
        reason: "This model has no open edges.",
        holds: |scene| scene.model.whole().facts.boundary_edges == 0,
    },
    Lack {
        keys: &["parts.explode", "parts.guides"],
        reason: "This model is all one part.",
        holds: |scene| scene.model.parts.list.len() < 2,
    },
    Lack {
        keys: &["parts.backdrop"],
        reason: "This model has no wide floor or sky round a small subject.",
        holds: |scene| scene.opened().backdrop().is_none(),
    },
    Lack { keys: &["hair.lag"], reason: "This model has no clips.", holds: |scene| scene.model.clips().is_empty() },
    Lack {
        keys: &["subdivide.rule", "subdivide.creases"],
        reason: "The model is not subdivided. U subdivides it.",
        holds: |scene| scene.settings.subdivide.levels == 0,
    },
    Lack {
        keys: &["camera.ortho"],
        reason: "A scale bar needs a view without perspective.",
        holds: |scene| scene.settings.has_scale_bar(),
    },
    Lack { keys: &["camera.fov"], reason: "This view has no perspective.", holds: |scene| scene.settings.camera.ortho },
    Lack {
        keys: &["stereo.eye_distance"],
        reason: "Stereo is off.",
        holds: |scene| scene.settings.stereo.mode == StereoMode::Off,
    },
    Lack {
        keys: &["deform.swing"],
        reason: "There is no twist to swing.",
        holds: |scene| scene.settings.common.deform.twist == 0.0,
    },
];

impl Scene {
    /// `None` if the setting may make a difference.
    pub fn why_idle(&self, key: &str) -> Option<&'static str> {
        LACKS.iter().find(|lack| lack.keys.contains(&key) && (lack.holds)(self)).map(|lack| lack.reason)
    }
}
