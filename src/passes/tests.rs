use bytemuck::{Pod, Zeroable};
use nalgebra::Vector3;

use super::frame::Frame;
use super::fur::hair::{self, Detail};
use super::fur::spikes::Spikes;
use super::fur::strands::{POINTS_PER_STRAND, Strands};
use super::surface::lids::Lids;
use crate::geometry::{Point, Vector, area_normal};
use crate::gpu::{Blend, PixelFormat, Recipe};
use crate::scene::{Action, Axis};
use crate::testing::{Studio, bundled, circle, cube, grid, settings, share_differing};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct HairPoint {
    position: Point,
    colour: [u8; 4],
    tangent: Vector,
    root_normal: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct SpikeVertex {
    position: Point,
    normal: Vector,
    uv: [f32; 2],
    colour: [f32; 4],
}

fn strands(studio: &mut Studio, assignments: &str) -> Vec<[HairPoint; POINTS_PER_STRAND]> {
    studio.scene.settings = settings(assignments);
    let strands = studio.renderer.with_frame(&studio.scene, studio.size, Strands::of).unwrap();
    let points: Vec<HairPoint> = strands.locks.iter().flat_map(|lock| lock.points.buffer.read()).collect();
    points.as_chunks().0.to_vec()
}

#[test]
fn captured_points_lie_on_the_published_curve() {
    let mut studio = Studio::new(cube(), 16);
    let direction = Vector3::new(1.0, -0.5, 0.25);
    let strands =
        strands(&mut studio, "classic=true hair.length=0.1 hair.direction=1,-0.5,0.25 surface.colour=#336699");
    let model = &studio.scene.model;
    assert_eq!(strands.len(), 12);
    for (strand, &triangle) in strands.iter().zip(&model.mesh.triangles) {
        let (root, normal) = (strand[0].position.coords, area_normal(&model.mesh.positions, triangle).normalize());
        let [a, b, c] = triangle.map(|index| model.mesh.positions[index as usize].coords - root);
        assert!(
            a.dot(&normal).abs() < 1e-5
                && [a.cross(&b), b.cross(&c), c.cross(&a)].iter().all(|side| side.dot(&normal) >= 0.0)
        );

        let length = (strand[7].position.coords - root).norm() / (normal + direction).norm();
        assert!((0.1..0.2).contains(&length));
        let p = [0.0 * normal, normal / 2.0, normal + direction / 2.0, normal + direction]
            .map(|offset| root + offset * length);
        for (index, point) in strand.iter().enumerate() {
            let (t, s) = (index as f32 / 7.0, 1.0 - index as f32 / 7.0);
            let position = s * s * s * p[0] + 3.0 * s * s * t * p[1] + 3.0 * s * t * t * p[2] + t * t * t * p[3];
            let tangent = s * s * (p[1] - p[0]) + 2.0 * s * t * (p[2] - p[1]) + t * t * (p[3] - p[2]);
            assert!(
                (point.position.coords - position).norm() < 1e-5 && (point.tangent - tangent.normalize()).norm() < 1e-3
            );
            assert!((f32::from(point.colour[0]) - (0.2 + length / 2.0) * 255.0).abs() <= 1.0);
        }
    }
}

#[test]
fn in_every_pose_a_strand_grows_from_the_same_spot_of_its_triangle() {
    let mut studio = Studio::new(bundled("rabbit-hop"), 16);
    let rest = studio.scene.model.mesh.clone();
    let at_rest = strands(&mut studio, "classic=true");
    for time in [0.15, 0.4] {
        let posed = strands(&mut studio, &format!("classic=true clip.name=Hop time={time}"));
        let mesh = studio.scene.mesh();
        // One strand a triangle, in an order of their own.
        let mut triangle_at = crate::lines::grid::Grid::new(0.05);
        (0..rest.triangles.len())
            .for_each(|triangle| triangle_at.insert(rest.centroid(triangle).xy().coords, triangle));
        for (strand, origin) in posed.iter().zip(&at_rest).step_by(37) {
            let [root, origin] = [strand[0].position, origin[0].position];
            let has_both = |&triangle: &usize| {
                (mesh.carry(triangle, origin) - root).norm() < 1e-4
                    && (mesh.origin_of(triangle, root) - origin).norm() < 1e-4
            };
            assert!(triangle_at.near(origin.xy().coords, 0.05).any(has_both));
        }
        assert!(posed.iter().zip(&at_rest).any(|(a, b)| (a[0].position - b[0].position).norm() > 0.05));
    }
}

#[test]
fn long_hair_trails_below_a_rising_body_and_short_fur_hardly_does() {
    let mut studio = Studio::new(bundled("rabbit-hop"), 16);
    let mut trailing = |length: f32| {
        let [with, without] = [1, 0].map(|lag| {
            strands(&mut studio, &format!("hair.count=500 hair.length={length} hair.lag={lag} clip.name=Hop time=0.3"))
        });
        with.iter().zip(&without).map(|(a, b)| b[7].position.y - a[7].position.y).sum::<f32>() / 500.0 / length
    };
    let [long, short] = [trailing(0.25), trailing(0.01)];
    assert!(long > 0.15 && short.abs() < long, "{long} {short}");
}

#[test]
fn f_triangles_give_8f_hair_vertices_and_4f_triangles_with_spikes() {
    for model in [cube(), bundled("rabbit")] {
        let faces = model.mesh.triangles.len();
        let mut studio = Studio::new(model, 16);
        assert_eq!(strands(&mut studio, "classic=true").as_flattened().len(), 8 * faces);
        let spikes = studio.renderer.with_frame(&studio.scene, studio.size, Spikes::of).unwrap();
        assert_eq!(faces + spikes.triangle_count, 4 * faces);
    }
}

#[test]
fn a_spike_rises_along_the_face_normal_with_a_blue_tip() {
    let mut studio = Studio::new(cube(), 16);
    studio.scene.settings = settings("classic=true spikes.length=0.25");
    let spikes = studio.renderer.with_frame(&studio.scene, studio.size, Spikes::of).unwrap();
    let vertices: Vec<SpikeVertex> = spikes.geometry.attributes()[0].buffer.read();
    let model = &studio.scene.model;
    assert_eq!(vertices.len(), 9 * 12);
    for (triangle, sides) in vertices.chunks(9).enumerate() {
        let apex = model.mesh.centroid(triangle)
            + 0.25 * area_normal(&model.mesh.positions, model.mesh.triangles[triangle]).normalize();
        for side in sides.chunks(3) {
            assert!((side[2].position - apex).norm() < 1e-5 && side[2].colour[2] == 0.1);
            assert!((side[0].colour[2] - 0.1 * (side[0].position - apex).norm().fract()).abs() < 1e-5);
        }
    }
}

#[test]
fn strands_are_as_dense_on_large_triangles_as_on_small() {
    // The left half of a square is two triangles, and the right half two hundred.
    let strips: String = (0..=100).map(|step| format!("v 0 {0} 0\nv 1 {0} 0\n", step as f32 / 50.0 - 1.0)).collect();
    let faces: String = (0..100)
        .map(|step| format!("f {} {} {} {}\n", 2 * step + 1, 2 * step + 2, 2 * step + 4, 2 * step + 3))
        .collect();
    let mut studio =
        Studio::new(crate::testing::obj(&format!("{strips}{faces}v -1 -1 0\nv -1 1 0\nf 203 1 201 204")), 16);
    let mut counts = [0; 16];
    for strand in strands(&mut studio, "hair.count=32000") {
        let [column, row] = [0, 1].map(|axis| (((strand[0].position[axis] * 2f32.sqrt() + 1.0) * 2.0) as usize).min(3));
        counts[4 * row + column] += 1;
    }
    assert!(counts.iter().all(|count| (1850..2150).contains(count)), "{counts:?}");
}

#[test]
fn growth_is_captured_again_only_when_it_changes() {
    let mut studio = Studio::new(cube(), 16);
    let mut capture = |assignments: &str| {
        studio.scene.settings = settings(&format!("hair.count=500 surface.colour=#c08040 {assignments}"));
        studio
            .renderer
            .with_frame(&studio.scene, studio.size, |frame| Ok((Strands::of(frame)?, Spikes::of(frame)?)))
            .unwrap()
    };
    let first = capture("");
    let moved = capture("camera.azimuth=100 camera.zoom=3 light.azimuth=10 style=phong hair.width=20");
    assert!(std::rc::Rc::ptr_eq(&first.0, &moved.0) && std::rc::Rc::ptr_eq(&first.1, &moved.1));
    let longer = capture("hair.length=0.2 spikes.length=0.2");
    assert!(!std::rc::Rc::ptr_eq(&first.0, &longer.0) && !std::rc::Rc::ptr_eq(&first.1, &longer.1));
}

#[test]
fn hair_is_steered_on_the_upright_model() {
    let mut studio = Studio::new(bundled("sphere"), 16);
    let strands = strands(&mut studio, "hair.count=2000 hair.direction=0,-1,0 camera.up=+z");
    let drift: Vector = strands.iter().map(|strand| strand[7].position - strand[0].position).sum();
    assert!(drift.normalize().z < -0.99);
}

#[test]
fn hair_spikes_and_wireframe_show_without_the_surface() {
    let mut studio = Studio::new(cube(), 96);
    let empty = studio.draw("surface.show=false");
    assert!(empty.pixels().all(|pixel| pixel == empty.get_pixel(0, 0)));
    for layer in ["hair", "spikes", "wireframe"] {
        let drawn = studio.draw(&format!("surface.show=false hair.count=2000 wireframe.width=6 {layer}.show=true"));
        assert!(share_differing(&empty, &drawn, 20) > 0.03, "{layer}");
    }
}

#[test]
fn a_swing_is_drawn_from_the_old_capture_and_ends_on_the_new() {
    let mut studio = Studio::new(bundled("sphere"), 200);
    let before = studio.draw("style=phong hair.show=true hair.count=3000 hair.length=0.1 hair.width=20");
    let capture = |studio: &Studio| studio.renderer.with_frame(&studio.scene, studio.size, Strands::of).unwrap();
    let old = capture(&studio);
    studio.scene.apply(&Action::SteerHair(Axis::X, 1.0), 1.0).unwrap();
    assert!(share_differing(&before, &studio.image(), 40) < 0.002);
    studio.scene.advance(0.22);
    let nearly_there = studio.image();
    assert!(std::rc::Rc::ptr_eq(&old, &capture(&studio)) && studio.scene.is_moving());
    studio.scene.advance(0.05);
    assert!(!studio.scene.is_moving() && share_differing(&nearly_there, &studio.image(), 40) < 0.005);
    assert!(share_differing(&before, &nearly_there, 40) > 0.03);
}

#[test]
fn far_hair_is_thinned_and_hair_out_of_view_is_dropped() {
    let mut studio = Studio::new(bundled("rabbit"), 1440);
    let mut share_drawn = |assignments: &str| {
        studio.scene.settings = settings(&format!("hair.show=true {assignments}"));
        let count = |frame: &Frame| {
            let batches = Strands::of(frame)?.locks[0].batches.clone();
            let drawn =
                batches.iter().filter(|batch| batch.layer < Detail::of(frame).layers && hair::may_see(frame, batch));
            Ok(drawn.map(|batch| batch.strands.len()).sum::<usize>() as f32 / frame.settings.hair.count as f32)
        };
        studio.renderer.with_frame(&studio.scene, studio.size, count).unwrap()
    };
    assert_eq!(share_drawn(""), 1.0);
    assert!(share_drawn("camera.zoom=0.15") < 0.3 && share_drawn("camera.zoom=8 camera.pan=0,-0.8,0") < 0.6);
}

#[test]
fn a_mistyped_uniform_is_an_error() {
    let studio = Studio::new(cube(), 16);
    let setting = |name: &'static str| {
        studio.renderer.with_frame(&studio.scene, studio.size, |frame| {
            let output = frame.target(PixelFormat::Rgba8)?;
            frame.begin_filter(&Recipe::full_screen("passes/resolve.frag"), &output, Blend::Over)?.set(name, 2u32);
            Ok(frame.gpu().check()?)
        })
    };
    assert!(setting("u_factor").is_ok() && setting("u_factr").unwrap_err().to_string().contains("u_factr"));
}

#[test]
fn the_inside_of_a_nearly_closed_surface_shows_through_its_hole() {
    // A ball with its top cut off. It has enough triangles for its backs to be left out.
    let pot = grid(128, 128, |u, v| {
        let ([cos, sin], [height, width]) = (circle(u), circle(0.08 + 0.42 * v));
        [width.max(0.0) * cos, height, width.max(0.0) * sin]
    });
    let mut studio = Studio::new(pot, 64);
    let from_above = studio.draw("style=phong transparent=true camera.elevation=89");
    assert!(studio.renderer.with_frame(&studio.scene, studio.size, Lids::of).unwrap().is_some());
    assert_eq!(from_above.get_pixel(32, 32)[3], 255);
}
