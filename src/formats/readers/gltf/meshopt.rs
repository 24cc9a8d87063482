//! Buffer views under EXT_meshopt_compression or KHR_meshopt_compression.
//!
//! The C++ decoder asserts what it is told of sizes, so all of that is checked here first.

use bytemuck::Pod;
use serde_json::Value;

use super::sections::index_in;
use crate::formats::common::text::excerpt;
use crate::formats::error::{Cause, invalid};

/// No stream unpacks to more than this many times its own size.
const BEST_RATIO: usize = 1024;

pub struct Stream<'a> {
    bytes: &'a [u8],
    count: usize,
    stride: usize,
    mode: &'a str,
    filter: &'a str,
}

/// `None` if the view is not compressed.
pub fn keys_of(view: &Value) -> Option<&Value> {
    let names = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
    names.into_iter().map(|name| &view["extensions"][name]).find(|keys| keys.is_object())
}

impl<'a> Stream<'a> {
    pub fn new(keys: &'a Value, bytes: &'a [u8]) -> Result<Self, Cause> {
        let [count, stride] = ["count", "byteStride"].map(|key| index_in(&keys[key]).unwrap_or(0));
        if count.saturating_mul(stride) / BEST_RATIO > bytes.len() {
            return Err(invalid(format!(
                "it claims {count} elements, which {} bytes of meshopt cannot hold",
                bytes.len()
            )));
        }
        let mode = keys["mode"].as_str().unwrap_or_default();
        Ok(Self { bytes, count, stride, mode, filter: keys["filter"].as_str().unwrap_or("NONE") })
    }

    pub fn unpacked_length(&self) -> usize {
        self.count * self.stride
    }

    pub fn unpack(&self) -> Result<Vec<u8>, Cause> {
        let Self { bytes, count, stride, mode, filter } = *self;
        let unpacked = match (mode, stride) {
            ("ATTRIBUTES", _) => vertices(bytes, count, stride),
            ("TRIANGLES", 2) if count.is_multiple_of(3) => as_bytes(meshopt::decode_index_buffer::<u16>(bytes, count)),
            ("TRIANGLES", 4) if count.is_multiple_of(3) => as_bytes(meshopt::decode_index_buffer::<u32>(bytes, count)),
            ("INDICES", 2) => as_bytes(meshopt::decode_index_sequence::<u16>(bytes, count)),
            ("INDICES", 4) => as_bytes(meshopt::decode_index_sequence::<u32>(bytes, count)),
            _ => None,
        };
        let unpacked = unpacked.ok_or_else(|| invalid("its meshopt data is cut short or damaged"))?;
        Ok(match (filter, stride) {
            ("NONE", _) => unpacked,
            ("OCTAHEDRAL", 4) => filtered(&unpacked, meshopt::decode_filter_oct::<i8>),
            ("OCTAHEDRAL", 8) => filtered(&unpacked, meshopt::decode_filter_oct::<i16>),
            ("QUATERNION", 8) => filtered(&unpacked, meshopt::decode_filter_quat),
            ("EXPONENTIAL", _) if stride.is_multiple_of(4) => filtered(&unpacked, meshopt::decode_filter_exp::<1>),
            ("COLOR", 4) => filtered(&unpacked, meshopt::decode_filter_color::<u8>),
            ("COLOR", 8) => filtered(&unpacked, meshopt::decode_filter_color::<u16>),
            _ => return Err(invalid(format!("meshopt has no filter {} for {stride} bytes", excerpt(filter)))),
        })
    }
}

fn as_bytes<T: Pod>(decoded: meshopt::Result<Vec<T>>) -> Option<Vec<u8>> {
    Some(bytemuck::cast_slice(&decoded.ok()?).to_vec())
}

fn filtered<T: Pod>(bytes: &[u8], filter: fn(&mut [T])) -> Vec<u8> {
    let mut elements: Vec<T> = bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect();
    filter(&mut elements);
    bytemuck::cast_slice(&elements).to_vec()
}

/// The safe decoder takes the stride from a type, so there is one for each that the format allows.
fn vertices(bytes: &[u8], count: usize, stride: usize) -> Option<Vec<u8>> {
    #[derive(Clone)]
    struct Vertex<const BYTES: usize>([u8; BYTES]);

    impl<const BYTES: usize> Default for Vertex<BYTES> {
        fn default() -> Self {
            Self([0; BYTES])
        }
    }

    fn decode<const BYTES: usize>(bytes: &[u8], count: usize) -> Option<Vec<u8>> {
        let vertices: Vec<Vertex<BYTES>> = meshopt::decode_vertex_buffer(bytes, count).ok()?;
        Some(Vec::from_iter(vertices.into_iter().map(|vertex| vertex.0)).into_flattened())
    }

    macro_rules! by_stride {
        ($($stride:literal)+) => {
            match stride {
                $($stride => decode::<$stride>(bytes, count),)+
                _ => None,
            }
        };
    }
    by_stride!(
        4 8 12 16 20 24 28 32 36 40 44 48 52 56 60 64 68 72 76 80 84 88 92 96 100 104 108 112 116 120 124 128 132 136 140
        144 148 152 156 160 164 168 172 176 180 184 188 192 196 200 204 208 212 216 220 224 228 232 236 240 244 248 252 256
    )
}
