//! A `<mesh>`: its sources, and every form of polygon.

use std::rc::Rc;

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use super::document::{Document, indices, numbers};
use crate::asset::{Corner, Face, Soup};
use crate::formats::common::vertices::{Attributes, Vertices};
use crate::formats::common::xml::Element;
use crate::formats::error::Cause;
use crate::params::Colour;

/// What an instance makes of a primitive's material symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Binding {
    pub material: u32,
    /// The set of UVs that its texture is on, if it says.
    pub uv_set: Option<usize>,
}

/// A `<source>`, through its accessor.
struct Array {
    numbers: Vec<f64>,
    offset: usize,
    stride: usize,
}

struct Input {
    array: Rc<Array>,
    /// Among the indices of a corner.
    offset: usize,
}

#[derive(Default)]
struct Inputs {
    position: Option<Input>,
    normal: Option<Input>,
    uv: Option<Input>,
    colour: Option<Input>,
    /// Indices to a corner.
    width: usize,
}

pub struct MeshReader<'a> {
    document: &'a Document<'a>,
    /// By the address of each source that has been read.
    arrays: FxHashMap<*const Element<'a>, Rc<Array>>,
    triangle_count: usize,
    pub warnings: Vec<String>,
}

impl Array {
    fn count(&self) -> usize {
        self.numbers.len().saturating_sub(self.offset) / self.stride
    }

    fn get<const N: usize>(&self, index: usize) -> Option<[f64; N]> {
        (N <= self.stride && index < self.count())
            .then(|| std::array::from_fn(|k| self.numbers[self.offset + index * self.stride + k]))
    }
}

impl Inputs {
    fn attributes(&self, corner: &[u32]) -> Attributes {
        fn get<const N: usize>(input: &Option<Input>, corner: &[u32]) -> Option<[f32; N]> {
            let input = input.as_ref()?;
            Some(input.array.get(corner[input.offset] as usize)?.map(|value| value as f32))
        }
        let colour = get(&self.colour, corner).map(|rgb: [f32; 3]| Colour(rgb).opaque_bytes());
        Attributes { normal: get(&self.normal, corner).map(Into::into), uv: get(&self.uv, corner), colour }
    }
}

impl<'a> MeshReader<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        Self { document, arrays: FxHashMap::default(), triangle_count: 0, warnings: Vec::new() }
    }

    pub fn read(&mut self, geometry: &'a Element<'a>, bindings: &[(&str, Binding)]) -> Result<Soup, Cause> {
        let Some(mesh) = geometry.child("mesh") else {
            self.warnings.push("its splines and free-form surfaces are not drawn".into());
            return Ok(Soup::default());
        };
        let mut of_vertices = Inputs::default();
        let shared = mesh.child("vertices").into_iter().flat_map(|vertices| vertices.all("input"));
        for input in shared.clone() {
            self.add_input(input, 0, None, &mut of_vertices)?;
        }
        let Some(Input { array: positions, .. }) = of_vertices.position else { return Ok(Soup::default()) };
        let mut vertices = Vertices::new(positions.count());
        for primitive in &mesh.children {
            match primitive.tag.name {
                "lines" | "linestrips" => self.warnings.push("its lines are not drawn".into()),
                "triangles" | "polylist" | "polygons" | "trifans" | "tristrips" => {
                    let symbol = primitive.tag.get("material").unwrap_or_default();
                    let found = bindings.binary_search_by_key(&symbol, |(symbol, _)| symbol).ok();
                    let binding = found.map(|index| bindings[index].1);
                    let inputs = self.inputs(primitive, shared.clone(), binding.and_then(|binding| binding.uv_set))?;
                    let face = Face::of_material(binding.map_or(Face::NO_MATERIAL, |binding| binding.material));
                    self.read_primitive(primitive, &inputs, face, &mut vertices)?;
                }
                _ => {}
            }
        }
        Ok(vertices.into_soup(|index| positions.get(index).map_or(Vector3::repeat(f64::NAN), Vector3::from)))
    }

    fn inputs(
        &mut self,
        primitive: &'a Element<'a>,
        of_vertices: impl Iterator<Item = &'a Element<'a>> + Clone,
        uv_set: Option<usize>,
    ) -> Result<Inputs, Cause> {
        /// Far more than any exporter has.
        const MOST_INPUTS: usize = 64;
        let mut inputs = Inputs::default();
        for input in primitive.all("input").take(MOST_INPUTS) {
            let offset = input.tag.index("offset")?.unwrap_or(0);
            inputs.width = inputs.width.max(offset.saturating_add(1));
            if input.tag.get("semantic") == Some("VERTEX") {
                of_vertices
                    .clone()
                    .take(MOST_INPUTS)
                    .try_for_each(|shared| self.add_input(shared, offset, None, &mut inputs))?;
            } else {
                self.add_input(input, offset, uv_set, &mut inputs)?;
            }
        }
        Ok(inputs)
    }

    /// A fault in anything but the positions costs only that attribute.
    fn add_input(
        &mut self,
        input: &Element,
        offset: usize,
        uv_set: Option<usize>,
        inputs: &mut Inputs,
    ) -> Result<(), Cause> {
        let semantic = input.tag.get("semantic");
        let is_wanted_set = uv_set.is_some() && input.tag.index("set").ok().flatten() == uv_set;
        let slot = match semantic {
            Some("POSITION") if inputs.position.is_none() => &mut inputs.position,
            Some("NORMAL") => &mut inputs.normal,
            Some("TEXCOORD") if inputs.uv.is_none() || is_wanted_set => &mut inputs.uv,
            Some("COLOR") if inputs.colour.is_none() => &mut inputs.colour,
            _ => return Ok(()),
        };
        match self.array(input) {
            Ok(array) => *slot = Some(Input { array, offset }),
            Err(cause) if semantic == Some("POSITION") => return Err(cause),
            Err(_) => self.warnings.push(format!("a mesh's {} source is damaged", semantic.unwrap_or_default())),
        }
        Ok(())
    }

    fn array(&mut self, input: &Element) -> Result<Rc<Array>, Cause> {
        let source = self.document.follow(input, "source", "source")?;
        if let Some(array) = self.arrays.get(&std::ptr::from_ref(source)) {
            return Ok(array.clone());
        }
        let accessor = source.find("accessor").ok_or_else(|| source.tag.fault("it has no accessor"))?;
        let list =
            source.child("float_array").map_or_else(|| self.document.follow(accessor, "source", "float_array"), Ok)?;
        let array = Rc::new(Array {
            numbers: numbers(list)?,
            offset: accessor.tag.index("offset")?.unwrap_or(0),
            stride: accessor.tag.index("stride")?.unwrap_or(accessor.children.len()).max(1),
        });
        self.arrays.insert(source, array.clone());
        Ok(array)
    }

    fn read_primitive(
        &mut self,
        primitive: &Element,
        inputs: &Inputs,
        face: Face,
        vertices: &mut Vertices,
    ) -> Result<(), Cause> {
        let Some(position) = &inputs.position else { return Err(primitive.tag.fault("it has no positions")) };
        if primitive.child("ph").is_some() {
            self.warnings.push("the holes in its polygons are filled".into());
        }
        let with_holes = primitive.all("ph").filter_map(|polygon| polygon.child("p"));
        for list in primitive.all("p").chain(with_holes) {
            let list_indices = indices(list)?;
            if !list_indices.len().is_multiple_of(inputs.width) {
                return Err(list.tag.fault("it ends within a corner"));
            }
            let count = list_indices.len() / inputs.width;
            self.count_triangles(if primitive.tag.name == "triangles" {
                count / 3
            } else {
                count.saturating_sub(2) / 2
            })?;
            let corner = |corner: &[u32]| {
                let index = corner[position.offset];
                let missing =
                    || list.tag.fault(format!("it uses vertex {index}, but its mesh has {}", position.array.count()));
                vertices.corner(index as usize, inputs.attributes(corner)).ok_or_else(missing)
            };
            let corners: Vec<Corner> = list_indices.chunks_exact(inputs.width).map(corner).collect::<Result<_, _>>()?;
            add_faces(primitive, &corners, face, &mut vertices.soup)?;
        }
        Ok(())
    }

    /// Instances with other materials are read again, so the file's size is no bound. Memory is tried now and then.
    fn count_triangles(&mut self, more: usize) -> Result<(), Cause> {
        const STEP: usize = 1 << 16;
        let before = self.triangle_count;
        self.triangle_count += more;
        if self.triangle_count / STEP > before / STEP {
            Soup::check_size(self.triangle_count)?;
        }
        Ok(())
    }
}

fn add_faces(primitive: &Element, corners: &[Corner], face: Face, soup: &mut Soup) -> Result<(), Cause> {
    let mut add = |polygon: &[Corner]| {
        if polygon.len() >= 3 {
            soup.push_face(polygon.iter().copied(), face);
        }
    };
    match (primitive.tag.name, primitive.child("vcount")) {
        ("polylist", Some(counts)) => {
            let mut rest = corners;
            for count in indices(counts)? {
                let cut_short = || counts.tag.fault("it counts more corners than there are");
                let (polygon, after) = rest.split_at_checked(count as usize).ok_or_else(cut_short)?;
                add(polygon);
                rest = after;
            }
        }
        ("triangles" | "polylist", _) => corners.chunks(3).for_each(add),
        ("trifans", _) => (2..corners.len()).for_each(|n| add(&[corners[0], corners[n - 1], corners[n]])),
        ("tristrips", _) => {
            (2..corners.len()).for_each(|n| add(&[corners[n - 2], corners[n - 1 + n % 2], corners[n - n % 2]]))
        }
        _ => add(corners),
    }
    Ok(())
}
