//! One model part of the package. It is read as a stream, since every vertex and triangle is an element.

use nalgebra::{Matrix4, Matrix4x3, Vector3};
use rustc_hash::FxHashMap;

use super::painting;
use crate::asset::{Soup, Unit, Wrap};
use crate::formats::common::text::{excerpt, number};
use crate::formats::common::xml::{self, Tag, Token, Tokens};
use crate::formats::error::{Cause, invalid};
use crate::limits;
use crate::progress::Progress;

pub type Id = u32;
pub type Rgba = [u8; 4];
/// Turns a path, or none for this part, into the index of a document.
pub type DocumentIndex<'a> = &'a mut dyn FnMut(Option<String>) -> Result<usize, Cause>;

#[derive(Default)]
pub struct Document {
    pub unit: Option<Unit>,
    pub objects: FxHashMap<Id, Object>,
    pub groups: FxHashMap<Id, Group>,
    pub textures: FxHashMap<Id, Texture>,
    pub build: Vec<Reference>,
    pub warnings: Vec<&'static str>,
}

#[derive(Default)]
pub struct Object {
    pub name: Option<String>,
    /// For the triangles that have none of their own.
    pub property: Option<Property>,
    pub positions: Vec<Vector3<f64>>,
    pub triangles: Vec<Triangle>,
    pub components: Vec<Reference>,
}

pub struct Triangle {
    pub corners: [u32; 3],
    pub property: Option<Property>,
    /// That a slicer painted it with, from 1; or 0.
    pub filament: u8,
}

#[derive(Clone, Copy)]
pub struct Property {
    pub group: Id,
    /// Into the group, for each corner.
    pub indices: [u32; 3],
}

/// A build item or a component.
pub struct Reference {
    pub document: usize,
    pub object: Id,
    pub transform: Matrix4<f64>,
}

pub enum Group {
    Materials(Vec<BaseMaterial>),
    Colours(Vec<Rgba>),
    Uvs {
        texture: Id,
        uvs: Vec<[f32; 2]>,
    },
    /// Each entry has an index into each of the groups, from the bottom layer up.
    Layers {
        groups: Vec<Id>,
        entries: Vec<Vec<u32>>,
    },
}

pub struct BaseMaterial {
    pub name: String,
    pub colour: Option<Rgba>,
}

pub struct Texture {
    pub path: String,
    pub wrap: [Wrap; 2],
    pub is_nearest: bool,
}

struct Parser<'a> {
    document: Document,
    index_of: DocumentIndex<'a>,
    /// The latest of each.
    object: Option<(Id, Object)>,
    group: Id,
    other_elements: usize,
}

impl Document {
    pub fn parse(text: &str, index_of: DocumentIndex, progress: &Progress) -> Result<Self, Cause> {
        Soup::check_size(memchr::memmem::find_iter(text.as_bytes(), "<triangle ").count())?;
        if !limits::can_allocate(2 * text.len()) {
            return Err(invalid("there is not enough memory to read it"));
        }
        let mut parser = Parser { document: Self::default(), index_of, object: None, group: 0, other_elements: 0 };
        let mut tokens = Tokens::new(text, progress);
        while let Some(token) = tokens.next()? {
            if let Token::Open(tag) = token {
                parser.take(tag)?;
            }
        }
        parser.document.objects.extend(parser.object);
        parser.document.warnings.sort_unstable();
        parser.document.warnings.dedup();
        Ok(parser.document)
    }
}

impl Parser<'_> {
    fn take(&mut self, tag: Tag) -> Result<(), Cause> {
        match (tag.name, &mut self.object) {
            ("vertex", Some((_, object))) => object.positions.push(position(tag)?),
            ("triangle", Some((_, object))) => {
                let triangle = triangle(tag, object, &mut self.document.warnings)?;
                object.triangles.push(triangle);
            }
            ("color" | "tex2coord", _) => self.add_to_group(tag),
            _ if self.other_elements == limits::RESOURCES => return Err(xml::too_many_elements(limits::RESOURCES)),
            _ => {
                self.other_elements += 1;
                self.take_structure(tag)?;
            }
        }
        Ok(())
    }

    fn take_structure(&mut self, tag: Tag) -> Result<(), Cause> {
        match tag.name {
            "model" => self.document.unit = unit(tag.get("unit").unwrap_or("millimeter")),
            "object" => {
                let property =
                    id(tag, "pid").ok().map(|group| Property { group, indices: [id(tag, "pindex").unwrap_or(0); 3] });
                let object = Object { name: tag.text_of("name"), property, ..Object::default() };
                self.document.objects.extend(self.object.replace((id(tag, "id")?, object)));
            }
            "component" | "item" => {
                let document = (self.index_of)(tag.text_of("path"))?;
                let reference = Reference { document, object: id(tag, "objectid")?, transform: transform(tag)? };
                match &mut self.object {
                    Some((_, object)) if tag.name == "component" => object.components.push(reference),
                    _ => self.document.build.push(reference),
                }
            }
            "basematerials" => self.begin_group(tag, Group::Materials(Vec::new())),
            "colorgroup" => self.begin_group(tag, Group::Colours(Vec::new())),
            "texture2dgroup" => {
                self.begin_group(tag, Group::Uvs { texture: id(tag, "texid").unwrap_or(0), uvs: Vec::new() })
            }
            "multiproperties" => {
                self.begin_group(tag, Group::Layers { groups: indices(tag, "pids"), entries: Vec::new() })
            }
            "base" | "multi" => self.add_to_group(tag),
            "texture2d" => drop(self.document.textures.insert(id(tag, "id").unwrap_or(0), texture(tag))),
            "compositematerials" => self.document.warnings.push("its mixed materials are not drawn"),
            "beamlattice" => self.document.warnings.push("its beam lattices are not drawn"),
            "displacementmesh" => self.document.warnings.push("its displacement is not drawn"),
            "booleanshape" | "levelset" => self.document.warnings.push("its boolean and implicit shapes are not drawn"),
            _ => {}
        }
        Ok(())
    }

    fn begin_group(&mut self, tag: Tag, group: Group) {
        self.group = id(tag, "id").unwrap_or(0);
        self.document.groups.insert(self.group, group);
    }

    fn add_to_group(&mut self, tag: Tag) {
        match self.document.groups.get_mut(&self.group) {
            Some(Group::Materials(materials)) => materials.push(BaseMaterial {
                name: tag.text_of("name").unwrap_or_default(),
                colour: tag.get("displaycolor").and_then(colour),
            }),
            Some(Group::Colours(colours)) => colours.push(tag.get("color").and_then(colour).unwrap_or([255; 4])),
            Some(Group::Uvs { uvs, .. }) => {
                uvs.push(["u", "v"].map(|axis| tag.get(axis).and_then(number).unwrap_or(0.0) as f32))
            }
            Some(Group::Layers { entries, .. }) => entries.push(indices(tag, "pindices")),
            None => {}
        }
    }
}

fn id(tag: Tag, name: &str) -> Result<Id, Cause> {
    tag.index(name)?.map(|id| id as Id).ok_or_else(|| tag.fault(format!("it has no {name}")))
}

fn indices(tag: Tag, name: &str) -> Vec<u32> {
    tag.get(name).unwrap_or_default().split_ascii_whitespace().map(|word| word.parse().unwrap_or(0)).collect()
}

fn unit(name: &str) -> Option<Unit> {
    Some(match name {
        "micron" => Unit::Micrometre,
        "millimeter" => Unit::Millimetre,
        "centimeter" => Unit::Centimetre,
        "meter" => Unit::Metre,
        "inch" => Unit::Inch,
        "foot" => Unit::Foot,
        _ => return None,
    })
}

/// `#RRGGBB` or `#RRGGBBAA`.
pub fn colour(text: &str) -> Option<Rgba> {
    let digits = text.trim().strip_prefix('#')?;
    let value = u32::from_str_radix(digits, 16).ok()?;
    match digits.len() {
        6 => Some((value << 8 | 0xff).to_be_bytes()),
        8 => Some(value.to_be_bytes()),
        _ => None,
    }
}

fn position(tag: Tag) -> Result<Vector3<f64>, Cause> {
    let mut coordinates = [None; 3];
    for (name, value) in tag.attributes() {
        if let [axis @ b'x'..=b'z'] = name.as_bytes() {
            coordinates[usize::from(axis - b'x')] = number(value.trim());
        }
    }
    match coordinates {
        [Some(x), Some(y), Some(z)] => Ok(Vector3::new(x, y, z)),
        _ => Err(tag.fault("its x, y and z are not all numbers")),
    }
}

fn triangle(tag: Tag, object: &Object, warnings: &mut Vec<&'static str>) -> Result<Triangle, Cause> {
    let mut corners = [u32::MAX; 3];
    let mut indices = [None; 3];
    let mut group = object.property.map(|property| property.group);
    let mut filament = 0;
    for (name, value) in tag.attributes() {
        let index = || value.trim().parse::<u32>().ok();
        match name.as_bytes() {
            [b'v', corner @ b'1'..=b'3'] => corners[usize::from(corner - b'1')] = index().unwrap_or(u32::MAX),
            [b'p', corner @ b'1'..=b'3'] => indices[usize::from(corner - b'1')] = index(),
            b"pid" => group = index(),
            b"paint_color" | b"mmu_segmentation" => {
                let paint = painting::read(value);
                filament = paint.filament;
                if paint.is_mixed && warnings.last() != Some(&painting::MIXED) {
                    warnings.push(painting::MIXED);
                }
            }
            _ => {}
        }
    }
    if let Some(corner) = corners.iter().position(|&corner| corner as usize >= object.positions.len()) {
        let written = excerpt(tag.get(["v1", "v2", "v3"][corner]).unwrap_or_default());
        return Err(tag.fault(format!("it uses vertex '{written}', but its mesh has {}", object.positions.len())));
    }
    let own = group
        .zip(indices[0])
        .map(|(group, first)| Property { group, indices: indices.map(|index| index.unwrap_or(first)) });
    Ok(Triangle { corners, property: own.or(object.property), filament })
}

/// The file's points are rows, so its rows are our columns.
fn transform(tag: Tag) -> Result<Matrix4<f64>, Cause> {
    let mut matrix = Matrix4::identity();
    let Some(text) = tag.get("transform").filter(|text| !text.trim().is_empty()) else { return Ok(matrix) };
    let numbers: Option<Vec<f64>> = text.split_ascii_whitespace().map(number).collect();
    let numbers =
        numbers.filter(|numbers| numbers.len() == 12).ok_or_else(|| tag.fault("its transform is not 12 numbers"))?;
    matrix.fixed_view_mut::<3, 4>(0, 0).copy_from(&Matrix4x3::from_row_slice(&numbers).transpose());
    Ok(matrix)
}

fn texture(tag: Tag) -> Texture {
    let wrap = |name: &str| match tag.get(name) {
        Some("mirror") => Wrap::Mirror,
        Some("clamp" | "none") => Wrap::Clamp,
        _ => Wrap::Repeat,
    };
    let path = tag.text_of("path").unwrap_or_default();
    Texture {
        path: percent_encoding::percent_decode_str(&path).decode_utf8_lossy().into(),
        wrap: ["tilestyleu", "tilestylev"].map(wrap),
        is_nearest: tag.get("filter") == Some("nearest"),
    }
}
