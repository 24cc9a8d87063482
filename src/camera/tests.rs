use nalgebra::{Point3, Vector2};

use super::orbit::on_trackball;
use super::*;
use crate::mesh::Model;
use crate::testing::{bundled, cube, settings};

fn view_of(camera: &Camera, model: &Model, aspect: f32) -> View {
    camera.view(
        &Subject {
            hull: &model.mesh.hull(),
            reach: 0.0,
            up: Up::PlusY,
            deform: &DeformSettings::default(),
            seconds: 0.0,
            margins: Default::default(),
        },
        aspect,
    )
}

#[test]
fn the_model_is_centred_and_fills_the_picture() {
    let model = bundled("teapot");
    for (assignments, aspect) in
        [("", 1.8), ("camera.azimuth=200 camera.elevation=70", 0.4), ("camera.ortho=true", 1.0)]
    {
        let view = view_of(&settings(assignments).camera, &model, aspect);
        let seen: Vec<_> =
            model.mesh.positions.iter().map(|point| view.project(view.model_to_view * point).unwrap().coords).collect();
        let low = seen.iter().fold(Vector2::zeros(), |low, point| point.inf(&low));
        let high = seen.iter().fold(Vector2::zeros(), |high, point| point.sup(&high));
        assert!((0.84..0.88).contains(&high.max()) && (low + high).amax() < 0.02, "{assignments}: {low} {high}");
    }
}

#[test]
fn classic_framing_stands_at_the_radius_over_the_sine() {
    let view = view_of(&settings("camera.tight=false camera.fov=60").camera, &cube(), 2.0);
    assert!((view.centre() - Point3::new(0.0, 0.0, -2.0)).norm() < 1e-5);
}

#[test]
fn azimuth_and_up_mean_what_the_manual_says() {
    let to_eye = |assignments| {
        view_of(&settings(assignments).camera, &cube(), 1.0).model_to_view.rotation.inverse() * Vector3::z()
    };
    assert!((to_eye("camera.azimuth=0 camera.elevation=0") - Vector3::z()).norm() < 1e-5);
    assert!((to_eye("camera.azimuth=90 camera.elevation=0") - Vector3::x()).norm() < 1e-5);
    assert!((to_eye("camera.elevation=90 camera.up=-x") + Vector3::x()).norm() < 1e-5);
    assert!((to_eye("camera.elevation=90 camera.up=+z") - Vector3::z()).norm() < 1e-5);
}

#[test]
fn the_grabbed_point_stays_under_the_cursor() {
    for assignments in ["", "camera.ortho=true", "camera.pan=0.3,-0.2,0.5 camera.zoom=1.4"] {
        let (model, mut camera) = (cube(), settings(assignments).camera);
        let mut cursor = PicturePoint::new(-0.1, 0.1);
        let view = view_of(&camera, &model, 1.5);
        let grabbed = view.model_to_view.inverse() * (view.centre() + on_trackball(&view, cursor));
        for step in [[0.2, 0.0], [0.15, -0.3], [-0.05, -0.2]].map(Vector2::from) {
            camera.drag_trackball(&view_of(&camera, &model, 1.5), cursor, cursor + step);
            cursor += step;
            let view = view_of(&camera, &model, 1.5);
            assert!((view.project(view.model_to_view * grabbed).unwrap() - cursor).norm() < 1e-3, "{assignments}");
        }
    }
}

#[test]
fn reframing_keeps_the_orientation() {
    for turn in ["20,-130,75", "75,0,0", "0,0,0"] {
        let mut camera = settings(&format!("camera.turn={turn} camera.zoom=3")).camera;
        let before = camera.orientation();
        camera.reframe();
        assert!(camera.orientation().angle_to(&before) < 2e-3 && camera.zoom == 1.0 && camera.turn == Vector3::zeros());
    }
}
