use super::*;
use crate::asset::{Corner, Face};
use crate::geometry::Point;
use crate::testing::{Studio, circle, scene, share_differing};

/// A grid with 500,000 triangles, whose UVs are its own `u` and `v`. Where `place` repeats, it has a seam.
fn fine_grid(place: impl Fn(f32, f32) -> [f32; 3]) -> Soup {
    const SIDE: u32 = 500;
    let mut soup = Soup::default();
    for index in 0..(SIDE + 1).pow(2) {
        let [u, v] = [index % (SIDE + 1), index / (SIDE + 1)].map(|step| step as f32 / SIDE as f32);
        soup.positions.push(place(u, v).into());
        soup.uvs.push([u, v]);
        soup.colours.push([(255.0 * u) as u8, 0, 0, 255]);
    }
    for first in (0..SIDE * SIDE).map(|cell| cell / SIDE * (SIDE + 1) + cell % SIDE) {
        let corners = [first, first + 1, first + SIDE + 2, first + SIDE + 1];
        soup.push_face(corners.map(|index| Corner { uv: index, ..Corner::at(index) }), Face::default());
    }
    soup
}

/// Its tube's centre is 1 from the axis. `across` is the tube's width, and its height.
fn torus([width, height]: [f32; 2]) -> Soup {
    fine_grid(|u, v| {
        let ([cos, sin], [out, up]) = (circle(u), circle(v));
        [(1.0 + width * out) * cos, (1.0 + width * out) * sin, height * up]
    })
}

fn opened(soup: Soup, height: u32) -> Model {
    let asset = Asset::of_one_mesh(soup, Vec::new(), Vec::new());
    Model::for_pictures("scan".into(), asset, height, &Progress::default()).unwrap()
}

fn copy_for(soup: Soup, pixels_per_radius: f32) -> Arc<Model> {
    let draft = Arc::new(opened(soup, 0));
    let detail = draft.scan.as_ref().unwrap().detail_for(pixels_per_radius);
    draft.in_detail(detail, &Progress::default()).unwrap()
}

#[test]
fn a_copy_is_closed_and_within_a_small_part_of_a_pixel_of_the_original() {
    const PIXELS_PER_RADIUS: f32 = 200.0;
    let copy = copy_for(torus([0.4; 2]), PIXELS_PER_RADIUS);
    assert!((50_000..250_000).contains(&copy.mesh.triangles.len()), "{}", copy.mesh.triangles.len());
    assert_eq!((copy.facts.triangles, copy.facts.boundary_edges), (500_000, 0));
    let error = |point: Point| {
        let place = copy.normalising.to_file(point);
        ((place.xy().norm() - 1.0).hypot(place.z) - 0.4).abs() / copy.normalising.radius
    };
    let centroids = (0..copy.mesh.triangles.len()).map(|triangle| copy.mesh.centroid(triangle));
    let worst = centroids.chain(copy.mesh.positions.iter().copied()).map(error).fold(0.0, f64::max);
    assert!(worst as f32 * PIXELS_PER_RADIUS < 0.2, "{worst}");
}

#[test]
fn colours_and_uvs_stay_in_their_places_and_a_seam_stays_a_seam() {
    let copy = copy_for(torus([0.4; 2]), 200.0);
    for vertex in &copy.mesh.vertices {
        let [cos, sin] = circle(vertex.uv[0]);
        assert!(
            vertex.position.coords.xy().normalize().dot(&nalgebra::Vector2::new(cos, sin)) > 0.999,
            "{:?}",
            vertex.uv
        );
        let is_on_the_seam = !(0.02..0.98).contains(&vertex.uv[0]);
        assert!(is_on_the_seam || (f32::from(vertex.colour[0]) - 255.0 * vertex.uv[0]).abs() < 3.0);
    }
    let u_of = |index: u32| copy.mesh.vertices[index as usize].uv[0];
    assert!(copy.mesh.shaded_triangles.iter().all(|&[a, b, _]| (u_of(a) - u_of(b)).abs() < 0.05));
}

#[test]
fn the_walls_of_a_shell_thinner_than_a_cell_stay_apart() {
    let (width, height) = (0.6, 0.001);
    let copy = copy_for(torus([width, height]), 200.0);
    let volume = 2.0 * std::f64::consts::PI.powi(2) * f64::from(width * height);
    assert!(copy.mesh.triangles.len() < 300_000);
    assert!((copy.facts.volume.unwrap() / volume - 1.0).abs() < 0.02, "{:?}", copy.facts.volume);
}

#[test]
fn a_picture_that_shows_every_triangle_is_drawn_from_them_all() {
    assert!(opened(torus([0.4; 2]), 8000).scan.is_none());
    let mut scene = scene(opened(torus([0.4; 2]), 0), "");
    scene.height_px = 300;
    let mut triangles_with = |assignments: &str| {
        scene.settings = crate::testing::settings(&format!("style=phong {assignments}"));
        scene.prepare(&Progress::default()).unwrap();
        [&scene, &scene.draft()].map(|scene| scene.model.mesh.triangles.len())
    };
    let [usual, draft] = triangles_with("");
    assert!(draft < 90_000 && usual < 250_000, "{draft}, {usual}");
    assert_eq!(triangles_with("camera.zoom=8"), [500_000, draft]);
    assert_eq!(triangles_with("wireframe.show=true"), [500_000, draft]);
    assert_eq!(triangles_with(""), [usual, draft]);
}

#[test]
fn a_copy_s_picture_is_the_original_s() {
    // With no seam in its colour, which a copy would blur and then ink at another weight.
    let mut soup = torus([0.4; 2]);
    soup.colours.iter_mut().for_each(|colour| colour[0] = 2 * colour[0].min(255 - colour[0]));
    let mut studio = Studio::new(opened(soup, 300), 300);
    let mut pictures = |height_px| {
        studio.scene.height_px = height_px;
        let pictures = ["style=phong", "style=lines"].map(|look| studio.draw(look));
        (pictures, studio.scene.model.mesh.triangles.len())
    };
    let ((of_the_copy, fewer), (of_the_whole, all)) = (pictures(300), pictures(u32::MAX));
    assert!(2 * fewer < all);
    for (copy, whole) in of_the_copy.iter().zip(&of_the_whole) {
        let share = share_differing(copy, whole, 70);
        assert!(share < 0.001, "{share}");
    }
}

#[test]
fn plain_triangles_are_packed_and_no_others() {
    let packed = |face: Face, uv: u32, material_count: usize| {
        let mut soup = Soup { uvs: vec![[0.0; 2]; 3], ..Soup::default() };
        soup.push_face([Corner { uv, ..Corner::at(2) }, Corner::of_vertex(0), Corner::of_vertex(1)], face);
        soup.pack(material_count);
        assert_eq!(soup.triangle_count(), 1);
        soup.packed
    };
    assert_eq!(packed(Face::of_material(Face::NO_MATERIAL), 2, 0), [[2, 0, 1]]);
    assert!(packed(Face::of_material(Face::NO_MATERIAL), 2, 1).is_empty());
    assert!(packed(Face::default(), 1, 1).is_empty());
    assert!(packed(Face { group: 1, ..Face::default() }, 2, 1).is_empty());
}
