//! The model with the texture coordinates of its hatching, as the GPU draws it.

use std::mem::offset_of;

use super::surface::vertex_attributes;
use super::{DrawResult, Frame, Shading};
use crate::gpu::{Attribute, Buffer, Component, Geometry};
use crate::mesh::Vertex;
use crate::mesh::analysis::hatching::HatchVertex;
use crate::params::settings;
use crate::progress::Progress;

settings! {
    pub struct FieldSettings: "field." {
        /// How far the direction of the hatching is smoothed, in radii. Less follows smaller forms, and swirls more.
        smooth: f32 = 0.2, range 0.02..=0.6;
    }
}

#[derive(PartialEq)]
pub struct HatchKey {
    field_radius: f32,
    normal_radius: f32,
}

impl Frame<'_> {
    /// Gives the shading `v_hatch` and `v_hatch_share`.
    pub fn along_the_field(&self, mut shading: Shading) -> DrawResult<Shading> {
        let key = HatchKey { field_radius: self.settings.field.smooth, normal_radius: shading.smoothing };
        let geometry = self.derived.hatched.get(key, || {
            let hatching = self.model.mesh.hatching(self.settings.field.smooth, &Progress::default());
            let normals = (shading.smoothing > 0.0).then(|| self.model.mesh.smooth_normals(shading.smoothing));
            let source = |vertex: &HatchVertex| {
                let own = self.model.mesh.vertices[vertex.source as usize];
                Vertex { normal: normals.as_ref().map_or(own.normal, |normals| normals[vertex.source as usize]), ..own }
            };
            let mut attributes =
                vertex_attributes(self.gpu(), &hatching.vertices.iter().map(source).collect::<Vec<_>>())?;
            let buffer = Buffer::new(self.gpu(), &hatching.vertices)?;
            attributes.extend([(4, offset_of!(HatchVertex, uv)), (1, offset_of!(HatchVertex, other_share))].map(
                |(length, offset)| Attribute {
                    buffer: buffer.clone(),
                    component: Component::Float,
                    length,
                    offset,
                    stride: size_of::<HatchVertex>(),
                },
            ));
            Ok(Geometry::new(self.gpu(), attributes, Some(Buffer::new(self.gpu(), &hatching.triangles)?))?)
        })?;
        shading.geometry = Some(geometry);
        Ok(shading.defining("HATCHED"))
    }
}
