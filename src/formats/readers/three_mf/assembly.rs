//! Turns the build's items and their components into nodes, and objects into meshes.

use rustc_hash::FxHashMap;

use super::document::{Document, Id, Object, Reference};
use super::materials::Materials;
use super::slicers::{Piece, Project, SlicedObject};
use crate::asset::{Asset, Face, Node, Rig, Soup, Transform};
use crate::formats::common::census::Census;
use crate::formats::common::source::Source;
use crate::formats::common::vertices::Vertices;
use crate::formats::common::xml;
use crate::formats::error::{Cause, invalid};
use crate::limits;

const MODIFIERS: &str = "the slicer's modifiers and negative parts are left out";

/// An object as it is used. One that is printed in two filaments is built twice.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Usage {
    document: usize,
    object: Id,
    filament: Option<u8>,
}

#[derive(Clone)]
struct Built {
    mesh: Option<usize>,
    children: Vec<usize>,
}

struct Assembly<'a> {
    documents: &'a [Document],
    project: &'a Project,
    materials: Materials<'a>,
    meshes: Vec<Soup>,
    nodes: Vec<Node>,
    built: FxHashMap<Usage, Built>,
    triangle_count: usize,
    has_modifiers: bool,
}

pub fn assemble(
    documents: &[Document],
    project: &Project,
    source: Source,
    mut warnings: Vec<String>,
) -> Result<Asset, Cause> {
    let mut assembly = Assembly {
        documents,
        project,
        materials: Materials::new(documents, project, source),
        meshes: Vec::new(),
        nodes: Vec::new(),
        built: FxHashMap::default(),
        triangle_count: 0,
        has_modifiers: false,
    };
    let root = &documents[0];
    let roots = root.build.iter().map(|item| assembly.node(item, &Piece::default(), 1)).collect::<Result<_, _>>()?;
    let Assembly { meshes, nodes, materials, has_modifiers, .. } = assembly;
    let rig = Rig { nodes, roots, deformers: vec![None; meshes.len()], ..Rig::default() };
    Census::check_rig(&rig, &meshes)?;

    warnings.extend(documents.iter().flat_map(|document| &document.warnings).map(|&warning| warning.into()));
    warnings.extend(has_modifiers.then(|| MODIFIERS.into()));
    let materials = materials.finish(&mut warnings);
    Ok(Asset { meshes, materials, rig, unit: root.unit, is_z_up: true, faces_back: false, warnings })
}

impl Assembly<'_> {
    /// `piece` is what the slicer says of it, within its parent.
    fn node(&mut self, reference: &Reference, piece: &Piece, level: usize) -> Result<usize, Cause> {
        let Reference { document, object: id, transform } = *reference;
        if level > limits::NESTING {
            return Err(invalid(format!("its components make a cycle, or nest more than {} deep", limits::NESTING)));
        } else if self.nodes.len() > limits::RESOURCES {
            return Err(xml::too_many_elements(limits::RESOURCES));
        }
        let missing = || invalid(format!("object {id} is used, but the file lacks it"));
        let object = self.documents[document].objects.get(&id).ok_or_else(missing)?;
        let sliced = self.project.objects.get(&id).filter(|_| document == 0);
        let own = sliced.map_or(piece, |sliced| &sliced.own);
        let usage = Usage { document, object: id, filament: own.filament.or(piece.filament) };
        let Built { mesh, children } = match self.built.get(&usage) {
            Some(built) => built.clone(),
            None => self.build(usage, object, sliced, level)?,
        };
        let name = own.name.clone().or_else(|| object.name.clone()).unwrap_or(format!("object {id}"));
        self.has_modifiers |= piece.is_modifier;
        let transform = Transform::Matrix(transform);
        self.nodes.push(Node { name, children, transform, mesh, is_hidden: piece.is_modifier, ..Node::default() });
        Ok(self.nodes.len() - 1)
    }

    fn build(
        &mut self,
        usage: Usage,
        object: &Object,
        sliced: Option<&SlicedObject>,
        level: usize,
    ) -> Result<Built, Cause> {
        let mut children = Vec::new();
        for component in &object.components {
            let part = sliced.and_then(|sliced| sliced.parts.get(&component.object)).cloned().unwrap_or_default();
            children.push(self.node(
                component,
                &Piece { filament: part.filament.or(usage.filament), ..part },
                level + 1,
            )?);
        }
        // They are gathered under one node, so that an object costs little however often it is used.
        if children.len() > 1 {
            self.nodes.push(Node { children, ..Node::default() });
            children = vec![self.nodes.len() - 1];
        }
        let mut built = Built { mesh: None, children };
        if !object.positions.is_empty() {
            let mesh = self.mesh(usage, object, sliced)?;
            built.mesh = Some(self.meshes.len());
            self.meshes.push(mesh);
        }
        self.built.insert(usage, built.clone());
        Ok(built)
    }

    fn mesh(&mut self, usage: Usage, object: &Object, sliced: Option<&SlicedObject>) -> Result<Soup, Cause> {
        self.triangle_count += object.triangles.len();
        Soup::check_size(self.triangle_count)?;
        let volumes = sliced.map_or(&[][..], |sliced| &sliced.volumes);
        let mut vertices = Vertices::new(object.positions.len());
        if volumes.len() > 1 {
            let name =
                |(number, (_, piece)): (usize, &(_, Piece))| piece.name.clone().unwrap_or(format!("volume {number}"));
            vertices.soup.groups = volumes.iter().enumerate().map(name).collect();
        }
        for (index, triangle) in object.triangles.iter().enumerate() {
            let group = volumes.partition_point(|(triangles, _)| *triangles.start() <= index).saturating_sub(1);
            let volume = volumes.get(group).filter(|(triangles, _)| triangles.contains(&index)).map(|(_, piece)| piece);
            if volume.is_some_and(|volume| volume.is_modifier) {
                self.has_modifiers = true;
                continue;
            }
            let painted = Some(triangle.filament).filter(|&filament| filament > 0);
            let filament = painted.or(volume.and_then(|volume| volume.filament)).or(usage.filament);
            let finish = self.materials.finish_of(usage.document, triangle.property, filament);
            let corners = [0, 1, 2].map(|k| vertices.corner(triangle.corners[k] as usize, finish.corners[k]));
            vertices.soup.push_face(
                corners.into_iter().flatten(),
                Face { group: group as u32, ..Face::of_material(finish.material) },
            );
        }
        Ok(vertices.into_soup(|position| object.positions[position]))
    }
}
