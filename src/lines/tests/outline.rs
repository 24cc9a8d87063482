//! The outline is closed, whatever the model and the view.

use proptest::prelude::*;

use super::*;
use crate::lines::grid::Grid;
use crate::mesh::tests::build::any_soup;
use crate::testing::{self, any_faceted_solid, any_view, bundled};

#[test]
fn a_sphere_s_outline_is_one_round_loop() {
    let ball = testing::grid(24, 12, |u, v| {
        let ([cos, sin], [height, radius]) = (testing::circle(u), testing::circle(v / 2.0));
        [radius * cos, height, radius * sin]
    });
    for (model, most_stray) in [(bundled("sphere"), 0.6), (ball, 5.5)] {
        let found = drawing(model, &format!("{FRONT} camera.azimuth=20 camera.elevation=30 camera.zoom=0.9"));
        let [outline] = &found.strokes[..] else { panic!("{} strokes", found.strokes.len()) };
        let spots = outline.spots();
        let stray = spots.iter().map(|spot| (spot.norm() - 324.0).abs()).fold(0.0, f32::max);
        let turn = |three: &[Vec2]| (three[1] - three[0]).angle(&(three[2] - three[1])).to_degrees();
        assert!(outline.is_closed && stray < most_stray, "{stray}");
        // The ball's facets turn by 15°.
        let sharpest = spots.windows(3).map(turn).fold(0.0, f32::max);
        assert!(sharpest < 7.5, "{sharpest}");
    }
}

#[test]
fn a_long_edge_after_a_tiny_bevel_stays_on_the_surface() {
    let half = [[0.0, 1.0], [0.2985, 1.0], [0.2996, 0.9996], [0.3, 0.9985]];
    let profile = Vec::from_iter(half.map(|[radius, z]| [radius, -z]).into_iter().chain(half.into_iter().rev()));
    let found = drawing(testing::lathe(&profile, 24), &format!("{FRONT} camera.azimuth=80 lines.smooth=false"));
    let spots = found.strokes.iter().flat_map(Stroke::spots).filter(|spot| spot.x.abs() < 250.0);
    let heights = Vec::from_iter(spots.map(|spot| spot.y.abs()));
    assert!(heights.len() > 300 && heights.iter().all(|height| (height - heights[0]).abs() < 0.02), "{heights:?}");
}

proptest! {
    #![proptest_config(testing::seeded(150))]

    #[test]
    fn a_faceted_solid_s_outline_is_closed(solid in any_faceted_solid(), view in any_view()) {
        let scene = scene(solid.model(), &format!("style=lines {view}"));
        let (rays, found) = (rays_of(&scene), drawing_of(&scene));
        let mut inked = Grid::new(3.0);
        for stroke in found.strokes.iter().filter(|stroke| stroke.role == Role::Outline) {
            stroke.points.iter().for_each(|point| inked.insert(point.spot, ()));
        }
        let regions = regions::trace(rays.project().covered, 3.0, 0.0, |spot| rays.hit(spot).map(drop));
        // A gap too narrow for the pen is a line already.
        let is_open = |spot: Vec2| [Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y()].iter().any(|step| (2..6).all(|n| rays.hit(spot + step * n as f32).is_none()));
        for &spot in regions[&()].loops.iter().flatten().filter(|&&spot| is_open(spot)) {
            prop_assert!(inked.near(spot, 3.0).next().is_some(), "a gap at {spot:?}");
        }
    }

    #[test]
    fn any_mesh_gives_finite_strokes(soup in any_soup()) {
        if let Ok(model) = testing::build(soup) {
            for point in drawing(model, "lines.suggestive=1 lines.hidden=true").strokes.iter().flat_map(|stroke| &stroke.points) {
                prop_assert!(point.spot.amax() < 370.0 && point.width > 0.0 && point.width < 4.0 && point.depth.is_finite());
            }
        }
    }

    #[test]
    fn a_ray_meets_what_trying_every_triangle_finds(solid in any_faceted_solid(), view in any_view()) {
        let scene = scene(solid.model(), &format!("{view} camera.ortho=true"));
        let (rays, mesh) = (rays_of(&scene), &scene.model.mesh);
        for spot in crate::lines::grid::lattice(rays.project().covered, 37.3).into_iter().map(|spot| spot.add_scalar(0.7)) {
            let depth_on = |triangle: usize| {
                let placed = mesh.corners(triangle).map(|corner| rays.view.place(corner));
                let offsets = placed.map(|corner| rays.spot(corner) - spot);
                let areas = crate::geometry::Vector::from_fn(|k, _| offsets[(k + 1) % 3].perp(&offsets[(k + 2) % 3]));
                (areas.min() > 0.0 || areas.max() < 0.0).then(|| (0..3).map(|k| -placed[k].z * areas[k]).sum::<f32>() / areas.sum())
            };
            let nearest = (0..mesh.triangles.len()).filter_map(depth_on).reduce(f32::min);
            prop_assert!((nearest.unwrap_or(99.0) - rays.hit(spot).map_or(99.0, |hit| hit.depth)).abs() < 0.005);
        }
    }
}
