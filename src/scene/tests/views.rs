//! Named views, `auto` and sheets.

use serde_json::json;

use crate::camera::NamedView;
use crate::gpu::Size;
use crate::mesh::Model;
use crate::scene::Scene;
use crate::scene::built_in_looks::MEDIA;
use crate::testing::gltf::{Facing, Gltf, paint};
use crate::testing::{Studio, bundled, circle, grid, scene, settings, share_differing};

pub fn settled(model: Model, assignments: &str) -> Scene {
    let mut scene = scene(model, assignments);
    scene.prepare(&Default::default()).unwrap();
    scene
}

fn angles(model: Model, view: &str) -> [f32; 2] {
    let camera = settled(model, &format!("camera.view={view}")).settings.camera;
    assert_eq!((camera.view, camera.ortho), (NamedView::Free, view != "auto"));
    [camera.azimuth, camera.elevation]
}

/// A plain block with studs on its back.
fn studded() -> Gltf {
    let mut gltf = Gltf::new().with_cube(1.0, Facing::Out, paint([1.0; 4]));
    for n in 0..16 {
        let stud = gltf.cube(0.1, Facing::Out, paint([0.1, 0.1, 0.1, 1.0]));
        gltf.show(stud, json!({ "translation": [(n % 4) as f32 * 0.5 - 0.75, (n / 4) as f32 * 0.5 - 0.75, -1.0] }));
    }
    gltf
}

#[test]
fn auto_shows_the_busy_side_looks_down_on_what_is_flat_and_lays_a_tube_across() {
    assert_eq!(angles(studded().model(), "auto").map(f32::abs), [150.0, 15.0]);
    let plate = grid(20, 20, |u, v| [u, 0.02 * circle(3.0 * u)[0], v]);
    assert!((35.0..=50.0).contains(&angles(plate, "auto")[1]));
    let tube = grid(24, 8, |u, v| [0.1 * circle(u)[0], 0.1 * circle(u)[1], v - 0.5]);
    assert!([60.0, 120.0].contains(&angles(tube, "auto")[0].abs()));
    for name in ["rabbit", "teapot", "sphere"] {
        assert_eq!(angles(bundled(name), "auto"), [30.0, 15.0], "{name}");
    }
}

#[test]
fn a_vrm_of_version_0_faces_the_other_way() {
    let mut gltf = Gltf::new().with_cube(1.0, Facing::Out, paint([1.0; 4]));
    assert_eq!([angles(gltf.model(), "front"), angles(gltf.model(), "left")], [[0.0, 0.0], [-90.0, 0.0]]);
    gltf.document["extensions"] = json!({ "VRM": {} });
    assert_eq!([angles(gltf.model(), "front"), angles(gltf.model(), "auto")], [[180.0, 0.0], [210.0, 15.0]]);
}

#[test]
fn the_views_of_a_sheet_are_aligned_at_one_scale_and_each_within_its_cell() {
    for (view, aspect) in [("sheet", 1.6), ("sheet", 0.5), ("turnaround", 1.6)] {
        let sheet = settled(bundled("rabbit"), &format!("camera.view={view}"));
        let panels = sheet.panels(aspect);
        let seen = |panel: usize, point| {
            let view = panels[panel].scene.view(aspect);
            view.project(view.place(point)).unwrap().coords.add_scalar(1.0) / 2.0
        };
        for &point in sheet.model.mesh.hull().iter() {
            assert!(
                panels
                    .iter()
                    .enumerate()
                    .all(|(n, panel)| panel.cell[0] < seen(n, point) && seen(n, point) < panel.cell[1])
            );
            // The second is beside the front view, and a sheet's third is above it.
            let shared = if view == "sheet" { 0 } else { 1 };
            assert!(
                (seen(0, point).y - seen(1, point).y).abs() < 1e-4
                    && (seen(0, point) - seen(2, point))[shared].abs() < 1e-4
            );
        }
        assert!(
            panels.iter().all(|panel| (panel.scene.view(aspect).half_size - panels[0].scene.view(aspect).half_size)
                .norm()
                < 1e-4)
        );
    }
}

#[test]
fn a_medium_keeps_the_view_and_has_no_seam_between_tiles() {
    let mut studio = Studio::new(bundled("teapot"), 1);
    studio.size = Size::new(301, 203);
    for (look, view) in MEDIA.into_iter().map(|look| (look, "free")).chain([(MEDIA[0], "sheet")]) {
        studio.scene.settings = settings(&format!("camera.view={view} camera.zoom=1.5 hair.show=true"));
        look.read().apply(&mut studio.scene.settings);
        assert!(
            look.read().warnings().is_empty()
                && studio.scene.settings.camera.zoom == 1.5
                && !studio.scene.settings.common.hair.show
        );
        let [whole, tiled] = [4096, 190].map(|side| {
            studio.renderer.tile_side = side;
            studio.image()
        });
        let share = share_differing(&whole, &tiled, 6);
        assert!(share < 0.002, "{}: {share}", look.name);
    }
}
