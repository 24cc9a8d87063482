//! The actions that move the camera, or the model in front of it.

use nalgebra::{Point3, UnitQuaternion, Vector2, Vector3};

use super::{Axis, Crop, Scene};
use crate::camera::{Dragging, NamedView, PicturePoint, View};

/// Enough of a model's points to tell how near its surface is.
const CLEARANCE_SAMPLES: usize = 30_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Navigation {
    /// The model, in radii along an axis of the view.
    Move(Axis, f32),
    /// The model, in degrees about an axis of the view.
    Turn(Axis, f32),
    /// Turns the model as `camera.drag` says.
    Drag {
        from: PicturePoint,
        to: PicturePoint,
    },
    /// Turns it from now on about what is there, or about its centre if nothing is.
    Pivot(PicturePoint),
    /// Fills a picture of that aspect with this part of the present one.
    Crop(Crop, f32),
    Pan(Vector2<f32>),
    Zoom {
        factor: f32,
        anchor: PicturePoint,
    },
    /// The camera, for so many seconds along its own axis. It is slower near a surface.
    Fly(Axis, f32),
    /// The camera, in degrees about its own axis.
    Steer(Axis, f32),
    /// The camera, towards a step across the picture.
    Look(Vector2<f32>),
    /// Multiplies the field of view.
    Widen(f32),
    ToggleFly,
    ToggleSpin,
    ResetRotation,
    /// Frames the model. If it has a backdrop, that is by turns its subject and the whole.
    Reframe,
    /// For a model that lies on its side.
    NextTop,
    NextFront,
    /// Frames the model from this direction, in degrees.
    Face {
        azimuth: f32,
        elevation: f32,
    },
}

fn about(axis: Axis, degrees: f32) -> UnitQuaternion<f32> {
    UnitQuaternion::from_scaled_axis(Vector3::ith(axis as usize, degrees.to_radians()))
}

impl Scene {
    pub(super) fn navigate(&mut self, navigation: &Navigation, aspect: f32) -> Option<String> {
        if self.is_in_flight() {
            return self.steer_the_flight(navigation);
        }
        let pivot_view = |scene: &Self| scene.pivot().map(|pivot| scene.view(aspect).place(pivot));
        let before = pivot_view(self).filter(|_| matches!(navigation, Navigation::Drag { .. } | Navigation::Turn(..)));
        let note = self.move_the_camera(navigation, aspect);
        if let Some((before, now)) = before.zip(pivot_view(self)) {
            self.settings.camera.pan += before - now;
        }
        note
    }

    /// In the space of what is drawn.
    pub fn pivot(&self) -> Option<Point3<f32>> {
        self.pivot.map(|pivot| self.normalising().to_model(pivot))
    }

    fn move_the_camera(&mut self, navigation: &Navigation, aspect: f32) -> Option<String> {
        /// For a drag of half the picture's height.
        const DRAG_DEGREES: f32 = 100.0;
        let (view, dragging) = (self.view(aspect), self.settings.in_effect().camera.drag);
        let camera = &mut self.settings.camera;
        // Moving the camera leaves a sheet of views.
        if !matches!(navigation, Navigation::NextTop | Navigation::NextFront) {
            camera.view = NamedView::Free;
        }
        let way = |words: [[&str; 2]; 3], axis: Axis, amount: f32| {
            Some(words[axis as usize][usize::from(amount > 0.0)].to_string())
        };
        match *navigation {
            Navigation::Move(axis, distance) => {
                // Slower when magnified, so that the model crosses the picture at one speed.
                camera.pan[axis as usize] += distance / if axis == Axis::Z { 1.0 } else { camera.zoom };
                return way(
                    [["Model left", "Model right"], ["Model down", "Model up"], ["Model away", "Model closer"]],
                    axis,
                    distance,
                );
            }
            Navigation::Turn(axis, degrees) => {
                camera.rotate(about(axis, degrees));
                return Some(format!("Turn about {axis:?}"));
            }
            Navigation::Drag { from, to } => match dragging {
                Dragging::Upright => {
                    camera.drag_upright((to - from).component_mul(&Vector2::new(aspect, 1.0)) * DRAG_DEGREES)
                }
                Dragging::Trackball => camera.drag_trackball(&view, from, to),
            },
            Navigation::Pivot(at) => {
                let mesh = self.mesh();
                let rays = self.settings.common.surface.ray_caster(&mesh, view);
                let hit = rays.hit(at.coords.component_mul(&rays.half_size));
                self.pivot = hit.map(|hit| self.normalising().to_file(hit.point.vertex(&mesh).position));
                return Some(
                    if hit.is_some() { "Turning about this point" } else { "Turning about the centre" }.into(),
                );
            }
            Navigation::Crop(crop, new_aspect) => {
                camera.slide(&view, -(crop.low.coords + crop.high.coords) / 2.0);
                let mut cropped = self.view(aspect);
                cropped.half_size *= crop.size().y.max(crop.size().x * aspect / new_aspect);
                self.keep_view(&cropped, new_aspect);
            }
            Navigation::Pan(step) => camera.slide(&view, step),
            Navigation::Zoom { factor, anchor } => {
                let before = camera.zoom;
                camera.zoom *= factor;
                self.settings.clamp();
                // What is under the pointer stays there.
                let camera = &mut self.settings.camera;
                camera.slide(&view, anchor.coords * (before / camera.zoom - 1.0));
            }
            Navigation::Fly(axis, seconds) => {
                let speed = camera.speed * (0.06 + 1.5 * self.clearance(&view)).min(3.0);
                self.settings.camera.fly_by(Vector3::ith(axis as usize, seconds * speed));
                return way(
                    [["Fly left", "Fly right"], ["Fly down", "Fly up"], ["Fly forward", "Fly back"]],
                    axis,
                    seconds,
                );
            }
            Navigation::Steer(axis, degrees) => {
                camera.look(&view, about(axis, degrees));
                return way(
                    [["Pitch down", "Pitch up"], ["Yaw right", "Yaw left"], ["Roll right", "Roll left"]],
                    axis,
                    degrees,
                );
            }
            Navigation::Look(step) => {
                let angles = step.component_mul(&view.half_size.map(f32::atan));
                camera.look(&view, UnitQuaternion::from_scaled_axis(Vector3::new(angles.y, -angles.x, 0.0)));
            }
            Navigation::Widen(factor) => {
                camera.fov *= factor;
                self.settings.clamp();
                return Some(format!("Field of view {:.0}°", self.settings.camera.fov));
            }
            Navigation::ToggleFly => {
                camera.fly ^= true;
                camera.ortho = false;
                let view = self.view_as(!self.settings.camera.fly, aspect);
                self.keep_view(&view, aspect);
                return Some(
                    if self.settings.camera.fly { "Fly camera: W A S D to move, drag to look" } else { "Orbit camera" }
                        .into(),
                );
            }
            Navigation::ToggleSpin => {
                self.spinning ^= true;
                return Some(super::action::on_or_off("Spin", self.spinning));
            }
            Navigation::ResetRotation => {
                (self.spinning, camera.turn) = (false, Vector3::zeros());
                return Some("Rotation reset".into());
            }
            Navigation::Face { azimuth, elevation } => {
                (camera.azimuth, camera.elevation, camera.roll, camera.turn) =
                    (azimuth, elevation, 0.0, Vector3::zeros());
                (self.spinning, camera.pan, camera.zoom) = (false, Vector3::zeros(), 1.0);
                self.keep_view(&self.view_as(false, aspect), aspect);
            }
            Navigation::Reframe => {
                let was_framed = (camera.turn, camera.pan, camera.zoom) == (Vector3::zeros(), Vector3::zeros(), 1.0);
                camera.reframe();
                self.pivot = None;
                self.keep_view(&self.view_as(false, aspect), aspect);
                return Some(self.frame_subject_or_whole(was_framed));
            }
            Navigation::NextTop => return Some(self.turn_the_next_side_up()),
            Navigation::NextFront => return Some(self.turn_to_the_next_front()),
        }
        None
    }

    fn view_as(&self, fly: bool, aspect: f32) -> View {
        let mut scene = self.clone();
        scene.settings.camera.fly = fly;
        scene.view(aspect)
    }

    /// Makes up for a change in the framing, so that the picture stays as `view` had it.
    pub(super) fn keep_view(&mut self, view: &View, aspect: f32) {
        let (now, camera) = (self.view(aspect), &mut self.settings.camera);
        camera.pan += view.centre() - now.centre();
        camera.zoom *= now.half_size.y / view.half_size.y;
    }

    /// About how far the eye is from the surface.
    fn clearance(&self, view: &View) -> f32 {
        let mesh = self.mesh();
        let (positions, eye) = (&mesh.positions, Point3::from(view.view_to_model.column(3).xyz()));
        let samples = positions.iter().step_by(positions.len().div_ceil(CLEARANCE_SAMPLES));
        samples.map(|&point| (view.deform.apply(point) - eye).norm_squared()).fold(f32::MAX, f32::min).sqrt()
    }
}
