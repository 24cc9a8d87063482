//! The magic number, version and checksum round the body, and the counted lists within it.

use std::io::{self, Write};

use bytemuck::Pod;

use crate::formats::common::bytes::Bytes;
use crate::formats::error::{Cause, invalid};
use crate::limits;

/// The first byte and the line ends show a file that was mangled as text.
pub const MAGIC: &[u8; 8] = b"\x89NPR\r\n\x1a\n";
const VERSION: u32 = 3;
const HEADER_BYTES: u64 = 24;

pub fn corrupt(why: &str) -> Cause {
    invalid(format!("the file is corrupt: {why}"))
}

#[derive(Default)]
pub struct ListWriter(Vec<u8>);

impl ListWriter {
    pub fn push<T: Pod>(&mut self, items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>) {
        let items = items.into_iter();
        self.0.extend((items.len() as u32).to_le_bytes());
        items.for_each(|item| self.0.extend_from_slice(bytemuck::bytes_of(&item)));
    }

    pub fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        let length = self.0.len() as u64;
        if length + HEADER_BYTES > limits::FILE_BYTES {
            return Err(io::Error::other("it would be over the 2 GiB that a model file may have"));
        }
        let [version, checksum] = [VERSION, crc32fast::hash(&self.0)].map(u32::to_le_bytes);
        [&MAGIC[..], &version, &checksum, &length.to_le_bytes(), &self.0]
            .iter()
            .try_for_each(|piece| out.write_all(piece))
    }
}

pub struct ListReader<'a> {
    pub version: u32,
    bytes: Bytes<'a>,
}

impl<'a> ListReader<'a> {
    pub fn open(file: &'a [u8]) -> Result<Self, Cause> {
        let mut bytes = Bytes::new(file);
        if bytes.take(MAGIC.len(), "its header")? != MAGIC {
            return Err(invalid("it does not begin as an .npr file does"));
        }
        let [version, checksum]: [u32; 2] = bytes.value("its header")?;
        if version > VERSION {
            return Err(Cause::Newer { version: version.into(), known: VERSION.into() });
        }
        let length: u64 = bytes.value("its header")?;
        let present = bytes.rest().len() as u64;
        if present < length {
            return Err(invalid(format!("the file is truncated: it has {present} of {length} bytes")));
        } else if version == 0 || present > length || crc32fast::hash(bytes.rest()) != checksum {
            return Err(corrupt("its checksum does not match"));
        }
        Ok(Self { version, bytes })
    }

    /// The next list, with each stored item made into the program's own type.
    pub fn list<Stored: Pod, T>(&mut self, what: &str, convert: impl Fn(Stored) -> T) -> Result<Vec<T>, Cause> {
        let count: u32 = self.bytes.value(what)?;
        Ok(self.bytes.values(count as usize, what)?.into_iter().map(convert).collect())
    }

    /// The next list, as it is stored.
    pub fn plain<T: Pod>(&mut self, what: &str) -> Result<Vec<T>, Cause> {
        self.list(what, |item| item)
    }
}
