//! The shadow where the model stands.

use std::sync::Arc;

use image::RgbaImage;
use nalgebra::{Matrix3, Point3, Vector2};

use crate::camera::View;
use crate::geometry::{Vector, ease};
use crate::gpu::{Blend, Recipe, Sampling, Texture};
use crate::lines::{POINTS_HIGH, Vec2};
use crate::mesh::Mesh;
use crate::mesh::analysis::ground::Ground;
use crate::passes::blocks::Blocks;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::media::artwork;
use crate::passes::prepared::GroundMap;

/// How far the shadow reaches away from the light, as a share of the model's height, and the least that this counts as.
const LONGEST_CAST: f32 = 0.3;
const LEAST_HEIGHT: f32 = 0.45;

struct GroundShadow {
    ground: Arc<Ground>,
    /// From a spot to a place on the ground, both homogeneous.
    to_ground: Matrix3<f32>,
    /// On the ground, away from the light.
    cast: Vector2<f32>,
    /// On the ground: the low and high corners of where it can be.
    extent: [Vector2<f32>; 2],
    half_size: Vec2,
    /// The low and high corners of the part of the picture that it can be in.
    pub corners: [Vec2; 2],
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

        let [least, most] = ground.extent;
        let extent = [least.inf(&(least + cast)), most.sup(&(most + cast))];
        let corners =
            [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[x, z]| to_picture * Point3::new(extent[x].x, extent[z].y, 1.0));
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
            extent,
            half_size,
            corners,
        })
    }

    /// From 0 to 1.
    pub fn at(&self, spot: Vec2) -> f32 {
        /// Each a share of the cast, and the weight of the overhang there.
        const SMEAR: [[f32; 2]; 3] = [[0.25, 0.42], [0.6, 0.36], [1.0, 0.3]];
        const CONTACT: f32 = 1.3;
        /// A share of the cast. Without it a flat thing would have an even halo.
        const CONTACT_SHIFT: f32 = 0.2;
        /// In points from the picture's edge.
        const FADE: [f32; 2] = [2.0, 66.0];
        let place = self.to_ground * spot.push(1.0);
        let on_the_ground = (place.z > 0.0).then(|| place.xy() / place.z);
        let Some(place) = on_the_ground.filter(|place| self.extent[0] <= *place && *place <= self.extent[1]) else {
            return 0.0;
        };
        let cast: f32 =
            SMEAR.iter().map(|[share, weight]| weight * self.ground.overhang(place - self.cast * *share)).sum();
        let bare =
            (1.0 - cast).max(0.0) * (1.0 - CONTACT * self.ground.contact(place - self.cast * CONTACT_SHIFT)).max(0.0);
        (1.0 - bare) * ease(FADE[0], FADE[1], (self.half_size - spot.abs()).min())
    }
}

pub fn map(frame: &Frame) -> DrawResult<Option<GroundMap>> {
    /// In points.
    const STEP: f32 = 4.0;
    const LONGEST_SIDE: f32 = 1024.0;
    let Some(shadow) = GroundShadow::new(frame.mesh, frame.view, frame.settings.light.direction_view()) else {
        return Ok(None);
    };
    let [low, high] = shadow.corners;
    let counts = ((high - low) / STEP).map(|count| count.ceil().min(LONGEST_SIDE));
    let step = (high - low).component_div(&counts);
    let spot_at = |x: f32, y: f32| low + Vec2::new(x, y).component_mul(&step);
    let image = RgbaImage::from_par_fn(counts.x as u32, counts.y as u32, |x, y| {
        [(255.0 * shadow.at(spot_at(x as f32 + 0.5, y as f32 + 0.5)) + 0.5) as u8; 4].into()
    });
    let span_of = |(y, row): (usize, &[[u8; 4]])| {
        let is_shaded = |texel: &[u8; 4]| texel[0] > 0;
        let (first, last) = (row.iter().position(is_shaded)?, row.iter().rposition(is_shaded)?);
        Some([spot_at(first as f32, y as f32), spot_at(last as f32 + 1.0, y as f32 + 1.0)])
    };
    Ok(Some(GroundMap {
        texture: Texture::from_image(frame.gpu(), &image, Sampling::CLAMPED)?,
        corners: shadow.corners,
        spans: image.as_chunks().0.chunks(image.width() as usize).enumerate().filter_map(span_of).collect(),
    }))
}

/// `fragment` draws it in the style's own marks.
pub fn draw(frame: &Frame, fragment: &'static str, output: &Texture, blend: Blend) -> DrawResult {
    let Some(map @ GroundMap { texture, corners: [low, high], .. }) = &frame.prepared.ground else { return Ok(()) };
    let pass = frame.begin_filter(&Recipe::full_screen(fragment), output, blend)?;
    if pass.samples("u_noise") {
        pass.texture("u_noise", &*artwork::noise(frame)?);
    }
    pass.texture("u_ground", texture).set("u_ground_corners", [low.x, low.y, high.x, high.y]);
    let mut blocks = Blocks::none(frame);
    map.add_to(&mut blocks, 0.0);
    pass.fill_within(&blocks.rects());
    Ok(())
}
