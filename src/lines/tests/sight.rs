//! Rays find the same with the triangles sorted into cells as without.

use proptest::prelude::*;

use super::*;
use crate::mesh::tests::build::any_soup;
use crate::testing::{self, any_faceted_solid, any_view, bundled};

/// Returns how many of the rays met something.
fn compare_rays(scene: &Scene) -> usize {
    /// Some are beyond the picture.
    const REACH: f32 = 380.0;
    let (plain, sorted) = (sight_of(scene), sight_of(scene));
    sorted.expect_many_rays();
    let mut random = fastrand::Rng::with_seed(1);
    let mut meets = || {
        let spot = Spot::from_fn(|_, _| REACH * (2.0 * random.f32() - 1.0));
        let depth = plain.view.near + random.f32() * (plain.view.far - plain.view.near);
        let found = |sight: &Sight| (sight.hit(spot).map(|hit| hit.depth), sight.clearness(spot, depth, &mut None));
        assert_eq!(found(&sorted), found(&plain), "{spot:?}");
        plain.hit(spot).is_some()
    };
    (0..2000).filter(|_| meets()).count()
}

#[test]
fn from_afar_from_close_by_and_twisted() {
    for view in ["", "camera.ortho=true", "camera.zoom=6", "camera.fov=120 camera.zoom=8", "deform.twist=60"] {
        assert!(compare_rays(&scene(bundled("rabbit"), view)) > 200, "{view}");
    }
}

#[test]
fn among_triangles_that_reach_behind_the_eye() {
    let room = boxes(&[[[-9.0, -1.1, -9.0], [9.0, -1.0, 9.0]], [[-0.5; 3], [0.5; 3]]]);
    let scene = scene(room, "camera.fov=100 camera.pan=0,0,0.7 camera.elevation=10");
    let sight = sight_of(&scene);
    assert!(scene.model.mesh.positions.iter().any(|&position| sight.view.place(position).z > 0.0));
    assert!(compare_rays(&scene) > 200);
}

proptest! {
    #![proptest_config(testing::seeded(40))]

    #[test]
    fn on_any_solid(solid in any_faceted_solid(), view in any_view()) {
        compare_rays(&scene(solid.model(), &view));
    }

    #[test]
    fn on_any_soup(soup in any_soup(), view in any_view()) {
        if let Ok(model) = testing::build(soup) {
            compare_rays(&scene(model, &view));
        }
    }
}
