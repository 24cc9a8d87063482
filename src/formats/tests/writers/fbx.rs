//! Builds FBX files for tests, as text or binary.

use std::io::Write;

use base64::Engine;

/// Time is counted in these to a second.
pub const TICKS: i64 = 46_186_158_000;

#[derive(Clone)]
pub enum Field {
    Int(i64),
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    Ints(Vec<i32>),
    Times(Vec<i64>),
    Numbers(Vec<f64>),
}

#[derive(Clone)]
pub struct Record {
    name: &'static str,
    fields: Vec<Field>,
    children: Vec<Record>,
}

#[derive(Default)]
pub struct Fbx {
    pub settings: Vec<Record>,
    objects: Vec<Record>,
    connections: Vec<Record>,
}

pub fn text(text: &str) -> Field {
    Field::Text(text.into())
}

pub fn leaf(name: &'static str, field: Field) -> Record {
    Record { name, fields: vec![field], children: Vec::new() }
}

pub fn group(name: &'static str, children: Vec<Record>) -> Record {
    Record { name, fields: Vec::new(), children }
}

/// For a `Properties70` group.
pub fn property(name: &str, values: &[f64]) -> Record {
    let kind = if values.len() == 3 { "Vector3D" } else { "double" };
    let fields = [name, kind, "", "A"].map(text).into_iter().chain(values.iter().map(|&value| Field::Number(value)));
    Record { name: "P", fields: fields.collect(), children: Vec::new() }
}

/// Such as `LayerElementUV`.
pub fn layer(name: &'static str, mapping: &str, values: Record) -> Record {
    let reference = if values.name == "Materials" { "IndexToDirect" } else { "Direct" };
    let children =
        vec![leaf("MappingInformationType", text(mapping)), leaf("ReferenceInformationType", text(reference)), values];
    Record { name, fields: vec![Field::Int(0)], children }
}

impl Fbx {
    /// Returns its id. `name` is as in `Model::cube`.
    pub fn add(&mut self, record: &'static str, name: &str, kind: &str, children: Vec<Record>) -> i64 {
        let id = self.objects.len() as i64 + 100;
        self.objects.push(Record { name: record, fields: vec![Field::Int(id), text(name), text(kind)], children });
        id
    }

    /// The root is 0. With a `property`, it is to that of the parent.
    pub fn connect(&mut self, child: i64, parent: i64, property: Option<&str>) {
        let mut fields =
            vec![text(if property.is_some() { "OP" } else { "OO" }), Field::Int(child), Field::Int(parent)];
        fields.extend(property.map(text));
        self.connections.push(Record { name: "C", fields, children: Vec::new() });
    }

    pub fn node(&mut self, name: &str, parent: i64, properties: Vec<Record>) -> i64 {
        let node = self.add("Model", &format!("Model::{name}"), "Mesh", vec![group("Properties70", properties)]);
        self.connect(node, parent, None);
        node
    }

    pub fn geometry(&mut self, node: i64, positions: &[[f32; 3]], polygons: &[Vec<i32>], layers: Vec<Record>) -> i64 {
        // A polygon's last index is stored inverted.
        let corners = |polygon: &Vec<i32>| [&polygon[..polygon.len() - 1], &[!polygon[polygon.len() - 1]]].concat();
        let mut children = vec![
            leaf("Vertices", Field::Numbers(positions.as_flattened().iter().map(|&value| value.into()).collect())),
            leaf("PolygonVertexIndex", Field::Ints(polygons.iter().flat_map(corners).collect())),
        ];
        children.extend(layers);
        let geometry = self.add("Geometry", "Geometry::", "Mesh", children);
        self.connect(geometry, node, None);
        geometry
    }

    /// Linear keys, a second apart, on one channel of a property.
    pub fn animate(&mut self, clip: &str, target: i64, property: &str, channel: &str, values: &[f64]) {
        const LINEAR: i32 = 4;
        let stack = self.add("AnimationStack", &format!("AnimStack::{clip}"), "", Vec::new());
        let layer = self.add("AnimationLayer", "AnimLayer::", "", Vec::new());
        let curves = self.add("AnimationCurveNode", "AnimCurveNode::", "", Vec::new());
        let keys = vec![
            leaf("KeyTime", Field::Times((0..values.len() as i64).map(|second| second * TICKS).collect())),
            leaf("KeyValueFloat", Field::Numbers(values.into())),
            leaf("KeyAttrFlags", Field::Ints(vec![LINEAR])),
            leaf("KeyAttrDataFloat", Field::Ints(vec![0; 4])),
            leaf("KeyAttrRefCount", Field::Ints(vec![values.len() as i32])),
        ];
        let curve = self.add("AnimationCurve", "AnimCurve::", "", keys);
        self.connect(layer, stack, None);
        self.connect(curves, layer, None);
        self.connect(curves, target, Some(property));
        self.connect(curve, curves, Some(&format!("d|{channel}")));
    }

    fn sections(&self) -> [Record; 4] {
        [
            group("FBXHeaderExtension", vec![leaf("FBXVersion", Field::Int(7400))]),
            group("GlobalSettings", vec![group("Properties70", self.settings.clone())]),
            group("Objects", self.objects.clone()),
            group("Connections", self.connections.clone()),
        ]
    }

    pub fn text(&self) -> String {
        format!("; FBX 7.4.0 project file\n{}", self.sections().iter().map(Record::text).collect::<String>())
    }

    pub fn binary(&self) -> Vec<u8> {
        let mut bytes = [&b"Kaydara FBX Binary  \0\x1a\0"[..], &7400u32.to_le_bytes()].concat();
        self.sections().iter().for_each(|section| section.write(&mut bytes));
        [&bytes[..], &END].concat()
    }
}

/// An empty record, which ends a list of them.
const END: [u8; 13] = [0; 13];

impl Record {
    fn text(&self) -> String {
        let fields = Vec::from_iter(self.fields.iter().map(Field::text)).join(", ");
        let children: String = self.children.iter().map(Self::text).collect();
        if children.is_empty() && !fields.is_empty() {
            format!("{}: {fields}\n", self.name)
        } else {
            format!("{}: {fields} {{\n{children}}}\n", self.name)
        }
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        let start = bytes.len();
        let fields: Vec<u8> = self.fields.iter().flat_map(Field::bytes).collect();
        bytes.extend([0, self.fields.len() as u32, fields.len() as u32].map(u32::to_le_bytes).as_flattened());
        bytes.extend([&[self.name.len() as u8], self.name.as_bytes(), &fields].concat());
        self.children.iter().for_each(|child| child.write(bytes));
        bytes.extend(&END[..if self.children.is_empty() { 0 } else { END.len() }]);
        let end = (bytes.len() as u32).to_le_bytes();
        bytes[start..start + 4].copy_from_slice(&end);
    }
}

impl Field {
    fn text(&self) -> String {
        fn array(values: &[impl ToString]) -> String {
            format!("*{} {{\na: {}\n}}", values.len(), Vec::from_iter(values.iter().map(ToString::to_string)).join(","))
        }
        match self {
            Self::Int(value) => value.to_string(),
            Self::Number(value) => value.to_string(),
            Self::Text(text) => format!("\"{text}\""),
            Self::Bytes(bytes) => format!(", \"{}\"", base64::engine::general_purpose::STANDARD.encode(bytes)),
            Self::Ints(values) => array(values),
            Self::Times(values) => array(values),
            Self::Numbers(values) => array(values),
        }
    }

    fn bytes(&self) -> Vec<u8> {
        let sized = |kind: u8, data: &[u8]| [&[kind][..], &(data.len() as u32).to_le_bytes(), data].concat();
        // Exporters deflate only the longer ones.
        let array = |kind: u8, count: usize, data: &[u8]| {
            let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(data).unwrap();
            let is_deflated = data.len() > 64;
            let data = if is_deflated { encoder.finish().unwrap() } else { data.into() };
            let header = [count as u32, is_deflated.into(), data.len() as u32].map(u32::to_le_bytes);
            [&[kind], header.as_flattened(), &data].concat()
        };
        match self {
            Self::Int(value) => [&b"L"[..], &value.to_le_bytes()].concat(),
            Self::Number(value) => [&b"D"[..], &value.to_le_bytes()].concat(),
            Self::Text(text) => match text.split_once("::") {
                Some((class, name)) => sized(b'S', format!("{name}\0\x01{class}").as_bytes()),
                None => sized(b'S', text.as_bytes()),
            },
            Self::Bytes(bytes) => sized(b'R', bytes),
            Self::Ints(values) => array(b'i', values.len(), bytemuck::cast_slice(values)),
            Self::Times(values) => array(b'l', values.len(), bytemuck::cast_slice(values)),
            Self::Numbers(values) => array(b'd', values.len(), bytemuck::cast_slice(values)),
        }
    }
}
