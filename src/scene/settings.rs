//! The table of all settings.

use std::sync::{Arc, LazyLock};

use super::margins::Margins;
use super::page::{PageSettings, VectorSettings};
use crate::camera::{Camera, Stereo, Subject, Up, View};
use crate::geometry::Vector;
use crate::lines::LineSettings;
use crate::markup::Explanation;
use crate::mesh::subdivide::Subdivision;
use crate::mesh::{Mesh, Model, Needs};
use crate::params::{self, ImageFile, SettingError, Spec, Table, Value, groups, settings};
use crate::passes::settings::Common;
use crate::passes::settings::light::{DRAWN_ELEVATION, Grounding, Light};
use crate::passes::user_images::ImageSource;
use crate::styles::{Style, StyleSettings};

settings! {
    pub struct Picture: "" {
        /// How the model is drawn.
        style: Style = Style::START_UP;
        /// Anti-aliasing: this many samples along each side of a pixel. 0 takes two, or one for a drawing whose edges
        /// are all smooth without more.
        aa: u32 = 0, range 0..=8;
        /// Write the look into a PNG, so that the picture can be restored from it.
        metadata: bool = true;
    }
}

groups! {
    pub struct Settings {
        picture: Picture,
        common: Common,
        camera: Camera,
        stereo: Stereo,
        subdivide: Subdivision,
        styles: StyleSettings,
        page: PageSettings,
        vector: VectorSettings,
        explanation: Explanation,
    }
}

pub static SPECS: LazyLock<Vec<Spec>> = LazyLock::new(Settings::specs);

fn usual_up(model: &Model) -> Up {
    Up::of(model.usual_top())
}

impl Settings {
    /// Sets one setting from text, as a person typed it.
    pub fn set(&mut self, key: &str, text: &str) -> Result<(), SettingError> {
        let spec = params::find(&SPECS, key)?;
        self.put(spec.key, &spec.parse(text)?);
        Ok(())
    }

    /// The settings that the picture is drawn with. `classic` overrides others only here, so that switching it off
    /// brings the user's own values back.
    pub fn in_effect(&self) -> Self {
        let mut settings = self.clone();
        if self.common.general.classic {
            for (key, value) in SPECS.iter().filter_map(|spec| Some((spec.key, spec.classic.as_ref()?))) {
                settings.put(key, value);
            }
        }
        settings
    }

    /// The model's surface, in the pose that these settings give it.
    pub fn mesh_of(&self, model: &Model) -> Arc<Mesh> {
        let up = self.camera.to_upright(usual_up(model)).inverse() * Vector::y();
        model.posed(self.common.clip.cue(model, up), self.common.general.time)
    }

    pub fn view_of(&self, model: &Model, aspect: f32) -> View {
        let common = &self.common;
        let mesh = self.mesh_of(model);
        let subject = Subject {
            hull: &mesh.hull(),
            reach: common.reach() * mesh.scale(),
            up: usual_up(model),
            deform: &common.deform,
            seconds: common.general.time,
            margins: Margins::new(&self.explanation, model, aspect).in_heights(),
        };
        self.camera.view(&subject, aspect)
    }

    /// Why the scale bar that is asked for would not be true. `None` if it is, or if there is none.
    pub fn obstacle_to_a_scale_bar(&self) -> Option<&'static str> {
        let deform = &self.common.deform;
        if !self.explanation.labels.scale_bar {
            None
        } else if deform.twist != 0.0 || deform.scale.min() != deform.scale.max() {
            Some("a twisted or unevenly stretched model has no one scale, so it cannot have a scale bar")
        } else if self.camera.fly || !self.explanation.vessels.fly.is_empty() {
            Some("a flight is seen in perspective, so it cannot have a scale bar")
        } else {
            None
        }
    }

    pub fn has_scale_bar(&self) -> bool {
        self.explanation.labels.scale_bar && self.obstacle_to_a_scale_bar().is_none()
    }

    pub fn shows_lines(&self) -> bool {
        self.common.lines.show || self.picture.style.has_lines()
    }

    /// As the style has it.
    pub fn light(&self) -> Light {
        let light = &self.common.light;
        Light { elevation: light.elevation.or(self.has_study().then_some(DRAWN_ELEVATION)), ..light.clone() }
    }

    pub fn has_study(&self) -> bool {
        self.picture.style.casts_shadows() && !self.common.general.classic
    }

    pub fn has_ground_shadow(&self) -> bool {
        let Common { general, tone, surface, .. } = &self.common;
        match tone.ground {
            Grounding::Auto => self.has_study() && !general.transparent && surface.show && !self.camera.fly,
            choice => choice == Grounding::On,
        }
    }

    /// Strokes lie round the lines, and must be kept from them.
    pub fn has_crowded_tone(&self) -> bool {
        self.picture.style.is_hatched() && !self.common.general.classic
    }

    /// The style has no colours of its own, and some have been chosen.
    pub fn has_accent(&self, mesh: &Mesh) -> bool {
        let is_wanted =
            !self.common.accent.parts.is_empty() || mesh.materials.iter().any(|material| material.is_marked);
        self.picture.style.reads("accent.parts") && is_wanted && self.common.surface.show
    }

    /// In points. A line that is perfectly steady could not boil.
    pub fn boiling_tremor(&self) -> f32 {
        const TREMOR: f32 = 0.55;
        if self.common.film.boil > 0.0 { TREMOR } else { 0.0 }
    }

    /// For the lines that go over the style, if any do.
    pub fn lines(&self) -> Option<LineSettings> {
        let (style, lines) = (self.picture.style, &self.common.lines);
        /// How much bolder an inner line is, so that it stands out from the hatching.
        const AMONG_STROKES: f32 = 1.35;
        self.shows_lines().then(|| LineSettings {
            suggestive: if style == Style::Lines || lines.always_suggest { lines.suggestive } else { 0.0 },
            inner_width: lines.inner_width * if self.has_crowded_tone() { AMONG_STROKES } else { 1.0 },
            // The other styles show the paint itself.
            painted: lines.painted && style.reads("lines.painted"),
            fills: lines.fills && style.reads("lines.fills"),
            tremor: lines.tremor.max(self.boiling_tremor()),
            ..lines.clone()
        })
    }

    /// For the lines within the outline, if the style inks those of the mesh in its own passes.
    pub fn inner_lines(&self) -> Option<LineSettings> {
        let (style, lines) = (self.picture.style, &self.common.lines);
        let pen = style
            .inner_pen(&self.styles)
            .filter(|pen| !self.common.general.classic && self.common.surface.show && pen.width > 0.0)?;
        // Lines on top take the place of an underdrawing.
        (style != Style::Watercolor || !self.shows_lines()).then(|| LineSettings {
            width: pen.width,
            inner_width: pen.inner_width,
            painted: lines.painted && style.reads("lines.painted"),
            fills: lines.fills && style.reads("lines.fills"),
            tremor: self.boiling_tremor(),
            ..lines.of_the_form_alone()
        })
    }

    /// For the parts that are only pale outlines.
    pub fn ghost_lines(&self) -> LineSettings {
        const WIDTH: f32 = 1.0;
        const INNER_WIDTH: f32 = 0.55;
        let plain = LineSettings { crease_angle: self.common.lines.crease_angle, ..LineSettings::default() }
            .of_the_form_alone();
        LineSettings { width: WIDTH, inner_width: INNER_WIDTH, ridges: false, borders: false, taper: 0.0, ..plain }
    }

    /// Whether the outline is among those. The mesh's would be buried under hair or spikes.
    pub fn inks_the_mesh_s_outline(&self) -> bool {
        let is_overgrown = self.common.hair.show || self.common.spikes.show;
        self.picture.style.inner_pen(&self.styles).is_some_and(|pen| pen.has_outline) && !is_overgrown
    }

    /// What drawing will ask of the model, so that it can be worked out beforehand.
    pub fn needs(&self) -> Needs {
        let settings = self.in_effect();
        let (style, common) = (settings.picture.style, &settings.common);
        let lines = settings.lines().or(settings.inner_lines()).map(|lines| lines.wanted_features());
        let grooves = settings.has_study() && style.reads("tone.relief") && common.tone.relief > 0.0;
        Needs {
            smoothing: (style.simplifies_the_form() && common.form.smooth > 0.0).then_some(common.form.smooth),
            outline: lines.is_some() || grooves || common.overlay.directions,
            grooves,
            bvh: lines.is_some(),
            paint: common.hair.show && common.hair.spare_eyes,
            lines,
            hatching: (settings.styles.follows_the_field(style) || common.overlay.directions)
                .then_some(common.field.smooth),
        }
    }

    /// The images that the settings name, each with its setting's key.
    pub fn images(&self) -> impl Iterator<Item = (&'static str, ImageSource)> {
        SPECS.iter().filter_map(|spec| {
            let Some(Value::Image(ImageFile(Some(path)))) = self.get(spec.key) else { return None };
            let is_cube = self.common.environment.images.0.as_ref() == Some(&path);
            Some((spec.key, if is_cube { ImageSource::Cube(path) } else { ImageSource::File(path) }))
        })
    }

    /// Brings every value into its range.
    pub(super) fn clamp(&mut self) {
        for spec in SPECS.iter() {
            if let Some(value) = self.get(spec.key) {
                self.put(spec.key, &spec.clamp(value));
            }
        }
    }
}
