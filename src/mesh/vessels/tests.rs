use nalgebra::Vector3;

use super::*;
use crate::markup::VesselColour;
use crate::params::Colour;
use crate::testing::{bundled, circle, cube, forked_tube, grid, voxel_twig};

#[test]
fn a_forked_tube_has_three_branches_and_its_narrowing_is_found() {
    for (cell, is_open) in [(0.3, true), (0.3, false), (0.14, true)] {
        let model = forked_tube(cell, is_open);
        let (tree, to_file) = (model.vessels().unwrap(), model.normalising);
        let in_file = |length: f32| f64::from(length) * to_file.radius;
        assert_eq!(tree.branches.iter().map(|branch| branch.parent).collect::<Vec<_>>(), [None, Some(0), Some(0)]);
        let mut arms: Vec<&Branch> = tree.branches[1..].iter().collect();
        arms.sort_by(|a, b| {
            a.stations[a.stations.len() - 1].centre.x.total_cmp(&b.stations[b.stations.len() - 1].centre.x)
        });
        for (branch, long, wide) in [(&tree.branches[0], 14.0, 2.0), (arms[0], 15.0, 1.2)] {
            let (found_long, found_wide) = (in_file(length(&branch.stations)), in_file(branch.mean_radius()));
            assert!(
                (found_long - long).abs() < 2.0 && (found_wide / wide - 1.0).abs() < 0.05,
                "{cell} {is_open}: {found_long} {found_wide}"
            );
        }
        let narrowest = arms[1].stations[arms[1].narrowest()];
        let miss = (to_file.to_file(narrowest.centre) - Vector3::new(6.0, -8.0, 0.0)).norm();
        assert!(
            miss < 0.4 && (in_file(narrowest.radius) / 0.6 - 1.0).abs() < 0.08,
            "{cell} {is_open}: {miss} {narrowest:?}"
        );
        assert!(in_file(arms[0].stations[arms[0].narrowest()].radius) > 1.1);
    }
}

#[test]
fn a_pipe_of_long_triangles_is_one_branch_from_end_to_end_and_a_thick_one_has_its_bore() {
    let thin = grid(32, 1, |u, v| [circle(u)[0], 20.0 * v, circle(u)[1]]);
    let thick = grid(32, 40, |u, v| {
        let step = (40.0 * v).round() % 40.0;
        let [radius, height] = if step < 20.0 { [1.3, step / 19.0] } else { [1.0, (39.0 - step) / 19.0] };
        [radius * circle(u)[0], 20.0 * height, radius * circle(u)[1]]
    });
    for model in [thin, thick] {
        let (tree, scale) = (model.vessels().unwrap(), model.normalising.radius as f32);
        let [branch] = &tree.branches[..] else { panic!("{} branches", tree.branches.len()) };
        let (long, wide) = (length(&branch.stations) * scale, branch.mean_radius() * scale);
        assert!((18.5..20.1).contains(&long) && (wide - 1.0).abs() < 0.03, "{long} {wide}");
    }
}

#[test]
fn a_line_stays_inside_a_vessel_that_is_two_voxels_wide() {
    let model = voxel_twig();
    let tree = model.vessels().unwrap();
    let least =
        tree.branches.iter().flat_map(|branch| &branch.stations).map(|station| station.radius).fold(1.0, f32::min);
    assert!(
        tree.branches.len() == 3 && model.in_file(least) > 0.25,
        "{} {}",
        tree.branches.len(),
        model.in_file(least)
    );
}

#[test]
fn the_tree_of_spheres_finds_the_nearest_station() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = || Point::new(random.f32(), random.f32(), random.f32());
    let stations: Vec<Station> = (0..333).map(|_| Station { centre: point(), radius: 0.1 * point().x }).collect();
    let spheres = SphereTree::new(&stations);
    for (first, to) in (0..333).map(|first| (first, point())) {
        let nearest = (first..333).min_by(|&a, &b| stations[a].gap(to).total_cmp(&stations[b].gap(to)));
        assert_eq!(Some(spheres.nearest(&stations, first, to)), nearest);
    }
}

#[test]
fn what_is_no_tube_is_refused() {
    let card = grid(4, 4, |u, v| [u, v, 0.0]);
    for model in [cube(), card, bundled("sphere"), bundled("teapot"), bundled("bracket"), bundled("rabbit")] {
        assert!(model.vessels().unwrap_err().to_string().contains("not shaped like a tube"), "{}", model.name);
    }
}

#[test]
fn a_name_and_a_colour_pass_downstream_as_far_as_another() {
    let model = forked_tube(0.3, true);
    let (red, blue) = (Colour::hex(0xff0000), Colour::hex(0x0000ff));
    let rules = [
        BranchRule { branch: "branch-1".into(), name: Some("Artery".into()), colour: Some(red), ..Default::default() },
        BranchRule { branch: "branch-3".into(), colour: Some(blue), ..Default::default() },
    ];
    let (tree, colouring) = (model.vessels().unwrap(), Colouring::new(&model, VesselColour::Branch, &rules).unwrap());
    assert!(tree.passed_down(&rules, |rule| rule.name.clone()).iter().all(|name| name.as_deref() == Some("Artery")));
    assert_eq!(model.branch_named("artery", &rules).unwrap(), 0);
    for (branch, wanted) in tree.branches.iter().zip([red, red, blue]) {
        let middle = branch.stations[branch.stations.len() / 2].centre;
        let wall = model.mesh.bvh().nearest(&model.mesh, middle, 1.0, |_| true).unwrap();
        assert_eq!(colouring.at(wall.triangle, wall.point), wanted);
    }
}
