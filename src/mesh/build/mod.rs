//! The clean-up that every model gets: triangulate, weld, merge doubled faces, wind outward and shade.

mod creases;
mod doubles;
mod faces;
mod materials;
mod normals;
mod orient;
mod planes;
mod triangulate;
mod vertices;
mod weld;

use std::sync::Arc;

use super::USUAL_CREASE_ANGLE;
use super::facts::distinct;
use super::motion::Motion;
use super::{Facings, Facts, MeshData, Model, Normalising};
use crate::asset::{Asset, Flattened, Material, Rig, Soup, TooLarge, Unit, flatten};
use crate::geometry::{Bounds, area_normal};
use crate::progress::{Cancelled, Progress};
use doubles::Doubles;
use faces::Faces;
use normals::{Normals, given_normal};
pub(super) use orient::orient;
pub(super) use triangulate::mend_skipped_corners;
use vertices::VertexTable;
use weld::keep_used;

#[derive(Debug, thiserror::Error)]
pub enum BuildError {
    #[error("it has no faces")]
    NoFaces,
    #[error("all its faces have collapsed to points or lines")]
    Collapsed,
    #[error("every face uses a vertex whose coordinates are not finite numbers")]
    NotFinite,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// An asset with its meshes joined.
#[derive(Clone, Debug)]
pub(super) struct Joined {
    pub name: String,
    pub surface: Flattened,
    pub materials: Vec<Material>,
    pub rig: Arc<Rig>,
    pub unit: Option<Unit>,
    pub is_z_up: bool,
    pub faces_back: bool,
    pub warnings: Vec<String>,
}

impl Joined {
    pub fn new(name: String, asset: Asset, progress: &Progress) -> Result<Self, BuildError> {
        let Asset { meshes, materials, mut rig, unit, is_z_up, faces_back, warnings } = asset;
        let surface = flatten(meshes, &mut rig, progress)?;
        Ok(Self { name, surface, materials, rig: rig.into(), unit, is_z_up, faces_back, warnings })
    }
}

impl Model {
    pub fn build(name: String, asset: Asset, progress: &Progress) -> Result<Self, BuildError> {
        Self::clean_up(Joined::new(name, asset, progress)?, None, progress)
    }

    /// `space` is that of the model that this is a copy of.
    pub(super) fn clean_up(
        joined: Joined,
        space: Option<Normalising>,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        let Joined { name, surface, materials, rig, unit, is_z_up, faces_back, mut warnings } = joined;
        let Flattened { mut soup, parts: part_names, sources } = surface;
        check_faces(&mut soup, &mut warnings)?;
        normals::normalise_given(&mut soup);
        let materials = materials::those_in_use(&mut soup, materials, &mut warnings);

        let (facets, welded) = rayon::join(|| triangulate::triangulate(&soup), || weld::weld(&soup));
        progress.check()?;
        let triangles = facets.iter().map(|facet| welded.triangle(facet)).collect();
        let mut faces = Faces::new(facets, triangles);
        let mut parts = faces.label_parts(&mut soup, &welded.positions, part_names);
        warnings.extend(parts.warning());
        let doubles = Doubles::find(&soup, &welded, &materials, rig.can_move());
        // From here on the facets stand for the corners, which are the largest of the lists.
        let (triangle_count, gives_every_normal) =
            (soup.triangle_count(), soup.corners.iter().all(|corner| given_normal(&soup, corner).is_some()));
        drop(std::mem::take(&mut soup.corners));
        let has_collapsed_faces = faces.drop_collapsed();
        faces.retain(|facet, _| !doubles.is_spare(facet));
        if faces.facets.is_empty() {
            return Err(BuildError::Collapsed);
        }
        progress.check()?;

        // A collapsed face far from the rest must not decide the framing.
        let mut positions = if has_collapsed_faces {
            keep_used(&welded.positions, &mut faces.triangles)
        } else {
            welded.positions.clone()
        };
        let normalising = space.unwrap_or_else(|| Normalising::round(positions.iter(), soup.origin));
        let from_the_soup = normalising.without(soup.origin);
        positions.iter_mut().for_each(|point| *point = from_the_soup.to_model(point.coords.cast()));
        drop(std::mem::take(&mut soup.positions));
        let adjacency = faces.wind_outward(&positions, &soup, &materials, &doubles);
        progress.check()?;

        let normals = if gives_every_normal {
            Normals::default()
        } else {
            Normals::new(
                &positions,
                &faces.triangles,
                &adjacency,
                USUAL_CREASE_ANGLE,
                !soup.is_smooth,
                faces.joints(&soup),
            )
        };
        progress.check()?;
        let mut table = VertexTable::new(&soup, &positions, &normals, !sources.is_empty());
        let ((shaded_triangles, back_triangles), double_area) = rayon::join(
            || faces.shade(&mut table, &doubles),
            || {
                faces
                    .triangles
                    .iter()
                    .map(|&triangle| area_normal(&positions, triangle).cast::<f64>().norm())
                    .sum::<f64>()
            },
        );
        let shaded = table.finish();

        let submeshes = faces.submeshes(&soup);
        let boundary_edges = adjacency.boundary_edge_count();
        let facts = Facts {
            triangles: triangle_count,
            vertices: welded.positions.len(),
            boundary_edges,
            area: double_area / 2.0 * normalising.radius.powi(2),
            volume: None,
            unit,
            bounds: Bounds::of(&welded.positions).moved(soup.origin),
            materials: materials::names(&materials, &submeshes),
            warnings: distinct(warnings),
        };
        parts.of_triangle = faces.facets.iter().map(|facet| soup.faces[facet.face as usize].group).collect();
        parts.drop_labels_of_one();
        let data = MeshData {
            positions,
            polygons: faces.facets.iter().map(|facet| facet.face).collect(),
            crease_angle: USUAL_CREASE_ANGLE,
            has_computed_normals: faces.have_computed_normals(&soup),
            triangles: faces.triangles,
            vertices: shaded.vertices,
            second_uvs: shaded.second_uvs,
            shaded_triangles,
            back_triangles,
            materials,
            submeshes,
        };
        let mesh = Arc::new(data.with_adjacency(adjacency));
        let facings = Facings::from_iter(faces.facings);
        let facts = Facts { volume: mesh.volume(&facings).map(|volume| volume * normalising.radius.powi(3)), ..facts };
        let sources: Vec<_> = shaded.soup_positions.iter().map(|&position| sources[position as usize]).collect();
        Ok(Self {
            name,
            motion: Motion::rigged(&mesh, &rig, &sources, normalising).unwrap_or_default(),
            mesh,
            parts,
            facings,
            rig,
            sources,
            normalising,
            facts,
            is_z_up,
            faces_back,
            files: Vec::new(),
            scan: None,
            arranged: None,
        })
    }
}

fn check_faces(soup: &mut Soup, warnings: &mut Vec<String>) -> Result<(), BuildError> {
    if !soup.has_faces() {
        return Err(BuildError::NoFaces);
    }
    Soup::check_size(soup.triangle_count())?;
    soup.unpack();
    let dropped = soup.drop_faces_that_are_not_finite();
    if dropped > 0 {
        warnings
            .push(format!("dropped the faces that use a vertex whose coordinates are not finite: {dropped} in all"));
    }
    if soup.faces.is_empty() { Err(BuildError::NotFinite) } else { Ok(()) }
}
