//! The one light, which moves with the camera.

use nalgebra::Vector3;

use crate::params::settings;

settings! {
    pub struct Light: "light." {
        /// Degrees to the right of the camera.
        azimuth: f32 = -45.0, range -180..=180;
        /// Degrees above the camera.
        elevation: f32 = 45.0, range -90..=90;
    }
}

impl Light {
    /// The unit vector to the light.
    pub fn direction_view(&self) -> Vector3<f32> {
        let (azimuth, elevation) = (self.azimuth.to_radians(), self.elevation.to_radians());
        Vector3::new(azimuth.sin() * elevation.cos(), elevation.sin(), azimuth.cos() * elevation.cos())
    }
}
