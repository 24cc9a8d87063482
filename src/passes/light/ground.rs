//! The shadow where the model stands. It is worked out here for the screen and for vectors alike.

use std::sync::Arc;

use image::RgbaImage;
use nalgebra::{Matrix3, Point3, Vector2};

use crate::camera::View;
use crate::geometry::{Vector, ease};
use crate::gpu::{Blend, Recipe, Sampling, Texture};
use crate::lines::{POINTS_HIGH, Spot};
use crate::mesh::Mesh;
use crate::mesh::analysis::ground::{Ground, REACH};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::media::artwork;
use crate::passes::prepared::GroundMap;

/// How far the shadow reaches away from the light, as a share of the model's height, and the least that this counts as.
const LONGEST_CAST: f32 = 0.3;
const LEAST_HEIGHT: f32 = 0.45;

pub struct GroundShadow {
    ground: Arc<Ground>,
    /// From a spot to a place on the ground, both homogeneous.
    to_ground: Matrix3<f32>,
    /// On the ground, away from the light.
    cast: Vector2<f32>,
    half_size: Spot,
    /// The low and high corners of the part of the picture that it can be in.
    pub corners: [Spot; 2],
}

impl GroundShadow {
    /// `None` unless the eye is above the ground.
    pub fn new(mesh: &Mesh, view: &View, light_view: Vector) -> Option<Self> {
        /// The least sine of the angle at which the ground is seen.
        const LEAST_SLANT: f32 = 0.02;
        let to_upright = view.deform.to_upright;
        let ground = mesh.ground(to_upright);
        // A twist leaves the ground alone.
        let to_view = view.model_to_view.rotation.to_rotation_matrix()
            * to_upright.transpose()
            * Matrix3::from_diagonal(&view.deform.scale);
        let middle = view.centre() + to_view * Vector::y() * ground.level;
        let to_eye = if view.ortho { Vector::z() } else { -middle.coords.normalize() };
        if to_eye.dot(&to_view.column(1).normalize()) < LEAST_SLANT {
            return None;
        }
        let scale = POINTS_HIGH / 2.0 / view.half_size.y;
        let half_size = view.half_size * scale;
        let seen = |step: Vector, is_place: bool| {
            let depth = if view.ortho { f32::from(u8::from(is_place)) } else { -step.z };
            Vector::new(step.x * scale + view.lens_shift * half_size.x * depth, step.y * scale, depth)
        };
        let to_picture = Matrix3::from_columns(&[
            seen(to_view * Vector::x(), false),
            seen(to_view * Vector::z(), false),
            seen(middle.coords, true),
        ]);
        let cast = -(to_view.try_inverse()? * light_view).xz().cap_magnitude(1.0)
            * LONGEST_CAST
            * ground.height.clamp(LEAST_HEIGHT, 1.0);

        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|[x, z]| to_picture * Point3::new(x * REACH, z * REACH, 1.0));
        let [mut low, mut high] = [half_size, -half_size];
        for corner in corners {
            let [least, most] =
                if corner.z > 0.0 { [corner.coords.xy() / corner.z; 2] } else { [-half_size, half_size] };
            [low, high] = [low.inf(&least), high.sup(&most)];
        }
        let corners = [low.sup(&-half_size), high.inf(&half_size)];
        (corners[0] < corners[1]).then_some(Self {
            ground,
            to_ground: to_picture.try_inverse()?,
            cast,
            half_size,
            corners,
        })
    }

    /// From 0 to 1.
    pub fn at(&self, spot: Spot) -> f32 {
        /// Each a share of the cast, and the weight of the overhang there.
        const SMEAR: [[f32; 2]; 3] = [[0.25, 0.42], [0.6, 0.36], [1.0, 0.3]];
        const CONTACT: f32 = 1.3;
        /// A share of the cast. Without it a flat thing would have an even halo.
        const CONTACT_SHIFT: f32 = 0.2;
        /// In points from the picture's edge.
        const FADE: [f32; 2] = [2.0, 66.0];
        let place = self.to_ground * spot.push(1.0);
        if place.z <= 0.0 {
            return 0.0;
        }
        let place = place.xy() / place.z;
        let cast: f32 =
            SMEAR.iter().map(|[share, weight]| weight * self.ground.overhang(place - self.cast * *share)).sum();
        let bare =
            (1.0 - cast).max(0.0) * (1.0 - CONTACT * self.ground.contact(place - self.cast * CONTACT_SHIFT)).max(0.0);
        (1.0 - bare) * ease(FADE[0], FADE[1], (self.half_size - spot.abs()).min())
    }
}

pub fn map(frame: &Frame) -> DrawResult<Option<GroundMap>> {
    /// In points.
    const STEP: f32 = 2.5;
    const LONGEST_SIDE: f32 = 1024.0;
    let Some(shadow) = GroundShadow::new(frame.mesh, frame.view, frame.settings.light.direction_view()) else {
        return Ok(None);
    };
    let [low, high] = shadow.corners;
    let counts = ((high - low) / STEP).map(|count| count.ceil().min(LONGEST_SIDE));
    let image = RgbaImage::from_par_fn(counts.x as u32, counts.y as u32, |x, y| {
        let share = Spot::new(x as f32 + 0.5, y as f32 + 0.5).component_div(&counts);
        [(255.0 * shadow.at(low + (high - low).component_mul(&share))).round() as u8; 4].into()
    });
    Ok(Some(GroundMap {
        texture: Texture::from_image(frame.gpu(), &image, Sampling::CLAMPED)?,
        corners: shadow.corners,
    }))
}

/// `fragment` draws it in the style's own marks.
pub fn draw(frame: &Frame, fragment: &'static str, output: &Texture, blend: Blend) -> DrawResult {
    let Some(GroundMap { texture, corners: [low, high] }) = &frame.prepared.ground else { return Ok(()) };
    let pass = frame.begin_filter(&Recipe::full_screen(fragment), output, blend)?;
    let noise = artwork::noise(frame)?;
    pass.texture("u_ground", texture)
        .texture("u_noise", &noise)
        .set("u_ground_corners", [low.x, low.y, high.x, high.y]);
    pass.fill_within(&Vec::from_iter(frame.rect_round([*low, *high])));
    Ok(())
}
