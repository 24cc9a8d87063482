//! The table of all settings.

use std::sync::LazyLock;

use crate::camera::{Camera, Stereo};
use crate::mesh::Needs;
use crate::mesh::subdivide::Subdivision;
use crate::params::{self, ImageFile, SettingError, Spec, Table, Value, groups, settings};
use crate::passes::settings::Common;
use crate::passes::user_images::ImageSource;
use crate::styles::{Style, StyleSettings};

settings! {
    pub struct Picture: "" {
        /// How the model is drawn.
        style: Style = Style::START_UP;
        /// Anti-aliasing: this many samples along each side of a pixel.
        aa: u32 = 2, range 1..=8;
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
    }
}

pub static SPECS: LazyLock<Vec<Spec>> = LazyLock::new(Settings::specs);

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

    pub fn shows_lines(&self) -> bool {
        self.common.lines.show || self.picture.style.has_lines()
    }

    /// What drawing will ask of the model, so that it can be worked out beforehand.
    pub fn needs(&self) -> Needs {
        let (style, common) = (self.picture.style, self.in_effect().common);
        Needs {
            smoothing: (style.simplifies_the_form() && common.form.smooth > 0.0).then_some(common.form.smooth),
            outline: self.shows_lines() || common.overlay.directions,
            hatching: (style.is_hatched() || common.overlay.directions).then_some(common.field.smooth),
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
