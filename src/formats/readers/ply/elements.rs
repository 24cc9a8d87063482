//! Gathers a PLY file's vertices, faces and materials, in whatever order they come.

use nalgebra::Vector3;

use super::body::{Body, Row, Values};
use super::header::{Element, Header, Scalar};
use crate::asset::{Asset, Corner, Face, Material, Soup};
use crate::formats::common::text::{self, excerpt};
use crate::formats::error::{Cause, invalid};
use crate::geometry::Vector;
use crate::params::Colour;
use crate::progress::Progress;

/// Rows between two looks at whether the work is still wanted.
const ROWS_PER_CHECK: u64 = 1 << 14;

/// Red, green, blue and alpha. Floats are as the file has them, which may be up to 255.
type Rgba = [f32; 4];

pub struct Elements<'a> {
    progress: &'a Progress,
    vertex_count: u64,
    soup: Soup,
    positions: Vec<Vector3<f64>>,
    colours: Vec<Rgba>,
    vertex_materials: Vec<u32>,
    material_colours: Vec<Rgba>,
    /// By corner. These two wait until the end, since the vertices may come after the faces.
    face_uvs: Vec<(usize, [f32; 2])>,
    face_colours: Vec<(usize, Rgba)>,
    warnings: Vec<String>,
}

/// Reads a colour from a row, whatever type its channels have. One that a short row lacks is white.
fn colour_reader(element: &Element) -> Option<impl Fn(&dyn Values) -> Rgba + use<>> {
    let [red, green, blue] = element.find_all([
        &["red", "r", "diffuse_red"],
        &["green", "g", "diffuse_green"],
        &["blue", "b", "diffuse_blue"],
    ])?;
    let full = |property: usize| match element.properties[property].scalar {
        Scalar::Float(_) => 1.0,
        Scalar::Unsigned(2) => 65535.0,
        _ => 255.0,
    };
    let channels = [Some(red), Some(green), Some(blue), element.find(&["alpha", "a", "diffuse_alpha"])];
    let channels = channels.map(|property| property.map(|property| (property, full(property))));
    Some(move |row: &dyn Values| {
        channels.map(|channel| channel.map_or(f32::NAN, |(property, full)| row.value(property) as f32 / full))
    })
}

/// Finds the scale that a file's colours share, and returns what makes bytes of one.
fn to_bytes<'a, I: Iterator<Item = &'a Rgba> + Clone>(all: I) -> impl Fn(&Rgba) -> [u8; 4] + use<I> {
    let full = text::full_colour(all.clone().flat_map(|colour| &colour[..3]).copied());
    let full_alpha = text::full_colour(all.clone().map(|colour| colour[3]));
    // An alpha that is zero throughout is padding.
    let has_alpha = all.clone().any(|colour| colour[3] > 0.0);
    move |&[r, g, b, alpha]| {
        let alpha = if has_alpha { alpha / full_alpha } else { 1.0 };
        [r / full, g / full, b / full, alpha]
            .map(|share| if share.is_nan() { 255 } else { (255.0 * share).round() as u8 })
    }
}

impl<'a> Elements<'a> {
    pub fn new(header: &Header, progress: &'a Progress) -> Self {
        Self {
            progress,
            vertex_count: header
                .elements
                .iter()
                .find(|element| element.name == "vertex")
                .map_or(0, |element| element.count),
            soup: Soup::default(),
            positions: Vec::new(),
            colours: Vec::new(),
            vertex_materials: Vec::new(),
            material_colours: Vec::new(),
            face_uvs: Vec::new(),
            face_colours: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn read(&mut self, element: &Element, body: &mut Body) -> Result<(), Cause> {
        match element.name.as_str() {
            "vertex" if self.positions.is_empty() => self.vertices(element, body),
            "face" | "tristrips" => self.faces(element, body),
            "material" => {
                let colour = colour_reader(element);
                self.each_row(element, body, |elements, row| {
                    elements.material_colours.extend(colour.as_ref().map(|colour| colour(row)));
                    Ok(())
                })
            }
            name => {
                self.warnings.extend((name == "edge" && element.count > 0).then(|| "its lines are not drawn".into()));
                self.each_row(element, body, |_, _| Ok(()))
            }
        }
    }

    fn each_row(
        &mut self,
        element: &Element,
        body: &mut Body,
        mut take: impl FnMut(&mut Self, &Row) -> Result<(), String>,
    ) -> Result<(), Cause> {
        let mut row = Row::default();
        let mut has_warned = false;
        for number in 0..element.count {
            if number.is_multiple_of(ROWS_PER_CHECK) {
                self.progress.check()?;
            }
            body.read(element, &mut row)?;
            if row.is_short && !std::mem::replace(&mut has_warned, true) {
                self.warnings
                    .push(body.fault(format!("a {} row is short of numbers", excerpt(&element.name))).to_string());
            }
            take(self, &row).map_err(|fault| body.fault(fault))?;
        }
        Ok(())
    }

    fn vertices(&mut self, element: &Element, body: &mut Body) -> Result<(), Cause> {
        let place =
            element.find_all([&["x"], &["y"], &["z"]]).ok_or_else(|| invalid("its vertices have no x, y and z"))?;
        let normal = element.find_all([&["nx"], &["ny"], &["nz"]]);
        let uv = element.find_all([&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"]]);
        let material = element.find(&["material_index"]);
        let colour = colour_reader(element);
        let place = |row: &dyn Values| Vector3::new(row.value(place[0]), row.value(place[1]), row.value(place[2]));
        let normal = normal.map(|at| move |row: &dyn Values| Vector::from(at.map(|at| row.value(at) as f32)));
        let uv = uv.map(|at| move |row: &dyn Values| at.map(|at| row.value(at) as f32));
        let material = material.map(|at| move |row: &dyn Values| row.value(at) as u32);
        if let Some(table) = body.table(element) {
            (self.positions, self.colours) = (table.list(Some(place)), table.list(colour));
            (self.soup.normals, self.soup.uvs) = (table.list(normal), table.list(uv));
            self.vertex_materials = table.list(material);
            return Ok(self.progress.check()?);
        }
        self.each_row(element, body, |elements, row| {
            elements.positions.push(place(row));
            elements.soup.normals.extend(normal.map(|normal| normal(row)));
            elements.soup.uvs.extend(uv.map(|uv| uv(row)));
            elements.vertex_materials.extend(material.map(|material| material(row)));
            elements.colours.extend(colour.as_ref().map(|colour| colour(row)));
            Ok(())
        })
    }

    fn faces(&mut self, element: &Element, body: &mut Body) -> Result<(), Cause> {
        let first_list = element.properties.iter().position(|property| property.list.is_some());
        let indices = element.find(&["vertex_index", "vertex_indices"]).or(first_list);
        let indices = indices.ok_or_else(|| invalid("its faces have no list of vertices"))?;
        let uvs = element.find(&["texcoord"]);
        let material = element.find(&["texnumber"]).or(element.find(&["material_index"]));
        let colour = colour_reader(element);
        let is_strip = element.name == "tristrips";
        self.soup.unpack();
        let may_pack =
            !is_strip && !self.soup.has_faces() && !self.positions.is_empty() && self.vertex_materials.is_empty();
        if may_pack && let Some(triangles) = body.triangles(element, self.vertex_count) {
            self.soup.packed = triangles;
            return Ok(());
        }
        self.each_row(element, body, |Self { soup, vertex_count, face_uvs, face_colours, .. }, row| {
            let list = row.list(indices);
            let is_valid = |index: f64| (0.0..*vertex_count as f64).contains(&index) || is_strip && index == -1.0;
            if let Some(index) = list.iter().find(|&&index| !is_valid(index)) {
                return Err(format!("a face uses vertex {index}, but the file has {vertex_count}"));
            }
            let corner = |index: &f64| Corner::of_vertex(*index as u32);
            let first = soup.corners.len();
            let face = Face::of_material(material.map_or(0, |at| row.value(at) as u32));
            if is_strip {
                // Every other triangle comes out turned over, which the clean-up puts right.
                let triangles = list.split(|&index| index == -1.0).flat_map(|strip| strip.windows(3));
                triangles.for_each(|triangle| soup.push_face(triangle.iter().map(corner), face));
            } else if list.len() >= 3 {
                soup.push_face(list.iter().map(corner), face);
                let own = uvs.map_or(&[][..], |at| row.list(at)).as_chunks::<2>().0;
                face_uvs.extend((first..soup.corners.len()).zip(own.iter().map(|uv| uv.map(|value| value as f32))));
            }
            if let Some(colour) = &colour {
                face_colours.extend((first..soup.corners.len()).map(|corner| (corner, colour(row))));
            }
            Ok(())
        })
    }

    /// With no textures yet.
    pub fn finish(mut self) -> Result<Asset, Cause> {
        if (self.positions.len() as u64) < self.vertex_count {
            return Err(invalid("its vertices have no x, y and z"));
        }
        if !self.vertex_materials.is_empty() && self.soup.faces.iter().all(|face| face.material == 0) {
            let materials: Vec<u32> =
                self.soup.polygons().map(|(_, corners)| self.vertex_materials[corners[0].position as usize]).collect();
            self.soup.faces.iter_mut().zip(materials).for_each(|(face, material)| face.material = material);
        }
        if !self.face_uvs.is_empty() {
            self.soup.uvs.resize(self.positions.len(), [0.0; 2]);
        }
        for &(corner, uv) in &self.face_uvs {
            self.soup.corners[corner].uv = self.soup.uvs.len() as u32;
            self.soup.uvs.push(uv);
        }
        self.paint();
        let materials = self.materials();
        Ok(Asset::of_one_mesh(self.soup.placed_at(self.positions), materials, self.warnings))
    }

    fn paint(&mut self) {
        let bytes = to_bytes(self.colours.iter());
        self.soup.colours = self.colours.iter().map(bytes).collect();
        let bytes = to_bytes(self.face_colours.iter().map(|(_, colour)| colour));
        let faces_are_even = self.face_colours.windows(2).all(|pair| bytes(&pair[0].1) == bytes(&pair[1].1));
        // Editors write both, and fill the kind that is not in use with one colour.
        let vertices_are_blank = self.soup.colours.iter().all(|&colour| colour == [255; 4]);
        if vertices_are_blank || (self.soup.colours.windows(2).all(|pair| pair[0] == pair[1]) && !faces_are_even) {
            for (corner, colour) in &self.face_colours {
                let position = self.soup.corners[*corner].position;
                self.soup.corners[*corner].position =
                    self.soup.coloured_copy(&mut self.positions, position, bytes(colour));
            }
        }
    }

    /// At least one.
    fn materials(&self) -> Vec<Material> {
        let has_alpha = self.soup.colours.iter().any(|colour| colour[3] < 255);
        let bytes = to_bytes(self.material_colours.iter());
        let material = |(index, colour): (usize, &Rgba)| {
            let [r, g, b, opacity] = bytes(colour).map(|byte| f32::from(byte) / 255.0);
            Material {
                name: format!("material {index}"),
                colour: Some(Colour([r, g, b])),
                opacity,
                ..Material::default()
            }
        };
        let listed = self.material_colours.iter().enumerate().map(material);
        let plain = self.material_colours.is_empty().then(Material::default);
        listed.chain(plain).map(|material| material.with_implied_alpha(has_alpha)).collect()
    }
}
