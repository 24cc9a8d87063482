//! The visual scene: nodes, their transforms, and what they instance.

use nalgebra::{Matrix4, Point3, Unit, Vector3};
use rustc_hash::FxHashMap;

use super::document::{Document, first_numbers};
use super::geometry::{Binding, MeshReader};
use super::materials::Materials;
use crate::asset::{Asset, Node, Rig, Soup, Transform};
use crate::formats::common::source::Source;
use crate::formats::common::text::excerpt_of;
use crate::formats::common::xml::Element;
use crate::formats::error::Cause;

/// In order of their symbols.
type Bindings<'a> = Vec<(&'a str, Binding)>;

struct Reader<'a> {
    document: &'a Document<'a>,
    materials: Materials<'a>,
    mesh_reader: MeshReader<'a>,
    meshes: Vec<Soup>,
    /// By the address of a geometry, with its materials.
    mesh_indices: FxHashMap<(*const Element<'a>, Bindings<'a>), usize>,
    nodes: Vec<Node>,
    node_indices: FxHashMap<*const Element<'a>, usize>,
    /// Those that have an index, and are still to be read.
    open: Vec<(&'a Element<'a>, usize)>,
    /// The nodes of skinned meshes, which are in their bind pose wherever the file puts them.
    skinned: Vec<usize>,
    warnings: Vec<String>,
}

/// `placement` goes over the whole.
pub fn read<'a>(document: &'a Document<'a>, placement: Matrix4<f64>, source: Source<'a>) -> Result<Asset, Cause> {
    let mut reader = Reader {
        document,
        materials: Materials::new(document, source),
        mesh_reader: MeshReader::new(document),
        meshes: Vec::new(),
        mesh_indices: FxHashMap::default(),
        nodes: Vec::new(),
        node_indices: FxHashMap::default(),
        open: Vec::new(),
        skinned: Vec::new(),
        warnings: Vec::new(),
    };
    let root = document.root;
    let chosen = root.child("scene").and_then(|scene| scene.child("instance_visual_scene"));
    let scene = chosen
        .and_then(|chosen| document.follow(chosen, "url", "visual_scene").ok())
        .or_else(|| root.find("visual_scene"));
    let mut children = Vec::from_iter(scene.map(|scene| reader.index_of(scene)));
    while let Some((element, index)) = reader.open.pop() {
        source.progress.check()?;
        reader.nodes[index] = reader.node(element)?;
    }
    if scene.is_none() {
        for geometry in root.all("library_geometries").flat_map(|library| library.all("geometry")) {
            let mesh = Some(reader.mesh(geometry, Vec::new())?);
            children.push(reader.add(Node { name: name_of(geometry), mesh, ..Node::default() }));
        }
    }
    children.append(&mut reader.skinned);
    let top = reader.add(Node { children, transform: Transform::Matrix(placement), ..Node::default() });

    let Reader { materials, mesh_reader, meshes, nodes, mut warnings, .. } = reader;
    warnings.extend(mesh_reader.warnings);
    let materials = materials.finish(&mut warnings);
    let rig = Rig { nodes, roots: vec![top], deformers: vec![None; meshes.len()], ..Rig::default() };
    Ok(Asset { meshes, materials, rig, warnings, ..Asset::default() })
}

fn name_of(element: &Element) -> String {
    element.tag.text_of("name").or_else(|| element.tag.text_of("id")).unwrap_or(element.tag.name.into())
}

impl<'a> Reader<'a> {
    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// A node that is instanced many times is read once.
    fn index_of(&mut self, element: &'a Element<'a>) -> usize {
        *self.node_indices.entry(element).or_insert_with(|| {
            self.nodes.push(Node::default());
            self.open.push((element, self.nodes.len() - 1));
            self.nodes.len() - 1
        })
    }

    fn node(&mut self, element: &'a Element<'a>) -> Result<Node, Cause> {
        let mut node =
            Node { name: name_of(element), transform: Transform::Matrix(transform(element)?), ..Node::default() };
        for child in &element.children {
            let url = child.tag.get("url").unwrap_or("#");
            match child.tag.name {
                "instance_node" | "instance_geometry" | "instance_controller"
                    if url.find('#').is_some_and(|at| at > 0) =>
                {
                    self.warnings.push(format!("what it takes from {} is not drawn", excerpt_of(url, 200)));
                }
                "node" => node.children.push(self.index_of(child)),
                "instance_node" => node.children.push(self.index_of(self.document.follow(child, "url", "node")?)),
                "instance_geometry" => {
                    let bindings = self.bindings(child);
                    let mesh = Some(self.mesh(self.document.follow(child, "url", "geometry")?, bindings)?);
                    match node.mesh {
                        None => node.mesh = mesh,
                        Some(_) => {
                            node.children.push(self.add(Node { name: node.name.clone(), mesh, ..Node::default() }))
                        }
                    }
                }
                "instance_controller" => self.add_controlled(child, &mut node)?,
                _ => {}
            }
        }
        Ok(node)
    }

    /// A skin may be of a morph, and a morph is shown as its base.
    fn add_controlled(&mut self, instance: &'a Element<'a>, parent: &mut Node) -> Result<(), Cause> {
        let document = self.document;
        let controller = document.follow(instance, "url", "controller")?;
        let skin = controller.child("skin");
        let inner = skin.and_then(|skin| document.follow(skin, "source", "controller").ok()).unwrap_or(controller);
        let user = inner.child("morph").or(skin).ok_or_else(|| controller.tag.fault("it has no skin or morph"))?;
        let bindings = self.bindings(instance);
        let mesh = Some(self.mesh(document.follow(user, "source", "geometry")?, bindings)?);
        let bind_shape = skin.and_then(|skin| skin.child("bind_shape_matrix")).map(matrix).transpose()?;
        let transform = Transform::Matrix(bind_shape.unwrap_or_else(Matrix4::identity));
        let node = self.add(Node { name: parent.name.clone(), mesh, transform, ..Node::default() });
        if skin.is_some() {
            self.skinned.push(node)
        } else {
            parent.children.push(node)
        }
        Ok(())
    }

    fn bindings(&mut self, instance: &'a Element<'a>) -> Bindings<'a> {
        let mut bindings = Vec::new();
        for bound in instance.descendants().filter(|element| element.tag.name == "instance_material") {
            let material = self.materials.index_of(bound.tag.get("target").unwrap_or_default());
            let uv_set = bound.child("bind_vertex_input").and_then(|input| input.tag.index("input_set").ok().flatten());
            bindings.push((bound.tag.get("symbol").unwrap_or_default(), Binding { material, uv_set }));
        }
        bindings.sort_unstable();
        bindings
    }

    fn mesh(&mut self, geometry: &'a Element<'a>, bindings: Bindings<'a>) -> Result<usize, Cause> {
        let key = (std::ptr::from_ref(geometry), bindings);
        if let Some(&index) = self.mesh_indices.get(&key) {
            return Ok(index);
        }
        self.meshes.push(self.mesh_reader.read(geometry, &key.1)?);
        Ok(*self.mesh_indices.entry(key).or_insert(self.meshes.len() - 1))
    }
}

fn matrix(element: &Element) -> Result<Matrix4<f64>, Cause> {
    Ok(Matrix4::from_row_slice(&first_numbers::<16>(element)?))
}

/// The product of its transform elements, in order.
fn transform(node: &Element) -> Result<Matrix4<f64>, Cause> {
    let mut product = Matrix4::identity();
    for step in &node.children {
        product *= match step.tag.name {
            "matrix" => matrix(step)?,
            "translate" => Matrix4::new_translation(&first_numbers::<3>(step)?.into()),
            "scale" => Matrix4::new_nonuniform_scaling(&first_numbers::<3>(step)?.into()),
            "rotate" => {
                let [x, y, z, degrees] = first_numbers(step)?;
                let Some(axis) = Unit::try_new(Vector3::new(x, y, z), 0.0) else { continue };
                Matrix4::from_axis_angle(&axis, degrees.to_radians())
            }
            "lookat" => {
                let numbers = first_numbers::<9>(step)?;
                let [eye, target, up] = [0, 3, 6].map(|start| Point3::from_slice(&numbers[start..start + 3]));
                Matrix4::look_at_rh(&eye, &target, &up.coords).try_inverse().unwrap_or_else(Matrix4::identity)
            }
            _ => continue,
        };
    }
    Ok(product)
}
