//! The reference picture says what exact rays would.

use super::*;
use crate::gpu::Size;
use crate::passes::reference::ReferencePicture;
use crate::testing::{Studio, bundled, cube};

/// Of spots at random: how many show a surface, and at how many the two differ on what is nearest or what is hidden.
fn compare_with_rays(studio: &Studio, size: Size) -> [usize; 2] {
    let scene = &studio.scene;
    let rays = scene.settings.common.surface.ray_caster(&scene.model.mesh, scene.view(size.aspect()));
    let mut random = fastrand::Rng::with_seed(1);
    let compare = |reference: &Reference| {
        let ([low, high], mut counts) = (rays.project().covered, [0; 2]);
        for _ in 0..4000 {
            let spot = low + (high - low).map(|side| side * random.f32());
            let (exact, found) = (rays.hit(spot), reference.surface_at(spot, false, None));
            let depth = rays.view.near + random.f32() * (rays.view.far - rays.view.near);
            let agrees = match (exact, found) {
                (Some(exact), Some(found)) => (exact.depth - found.depth).abs() < 0.1 * rays.point_size(exact.depth),
                (exact, found) => exact.is_none() && found.is_none(),
            } && rays.clearness(spot, depth, &mut None) == reference.clearness(spot, depth, [u32::MAX; 2]);
            counts = [counts[0] + usize::from(exact.is_some()), counts[1] + usize::from(!agrees)];
        }
        counts
    };
    let counts = studio.renderer.with_frame(scene, size, |frame| {
        let picture = ReferencePicture::draw(frame)?;
        picture.begin_reading(frame, &[])?.with_reference(frame, compare)
    });
    counts.unwrap()
}

#[test]
fn from_afar_from_close_by_twisted_and_in_a_very_wide_picture() {
    let mut studio = Studio::new(bundled("rabbit"), 64);
    let views = ["", "camera.ortho=true", "camera.zoom=6", "camera.fov=120 camera.zoom=8", "deform.twist=60"];
    for (view, width) in views.map(|view| (view, 64)).into_iter().chain([("camera.pan=9,0,0 camera.ortho=true", 2000)])
    {
        studio.scene.settings = crate::testing::settings(view);
        let [seen, differing] = compare_with_rays(&studio, Size::new(width, 64));
        assert!(seen > 1000 && differing <= 8, "{view}: {differing} of {seen}");
    }
}

#[test]
fn among_triangles_that_reach_behind_the_eye() {
    let mut studio = Studio::new(cube(), 64);
    let room = boxes(&[[[-9.0, -1.1, -9.0], [9.0, -1.0, 9.0]], [[-0.5; 3], [0.5; 3]]]);
    studio.scene = scene(room, "camera.fov=100 camera.pan=0,0,0.7 camera.elevation=10");
    let view = studio.scene.view(1.0);
    assert!(studio.scene.model.mesh.positions.iter().any(|&position| view.place(position).z > 0.0));
    let [seen, differing] = compare_with_rays(&studio, studio.size);
    assert!(seen > 400 && differing <= 8, "{differing} of {seen}");
}
