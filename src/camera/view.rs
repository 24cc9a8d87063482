//! The camera as matrices.

use nalgebra::{
    Isometry3, Matrix4, Orthographic3, Perspective3, Point3, Translation3, UnitQuaternion, Vector2, Vector3,
};

use super::{Camera, Deform, Focus, PicturePoint, Subject};

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub model_to_view: Isometry3<f32>,
    /// Its inverse, which line drawing asks for at every vertex.
    pub view_to_model: Matrix4<f32>,
    pub model_to_upright: UnitQuaternion<f32>,
    /// To the space that the environment is fixed in.
    pub view_to_world: UnitQuaternion<f32>,
    /// Applied before `model_to_view`.
    pub deform: Deform,
    /// Half the picture's width and height: at a depth of 1 in perspective, at any depth without.
    pub half_size: Vector2<f32>,
    /// Moves the picture sideways, in the units of [`PicturePoint`].
    pub lens_shift: f32,
    pub ortho: bool,
    pub near: f32,
    pub far: f32,
    /// `None` if two eyes converge at the model's centre, at their full distance apart.
    pub focus: Option<Focus>,
}

impl Camera {
    pub fn view(&self, subject: &Subject, aspect: f32) -> View {
        let framing = self.framing(subject, aspect);
        let centre_view = self.pan - framing.eye.coords;
        let model_to_upright = self.to_upright(subject.up);
        let half_height = framing.half_height / self.zoom / if self.ortho { 1.0 } else { framing.eye.z };
        // Hair may reach further than framing allows for.
        let radius = subject.deform.scale.max() * (1.1 + 2.5 * subject.reach);
        let near = if self.ortho { -centre_view.z - radius } else { (-centre_view.z - radius).max(6e-4) };
        let model_to_view =
            Isometry3::from_parts(Translation3::from(centre_view), self.orientation() * model_to_upright);
        View {
            model_to_view,
            view_to_model: model_to_view.inverse().to_homogeneous(),
            model_to_upright,
            view_to_world: if self.fly { self.orientation() } else { self.framed_orientation() }.inverse(),
            deform: subject.deform.at(model_to_upright, subject.seconds),
            half_size: Vector2::new(half_height * aspect, half_height),
            lens_shift: 0.0,
            ortho: self.ortho,
            near,
            far: (-centre_view.z + radius).max(near + 1.0),
            focus: None,
        }
    }
}

impl View {
    pub fn projection(&self) -> Matrix4<f32> {
        let mut matrix = if self.ortho {
            Orthographic3::new(-1.0, 1.0, -1.0, 1.0, self.near, self.far).into_inner()
        } else {
            Perspective3::new(1.0, std::f32::consts::FRAC_PI_2, self.near, self.far).into_inner()
        };
        (matrix.m11, matrix.m22) = (1.0 / self.half_size.x, 1.0 / self.half_size.y);
        matrix.append_translation(&Vector3::new(self.lens_shift, 0.0, 0.0))
    }

    /// The whole model, and `reach` beyond it, without perspective from a direction of this view. It fits a sphere
    /// and not the outline, so that its scale stays the same as the model turns.
    pub fn seen_from(&self, direction_view: Vector3<f32>, reach: f32) -> Self {
        let up = if direction_view.y.abs() < 0.99 { Vector3::y() } else { Vector3::z() };
        let model_to_view =
            Isometry3::look_at_rh(&self.centre(), &(self.centre() - direction_view), &up) * self.model_to_view;
        let (radius, view_to_model) =
            (self.deform.scale.max() * (1.05 + reach), model_to_view.inverse().to_homogeneous());
        Self {
            model_to_view,
            view_to_model,
            half_size: Vector2::repeat(radius),
            lens_shift: 0.0,
            ortho: true,
            near: -radius,
            far: radius,
            ..self.clone()
        }
    }

    /// From within a space of that radius, with a wide lens.
    pub fn inside(&self, eye: Point3<f32>, ahead: Vector3<f32>, up: Vector3<f32>, radius: f32) -> Self {
        const HALF_ANGLE_DEGREES: f32 = 42.0;
        /// In those radii.
        const FOCUS: f32 = 4.0;
        const NEAR: f32 = 0.05;
        let model_to_view = Isometry3::look_at_rh(&eye, &(eye + ahead), &up);
        Self {
            model_to_view,
            view_to_model: model_to_view.inverse().to_homogeneous(),
            half_size: self.half_size * (HALF_ANGLE_DEGREES.to_radians().tan() / self.half_size.y),
            ortho: false,
            near: (NEAR * radius).min(0.005),
            far: 2.5 * self.deform.scale.max(),
            focus: Some(Focus::nearer(FOCUS * radius)),
            ..self.clone()
        }
    }

    /// A point of the model, deformed and in view space.
    pub fn place(&self, point: Point3<f32>) -> Point3<f32> {
        self.model_to_view * self.deform.apply(point)
    }

    /// The unit step from a point of the undeformed model that leads towards the eye. Its dot product with the
    /// undeformed normal has the sign that it has in the picture.
    pub fn to_eye(&self, point: Point3<f32>) -> Vector3<f32> {
        let from = |point: Point3<f32>| {
            if self.ortho {
                self.view_to_model.column(2).xyz()
            } else {
                self.view_to_model.column(3).xyz() - point.coords
            }
        };
        if self.deform.is_none() {
            return from(point).normalize();
        }
        (self.deform.jacobian(point).try_inverse().unwrap_or_default() * from(self.deform.apply(point))).normalize()
    }

    /// The eye is within the model's bounding sphere.
    pub fn may_be_within_the_model(&self) -> bool {
        !self.ortho && self.near < 0.01
    }

    /// The model's centre in view space.
    pub fn centre(&self) -> Point3<f32> {
        self.model_to_view.translation.vector.into()
    }

    /// Half the picture's size, in model units, at this distance in front of the eye.
    pub fn half_size_at(&self, depth: f32) -> Vector2<f32> {
        self.half_size * if self.ortho { 1.0 } else { depth }
    }

    /// `None` for a point that is not in front of the eye.
    pub fn project(&self, point_view: Point3<f32>) -> Option<PicturePoint> {
        let seen = point_view.coords.xy().component_div(&self.half_size_at(-point_view.z));
        (-point_view.z >= self.near).then(|| PicturePoint::new(seen.x + self.lens_shift, seen.y))
    }
}
