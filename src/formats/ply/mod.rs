//! PLY, as text or in either byte order.

mod body;
mod header;

use nalgebra::Vector3;

use super::bytes::Bytes;
use super::text::{self, Words};
use super::textures::Textures;
use super::{Cause, SideFiles};
use crate::mesh::{Corner, Material, Soup, Vector};
use crate::params::Colour;
use crate::progress::Progress;
use body::{Body, Row};
use header::{Element, Encoding, Header, Scalar};

const END: &str = "end_header";

pub fn looks_like_ply(opening: &str) -> bool {
    opening.split_ascii_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("ply"))
}

/// Where `end_header` starts a line. A comment may mention it too.
fn header_length(bytes: &[u8]) -> Option<usize> {
    let starts_line =
        |&at: &usize| matches!(bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t')), Some(b'\n' | b'\r'));
    memchr::memmem::find_iter(bytes, END).find(starts_line)
}

pub fn read(file: &[u8], side_files: &SideFiles, progress: &Progress) -> Result<Soup, Cause> {
    let no_header = || Cause::Unsupported("it has no PLY header that ends in end_header".into());
    let binary = header_length(file)
        .map(|length| Header::parse(&text::decode(&file[..length])).map(|header| (header, length)))
        .transpose()?;
    if let Some((header, length)) = binary.filter(|(header, _)| header.encoding != Encoding::Text) {
        // The data may itself begin with a line end, so only the kind that the header uses is skipped.
        let (before, after) = (&file[..length], &file[length + END.len()..]);
        let spaces = after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let is_crlf = after[spaces..].starts_with(b"\r\n") && before.contains(&b'\n');
        let mut bytes = Bytes::new(file);
        bytes.take(length + END.len() + spaces + 1 + usize::from(is_crlf), "its header")?;
        let size = bytes.rest().len();
        return read_body(&header, Body::Binary(bytes, header.encoding), size, side_files);
    }
    let text = text::decode(file);
    let length = header_length(text.as_bytes()).ok_or_else(no_header)?;
    let header = Header { encoding: Encoding::Text, ..Header::parse(&text[..length])? };
    read_body(
        &header,
        Body::Text(Words::new(&text, progress).starting_at(length + END.len())),
        text.len() - length,
        side_files,
    )
}

fn read_body(header: &Header, mut body: Body, size: usize, side_files: &SideFiles) -> Result<Soup, Cause> {
    let needed = |element: &&Element| element.count.saturating_mul(element.least_bytes(header.encoding));
    if let Some(Element { name, count, .. }) = header.elements.iter().find(|element| needed(element) > size as u64) {
        return Err(
            body.fault(format!("its header promises {count} of the element {name}, which {size} bytes cannot hold"))
        );
    }
    let vertex_count =
        header.elements.iter().find(|element| element.name == "vertex").map_or(0, |element| element.count);
    let mut reader = Reader {
        soup: Soup::default(),
        positions: Vec::new(),
        colours: Vec::new(),
        face_uvs: Vec::new(),
        face_colours: Vec::new(),
        vertex_count,
    };
    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        match element.name.as_str() {
            "vertex" if reader.positions.is_empty() => reader.vertices(element, &mut body)?,
            "face" | "tristrips" => reader.faces(element, &mut body)?,
            _ => (0..element.count)
                .try_fold(Row::default(), |mut row, _| body.read(element, &mut row).map(|()| row))
                .map(drop)?,
        }
    }
    let mut textures = Textures::new(side_files);
    let material =
        |name: &String| Material { name: name.clone(), texture: textures.get(name, None), ..Material::default() };
    reader.soup.materials = header.texture_files.iter().map(material).collect();
    reader.soup.warnings = textures.warnings;
    reader.finish()
}

struct Reader {
    soup: Soup,
    positions: Vec<Vector3<f64>>,
    colours: Vec<Colour>,
    /// These two wait until the end, since the vertices may come after the faces.
    face_uvs: Vec<(usize, [f32; 2])>,
    face_colours: Vec<(usize, Colour)>,
    vertex_count: u64,
}

/// Reads a colour from a row, whatever type its channels have. Floats are left as they are.
fn colour_reader(element: &Element) -> Option<impl Fn(&Row) -> [f32; 3] + use<>> {
    let channels = element.find_all([
        &["red", "r", "diffuse_red"],
        &["green", "g", "diffuse_green"],
        &["blue", "b", "diffuse_blue"],
    ])?;
    let scalar = element.properties[channels[0]].scalar;
    Some(move |row: &Row| {
        let values = channels.map(|channel| row.value(channel) as f32);
        let full = match scalar {
            Scalar::Float(_) => 1.0,
            Scalar::Unsigned(2) => 65535.0,
            _ => 255.0,
        };
        values.map(|value| value / full)
    })
}

impl Reader {
    fn vertices(&mut self, element: &Element, body: &mut Body) -> Result<(), Cause> {
        let place = element
            .find_all([&["x"], &["y"], &["z"]])
            .ok_or_else(|| Cause::Unsupported("its vertices have no x, y and z".into()))?;
        let normal = element.find_all([&["nx"], &["ny"], &["nz"]]);
        let uv = element.find_all([&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"]]);
        let (colour, mut row) = (colour_reader(element), Row::default());
        for _ in 0..element.count {
            body.read(element, &mut row)?;
            self.positions.push(place.map(|at| row.value(at)).into());
            self.soup.normals.extend(normal.map(|normal| Vector::from(normal.map(|at| row.value(at) as f32))));
            self.soup.uvs.extend(uv.map(|uv| uv.map(|at| row.value(at) as f32)));
            self.colours.extend(colour.as_ref().map(|colour| Colour(colour(&row))));
        }
        Ok(())
    }

    fn faces(&mut self, element: &Element, body: &mut Body) -> Result<(), Cause> {
        let indices = element
            .find(&["vertex_index", "vertex_indices"])
            .or(element.properties.iter().position(|property| property.list.is_some()));
        let indices = indices.ok_or_else(|| Cause::Unsupported("its faces have no list of vertices".into()))?;
        let (uvs, texture, colour) =
            (element.find(&["texcoord"]), element.find(&["texnumber"]), colour_reader(element));
        let (is_strip, mut row) = (element.name == "tristrips", Row::default());
        for _ in 0..element.count {
            body.read(element, &mut row)?;
            let list = row.list(indices);
            if let Some(index) = list
                .iter()
                .find(|&&index| !((0.0..self.vertex_count as f64).contains(&index) || is_strip && index == -1.0))
            {
                return Err(body.fault(format!("a face uses vertex {index}, but the file has {}", self.vertex_count)));
            }
            let corner = |index: &f64| Corner { position: *index as u32, uv: *index as u32, normal: *index as u32 };
            let (first, material) = (self.soup.corners.len(), texture.map_or(0, |at| row.value(at) as u32));
            if is_strip {
                // Every other triangle comes out turned over, which the clean-up puts right.
                let triangles = list.split(|&index| index == -1.0).flat_map(|strip| strip.windows(3));
                triangles.for_each(|triangle| self.soup.push_face(triangle.iter().map(corner), material));
            } else if list.len() >= 3 {
                self.soup.push_face(list.iter().map(corner), material);
                let own = uvs.map_or(&[][..], |at| row.list(at)).as_chunks::<2>().0;
                self.face_uvs
                    .extend((first..self.soup.corners.len()).zip(own.iter().map(|uv| uv.map(|value| value as f32))));
            }
            if let Some(colour) = &colour {
                self.face_colours.extend((first..self.soup.corners.len()).map(|corner| (corner, Colour(colour(&row)))));
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Soup, Cause> {
        let Self { mut soup, mut positions, colours, face_uvs, face_colours, vertex_count } = self;
        let all = colours.iter().chain(face_colours.iter().map(|(_, colour)| colour));
        let full = super::full_colour(all.flat_map(|colour| colour.0));
        let scaled = |colour: Colour| Colour(colour.0.map(|channel| channel / full));
        soup.colours = colours.into_iter().map(|colour| scaled(colour).opaque_bytes()).collect();
        if (positions.len() as u64) < vertex_count {
            return Err(Cause::Unsupported("its vertices have no x, y and z".into()));
        }
        soup.uvs.resize(if face_uvs.is_empty() { soup.uvs.len() } else { positions.len() }, [0.0; 2]);
        for (corner, uv) in face_uvs {
            soup.corners[corner].uv = soup.uvs.len() as u32;
            soup.uvs.push(uv);
        }
        // The vertices' colours say more.
        if soup.colours.is_empty() {
            for (corner, colour) in face_colours {
                soup.corners[corner].position =
                    soup.coloured_copy(&mut positions, soup.corners[corner].position, scaled(colour));
            }
        }
        Ok(soup.placed_at(positions))
    }
}
