//! The cleaned-up model that everything else draws from.

use std::ops::Range;
use std::path::PathBuf;

use nalgebra::Vector3;

use super::adjacency::Adjacency;
use super::derived::Derived;
use super::normals::{Joint, find_fans, unit};
use super::stored::Stored;
use super::triangulate::{Facet, triangulate};
use super::vertices::shade;
use super::weld::{keep_used, weld};
use super::{Material, Point, Soup, Triangle, Vector, Vertex, area_normal, orient};
use crate::limits;
use crate::params::Colour;

#[derive(Debug)]
pub struct Model {
    /// The file's name, without its folder.
    pub name: String,
    /// Welded by position: the topology.
    pub positions: Vec<Point>,
    pub triangles: Vec<Triangle>,
    /// The polygon that each triangle was cut from.
    pub polygons: Vec<u32>,
    pub adjacency: Adjacency,
    /// Split at seams and creases: what is drawn. `shaded_triangles` runs in parallel with `triangles`.
    pub vertices: Vec<Vertex>,
    pub shaded_triangles: Vec<Triangle>,
    pub parts: Vec<Part>,
    /// Enough points to frame the model by.
    pub hull: Vec<Point>,
    pub facts: Facts,
    /// Its format usually has +Z up, and not +Y.
    pub is_z_up: bool,
    /// The canonical paths of the textures and other files that were read with it.
    pub side_files: Vec<PathBuf>,
    pub(super) derived: Derived,
}

/// The triangles of one material.
#[derive(Debug)]
pub struct Part {
    pub material: Material,
    pub triangles: Range<usize>,
}

/// What was read, in the file's own units. The field names are those of `info --json`.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Facts {
    pub triangles: usize,
    pub vertices: usize,
    pub boundary_edges: usize,
    pub area: f64,
    pub bounds: Bounds,
    pub materials: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Bounds {
    pub min: [f64; 3],
    pub max: [f64; 3],
}

#[derive(Debug, thiserror::Error)]
pub enum BuildError {
    #[error("it has no faces")]
    NoFaces,
    #[error("all its faces have collapsed to points or lines")]
    Collapsed,
    #[error("it has {0} triangles, and the limit is {limit}", limit = limits::TRIANGLES)]
    TooManyTriangles(usize),
    #[error("it has {0} triangles, and there is not enough memory for them")]
    OutOfMemory(usize),
    #[error("a face uses a vertex whose coordinates are not finite numbers")]
    NotFinite,
}

impl Model {
    pub fn build(name: String, soup: Soup) -> Result<Self, BuildError> {
        if soup.faces.is_empty() {
            return Err(BuildError::NoFaces);
        }
        Soup::check_size(soup.triangle_count())?;
        if !soup
            .corners
            .iter()
            .all(|corner| soup.positions[corner.position as usize].iter().all(|value| value.is_finite()))
        {
            return Err(BuildError::NotFinite);
        }
        let (mut facets, welded) = rayon::join(|| triangulate(&soup), || weld(&soup));
        let welded_corners = |facet: &Facet| facet.corners.map(|corner| welded.index_of[corner.position as usize]);
        let facet_count = facets.len();
        facets.retain(|facet| matches!(welded_corners(facet), [a, b, c] if a != b && b != c && c != a));
        if facets.is_empty() {
            return Err(BuildError::Collapsed);
        }
        facets.sort_by_key(|facet| soup.faces[facet.face as usize].material);
        let mut triangles: Vec<Triangle> = facets.iter().map(welded_corners).collect();

        let mut positions = welded.positions;
        let (bounds, vertex_count) = (Bounds::of(&positions), positions.len());
        let mut drawn_bounds = bounds;
        if triangles.len() < facet_count {
            // A collapsed face far from the rest must not decide the framing.
            positions = keep_used(&positions, &mut triangles);
            drawn_bounds = Bounds::of(&positions);
        }
        let radius = normalise(&mut positions, drawn_bounds);
        let adjacency = wind_outward(&positions, &mut triangles, &mut facets);
        let has_groups = soup.faces.iter().any(|face| face.smoothing != 0);
        let fans = find_fans(&positions, &triangles, &adjacency, |a, b| {
            let [a, b] = [a, b].map(|triangle| facets[triangle].face as usize);
            match (soup.faces[a].smoothing, soup.faces[b].smoothing) {
                _ if a == b || soup.is_smooth => Joint::Smooth,
                (a, b) if has_groups && (a != b || a == 0) => Joint::Sharp,
                _ => Joint::ByAngle,
            }
        });
        let double_area = || triangles.iter().map(|&t| area_normal(&positions, t).cast::<f64>().norm()).sum::<f64>();
        let polygons = || facets.iter().map(|facet| facet.face).collect();
        let (shaded, (parts, double_area, polygons)) = rayon::join(
            || shade(&soup, &facets, &positions, &triangles, &fans),
            || (split_by_material(&soup, &facets), double_area(), polygons()),
        );

        let facts = Facts {
            triangles: soup.triangle_count(),
            vertices: vertex_count,
            boundary_edges: adjacency.boundary_edge_count(),
            area: double_area / 2.0 * radius * radius,
            bounds: bounds.moved(soup.origin),
            materials: parts.iter().map(|part| part.material.name.clone()).filter(|name| !name.is_empty()).collect(),
            warnings: distinct(soup.warnings),
        };
        let (vertices, shaded_triangles) = (shaded.vertices, shaded.triangles);
        let stored =
            Stored { positions, triangles, polygons, vertices, shaded_triangles, parts, facts, is_z_up: soup.is_z_up };
        Ok(stored.assemble(name, adjacency))
    }

    pub fn with_side_files(self, side_files: Vec<PathBuf>) -> Self {
        Self { side_files, ..self }
    }

    pub fn triangle_area(&self, triangle: usize) -> f32 {
        area_normal(&self.positions, self.triangles[triangle]).norm() / 2.0
    }

    /// `None` for a triangle with no area.
    pub fn face_normal(&self, triangle: usize) -> Option<Vector> {
        unit(area_normal(&self.positions, self.triangles[triangle]))
    }

    pub fn centroid(&self, triangle: usize) -> Point {
        let [a, b, c] = self.triangles[triangle].map(|index| self.positions[index as usize].coords);
        Point::from((a + b + c) / 3.0)
    }
}

impl Bounds {
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let nothing = [Vector3::repeat(f32::INFINITY), Vector3::repeat(f32::NEG_INFINITY)];
        let [min, max] =
            points.into_iter().fold(nothing, |[min, max], point| [min.inf(&point.coords), max.sup(&point.coords)]);
        Self { min: min.cast::<f64>().into(), max: max.cast::<f64>().into() }
    }

    pub fn centre(self) -> Vector3<f64> {
        (Vector3::from(self.min) + Vector3::from(self.max)) / 2.0
    }

    pub fn size(self) -> Vector3<f64> {
        Vector3::from(self.max) - Vector3::from(self.min)
    }

    /// The centre, if it is so far from the origin that f32 loses detail there.
    pub fn far_centre(self) -> Option<Vector3<f64>> {
        Some(self.centre())
            .filter(|centre| centre.amax() > 16.0 * self.size().amax() && centre.iter().all(|value| value.is_finite()))
    }

    /// Through the shortest decimals that give the same f32, so that a file's 0.1 is reported as 0.1.
    fn moved(self, offset: Vector3<f64>) -> Self {
        let decimal = |value: f64| (value as f32).to_string().parse().unwrap_or(value);
        let [min, max] = [self.min, self.max].map(|corner| (Vector3::from(corner.map(decimal)) + offset).into());
        Self { min, max }
    }
}

/// Each once, and not so many that they bury what else is printed.
fn distinct(mut warnings: Vec<String>) -> Vec<String> {
    const MOST: usize = 50;
    let mut said = rustc_hash::FxHashSet::default();
    warnings.retain(|warning| said.insert(warning.clone()));
    let more = warnings.len().saturating_sub(MOST);
    warnings.into_iter().take(MOST).chain((more > 0).then(|| format!("and {more} more"))).collect()
}

/// Moves the points into model space, and returns their radius before that.
fn normalise(positions: &mut [Point], bounds: Bounds) -> f64 {
    let centre = bounds.centre();
    let offset = |point: &Point| point.coords.cast::<f64>() - centre;
    let radius = positions.iter().map(|point| offset(point).norm_squared()).fold(0.0, f64::max).sqrt();
    for point in positions {
        *point = Point::from((offset(point) / radius).cast::<f32>());
    }
    radius
}

fn wind_outward(positions: &[Point], triangles: &mut [Triangle], facets: &mut [Facet]) -> Adjacency {
    let adjacency = Adjacency::new(triangles, positions.len());
    let flips = orient::find_flips(positions, triangles, &adjacency);
    if !flips.contains(&true) {
        return adjacency;
    }
    for index in (0..flips.len()).filter(|&index| flips[index]) {
        triangles[index].swap(1, 2);
        facets[index].corners.swap(1, 2);
    }
    Adjacency::new(triangles, positions.len())
}

fn split_by_material(soup: &Soup, facets: &[Facet]) -> Vec<Part> {
    let material_of = |facet: &Facet| soup.faces[facet.face as usize].material as usize;
    let mut start = 0;
    let to_part = |run: &[Facet]| {
        let mut material = soup.materials.get(material_of(&run[0])).cloned().unwrap_or_default().sanitised();
        let is_painted =
            |facet: &Facet| facet.corners.iter().any(|corner| soup.colours[corner.position as usize] != [255; 4]);
        if material.colour.is_none() && !soup.colours.is_empty() && run.iter().any(is_painted) {
            material.colour = Some(Colour::WHITE);
        }
        start += run.len();
        Part { material, triangles: start - run.len()..start }
    };
    facets.chunk_by(|a, b| material_of(a) == material_of(b)).map(to_part).collect()
}
