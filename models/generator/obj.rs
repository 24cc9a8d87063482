//! Writes models as compact Wavefront OBJ and MTL files.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use image::RgbImage;

use crate::mesh::Mesh;
use crate::space::{Colour, Vec2, Vec3, rgb};

pub const WHITE: Colour = rgb(1.0, 1.0, 1.0);

pub struct Material {
    pub name: &'static str,
    pub diffuse: Colour,
    pub specular: f64,
    pub shininess: f64,
}

/// Triangles that share a material. Each list is either empty or complete.
#[derive(Default)]
pub struct Part {
    /// Of its object, in an assembly.
    pub name: Option<String>,
    pub mesh: Mesh,
    pub material: Option<Material>,
    /// One a vertex.
    pub colours: Vec<Colour>,
    /// Three a triangle.
    pub uvs: Vec<Vec2>,
    /// Three a triangle.
    pub normals: Vec<Vec3>,
}

impl Part {
    pub fn new(mesh: Mesh, material: Material) -> Self {
        Self { mesh, material: Some(material), ..Self::default() }
    }
}

pub struct Model {
    pub parts: Vec<Part>,
    pub texture: Option<RgbImage>,
}

impl Model {
    pub fn write(&self, directory: &Path, name: &str) -> io::Result<()> {
        let path = |extension| directory.join(name).with_extension(extension);
        if let Some(texture) = &self.texture {
            texture.save(path("png")).map_err(io::Error::other)?;
        }
        let mut out = BufWriter::new(File::create(path("obj"))?);
        if self.parts.iter().any(|part| part.material.is_some()) {
            writeln!(out, "mtllib {name}.mtl")?;
            self.write_materials(&mut File::create(path("mtl"))?, name)?;
        }
        self.write_geometry(&mut out)?;
        out.flush()
    }

    fn write_materials(&self, out: &mut impl Write, name: &str) -> io::Result<()> {
        let mut written = HashSet::new();
        for material in
            self.parts.iter().filter_map(|part| part.material.as_ref()).filter(|material| written.insert(material.name))
        {
            writeln!(out, "newmtl {}", material.name)?;
            writeln!(out, "Kd {}", decimals(material.diffuse.as_slice(), 3))?;
            writeln!(out, "Ks {}", decimals(&[material.specular; 3], 3))?;
            writeln!(out, "Ns {}", material.shininess)?;
            if self.texture.is_some() {
                writeln!(out, "map_Kd {name}.png")?;
            }
        }
        Ok(())
    }

    fn write_geometry(&self, out: &mut impl Write) -> io::Result<()> {
        let mut uv_pool = Pool::new("vt");
        let mut normal_pool = Pool::new("vn");
        let mut first_vertex = 1;
        for part in &self.parts {
            part.name.iter().try_for_each(|name| writeln!(out, "o {name}"))?;
            for (vertex, position) in part.mesh.positions.iter().enumerate() {
                write!(out, "v {}", decimals(position.as_slice(), 4))?;
                if let Some(colour) = part.colours.get(vertex) {
                    write!(out, " {}", decimals(colour.as_slice(), 2))?;
                }
                writeln!(out)?;
            }
            let uvs = uv_pool.write(out, part.uvs.iter().map(Vec2::as_slice))?;
            let normals = normal_pool.write(out, part.normals.iter().map(Vec3::as_slice))?;
            if let Some(material) = &part.material {
                writeln!(out, "usemtl {}", material.name)?;
            }
            for (face, triangle) in part.mesh.triangles.iter().enumerate() {
                write!(out, "f")?;
                for (corner, vertex) in (3 * face..).zip(triangle) {
                    let index = |list: &[usize]| list.get(corner).map(usize::to_string).unwrap_or_default();
                    let reference = format!("{}/{}/{}", first_vertex + vertex, index(&uvs), index(&normals));
                    write!(out, " {}", reference.trim_end_matches('/'))?;
                }
                writeln!(out)?;
            }
            first_vertex += part.mesh.positions.len();
        }
        Ok(())
    }
}

/// The values written so far under one keyword, so that each is written once.
struct Pool {
    keyword: &'static str,
    indices: HashMap<String, usize>,
}

impl Pool {
    fn new(keyword: &'static str) -> Self {
        Self { keyword, indices: HashMap::new() }
    }

    /// Writes the values that are new and returns the index of every one.
    fn write<'a>(&mut self, out: &mut impl Write, values: impl Iterator<Item = &'a [f64]>) -> io::Result<Vec<usize>> {
        let mut indices = Vec::new();
        for text in values.map(|value| decimals(value, 4)) {
            if !self.indices.contains_key(&text) {
                writeln!(out, "{} {text}", self.keyword)?;
                self.indices.insert(text.clone(), self.indices.len() + 1);
            }
            indices.push(self.indices[&text]);
        }
        Ok(indices)
    }
}

fn decimals(values: &[f64], places: i32) -> String {
    let scale = 10f64.powi(places);
    // Adding zero turns -0 into 0.
    let rounded = values.iter().map(|value| ((value * scale).round() / scale + 0.0).to_string());
    rounded.collect::<Vec<_>>().join(" ")
}
