//! The planes of a section.

use crate::geometry::Point;
use crate::markup::{Plane, Planes};
use crate::params::{Typed, Value, ValueKind};
use crate::scene::{Action, Scene};
use crate::viewer::overlay::form::{Field, Form};

/// In place of the one at that index, or after the last. `None` removes it.
pub fn with_plane(scene: &Scene, index: usize, plane: Option<Plane>) -> Action {
    /// Some of the model always stays, and a look gets a short number.
    const STEPS: f32 = 500.0;
    let mut planes = scene.settings.explanation.section.planes.0.clone();
    let plane =
        plane.map(|plane| Plane { share: (plane.share * STEPS).round().clamp(1.0, STEPS - 1.0) / STEPS, ..plane });
    planes.splice(index..(index + 1).min(planes.len()), plane);
    Action::Set { key: "section.planes", value: Planes(planes).to_value() }
}

/// Through the middle, removing the side that is towards the eye.
fn facing(scene: &Scene, axis: usize) -> Plane {
    Plane { axis, share: 0.5, is_flipped: scene.view(1.0).to_eye(Point::origin())[axis] < -1e-3 }
}

pub fn show(form: &mut Form) {
    let scene = form.scene;
    let planes = &scene.settings.explanation.section.planes.0;
    for (index, &plane) in planes.iter().enumerate() {
        let _id = form.ui.push_id_usize(index);
        let turned = |axis: usize| (["X", "Y", "Z"][axis], axis == plane.axis, Some(facing(scene, axis)));
        let flipped = Plane { is_flipped: !plane.is_flipped, ..plane };
        let buttons = [turned(0), turned(1), turned(2), ("Flip", plane.is_flipped, Some(flipped)), ("×", false, None)];
        form.grid(5, buttons, |form, (label, is_lit, plane), width| {
            form.command_chip(label, is_lit, width, with_plane(scene, index, plane))
        });
        let (kind, default) = (&ValueKind::Number(0.0..=1.0), &Value::Number(0.5));
        let field = Field {
            label: "Place",
            help: "As a share of the model's extent.",
            small_print: "section.planes",
            kind,
            default,
        };
        if let Some(Value::Number(share)) = form.field(&field, &Value::Number(plane.share)) {
            form.send(with_plane(scene, index, Some(Plane { share, ..plane })));
        }
    }
    let to_eye = scene.view(1.0).to_eye(Point::origin()).abs();
    let unused = (0..3).filter(|&axis| planes.iter().all(|plane| plane.axis != axis));
    if let Some(axis) = unused.max_by(|&a, &b| to_eye[a].total_cmp(&to_eye[b])).filter(|_| planes.len() < Planes::MOST)
    {
        form.command_chip("Add a plane", false, -1.0, with_plane(scene, planes.len(), Some(facing(scene, axis))));
    }
    form.remark("Drag a plane by its knob in the picture. Two or three remove only the corner that they share.");
    form.keys("Caps", &["section.fill", "section.fill_open"]);
}
