//! Twist, scale, cut-out and glass against their formulas.

use image::{Rgb, RgbImage, Rgba, RgbaImage};
use nalgebra::{Point3, Rotation3, Vector3};

use crate::testing::{FILLING_SPHERE, Studio, bundled, grid, load_files, png, settings, sphere_pixels};

#[test]
fn twist_and_scale_follow_their_formulas() {
    let deform = settings("deform.twist=40 deform.scale=2,1,0.5").common.deform.at(Default::default(), 0.0);
    for point in [[0.0, 0.3, 0.4], [0.25, -0.5, 0.1], [-0.9, 0.2, -0.3]].map(Point3::<f32>::from) {
        let turned = |degrees: f32| Rotation3::from_axis_angle(&Vector3::x_axis(), degrees.to_radians()) * point;
        let blended = turned(40.0).lerp(&turned(-40.0), point.x.abs());
        assert!(
            (deform.apply(point).coords - blended.coords.component_mul(&Vector3::new(2.0, 1.0, 0.5))).norm() < 1e-5
        );
        let step = Vector3::new(1e-3, 2e-3, -1e-3);
        assert!((deform.apply(point + step) - deform.apply(point) - deform.jacobian(point) * step).norm() < 2e-5);
    }
}

#[test]
fn the_gpu_puts_a_deformed_surface_and_its_normals_where_the_formulas_do() {
    let mut studio = Studio::new(grid(60, 30, |u, v| [2.0 * u, v, 0.0]), 300);
    let image = studio.draw("style=diffuse lighting.diffuse=1 surface.colour=#ffffff deform.twist=35 deform.scale=1,1.6,0.7 camera.azimuth=10 light.elevation=20 transparent=true");
    let view = studio.scene.view(1.0);
    for point in [[-0.8, 0.4], [-0.4, -0.2], [0.2, 0.3], [0.5, 0.0], [0.85, -0.4]].map(|[x, y]| Point3::new(x, y, 0.0))
    {
        let seen = view.project(view.place(point)).unwrap();
        let pixel = image.get_pixel(((seen.x + 1.0) * 150.0) as u32, ((1.0 - seen.y) * 150.0) as u32);
        let [right, up] = [Vector3::<f32>::x(), Vector3::y()]
            .map(|axis| view.place(point + axis * 0.01f32) - view.place(point - axis * 0.01f32));
        let lit = right.cross(&up).normalize().dot(&studio.scene.settings.common.light.direction_view()).max(0.0);
        assert!(pixel[3] == 255 && (f32::from(pixel[0]) - 255.0 * lit).abs() < 3.0, "{pixel:?} for {lit} at {point}");
    }
}

#[test]
fn lines_and_hair_follow_a_stretched_model() {
    let mut studio = Studio::new(bundled("sphere"), 200);
    for layer in ["lines.show=true", "hair.show=true hair.count=4000 hair.length=0.02 hair.width=30"] {
        let image = studio.draw(&format!(
            "style=flat surface.show=false transparent=true deform.scale=1,0.4,1 camera.elevation=0 {layer}"
        ));
        let span = |axis: fn(&(u32, u32, &Rgba<u8>)) -> u32| {
            let places: Vec<u32> =
                image.enumerate_pixels().filter(|place| place.2[3] > 60).map(|place| axis(&place)).collect();
            (places.iter().max().unwrap() - places.iter().min().unwrap()) as f32
        };
        assert!((span(|place| place.1) / span(|place| place.0) - 0.4).abs() < 0.03, "{layer}");
    }
}

#[test]
fn cutout_discards_only_where_the_red_is_full() {
    let obj =
        "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3 4/4";
    let texture = png(&RgbaImage::from_fn(16, 16, |x, _| Rgba([if x < 8 { 255 } else { 254 }, 0, 0, 255])));
    let model =
        load_files(&[("m.obj", obj.as_bytes()), ("m.mtl", b"newmtl m\nmap_Kd t.png"), ("t.png", &texture)]).unwrap();
    let image = Studio::new(model, 64).draw("style=cutout transparent=true camera.azimuth=0 camera.elevation=0");
    assert_eq!([16, 48].map(|x| image.get_pixel(x, 32)[3]), [0, 255]);
}

#[test]
fn glass_mirrors_the_user_s_cube_map_and_clears_towards_the_eye() {
    let folder = tempfile::tempdir().unwrap();
    let faces = [
        ("px", [255, 0, 0]),
        ("nx", [0, 255, 255]),
        ("py", [0, 255, 0]),
        ("ny", [255, 0, 255]),
        ("pz", [0, 0, 255]),
        ("nz", [255, 255, 0]),
    ];
    faces.iter().for_each(|(name, colour)| {
        RgbImage::from_pixel(16, 16, Rgb(*colour)).save(folder.path().join(format!("sky_{name}.png"))).unwrap()
    });
    let look = format!(
        "style=glass classic=true glass.rainbow=0 camera.azimuth=0 camera.elevation=0 environment.images={}",
        folder.path().display()
    );
    let mut studio = Studio::new(bundled("sphere"), 128);
    let image = studio.draw(&format!("{FILLING_SPHERE} {look} transparent=true"));
    for (normal, pixel) in sphere_pixels(&image) {
        // Two layers, each with an alpha of 1 - V·N.
        assert!((f32::from(pixel[3]) / 255.0 - (1.0 - normal.z * normal.z)).abs() < 0.02);
    }
    // At 45° to the right, the front mirrors the +x face and the back, under it, the -x face.
    let [r, g, b, _] = image.get_pixel(109, 64).0;
    assert!(r.abs_diff(150) < 6 && g.abs_diff(105) < 6 && g == b, "{r} {g} {b}");
    assert_eq!(studio.draw(&look).get_pixel(0, 0).0, [0, 0, 255, 255]);
}

#[test]
fn the_sky_fills_all_six_faces_and_is_bluest_overhead() {
    let mut studio = Studio::new(bundled("sphere"), 32);
    let views = ["azimuth=0", "azimuth=90", "azimuth=180", "azimuth=270", "elevation=-90", "elevation=90"];
    let seen =
        views.map(|view| *studio.draw(&format!("style=glass surface.show=false camera.{view}")).get_pixel(16, 16));
    assert!(seen.iter().all(|pixel| pixel[3] == 255 && pixel[2] > 30) && seen[4][2] > seen[5][2] + 50, "{seen:?}");
}
