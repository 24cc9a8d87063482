//! The JSON of a `.gltf` file, or the chunks of a GLB.

use serde::de::IgnoredAny;
use serde_json::Value;

use crate::formats::common::bytes::Bytes;
use crate::formats::common::source::Source;
use crate::formats::common::{json, text};
use crate::formats::error::{Cause, invalid};

const MAGIC: &[u8] = b"glTF";

pub struct Container<'a> {
    pub document: Value,
    /// The buffer that has no URI.
    pub binary: Option<&'a [u8]>,
}

pub fn recognises_binary(source: Source) -> bool {
    source.bytes.starts_with(MAGIC)
}

/// Only the keys tell it from other models in JSON.
pub fn recognises_text(source: Source) -> bool {
    #[derive(serde::Deserialize)]
    struct Keys {
        asset: Option<IgnoredAny>,
        faces: Option<IgnoredAny>,
    }
    if !json::is_object(&source.opening()) {
        return false;
    }
    let text = source.text();
    text.contains("\"asset\"") && matches!(json::parse(&text), Ok(Keys { asset: Some(_), faces: None }))
}

impl<'a> Container<'a> {
    pub fn text(source: Source) -> Result<Self, Cause> {
        Ok(Self { document: json::parse(&source.text())?, binary: None })
    }

    pub fn binary(file: &'a [u8]) -> Result<Self, Cause> {
        let bytes = &mut Bytes::new(file);
        let [magic, version, _]: [u32; 3] = bytes.value("its header")?;
        if magic.to_le_bytes() != MAGIC {
            return Err(invalid("it does not begin with glTF, as a GLB file does"));
        } else if version != 2 {
            return Err(invalid(format!("it is glTF version {version}, and only 2 is read")));
        }
        let mut document = None;
        let mut binary = None;
        while bytes.rest().len() >= 8 && binary.is_none() {
            let [length, kind]: [u32; 2] = bytes.value("a chunk")?;
            let chunk = bytes.take(length as usize, &format!("a chunk of {length} bytes"))?;
            match &kind.to_le_bytes() {
                b"JSON" => document = Some(json::parse(&text::decode(chunk))?),
                b"BIN\0" => binary = Some(chunk),
                _ => {}
            }
        }
        Ok(Self { document: document.ok_or_else(|| invalid("it has no JSON chunk"))?, binary })
    }
}
