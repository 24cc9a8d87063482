//! Reads a whole file.

use std::fs;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use rayon::prelude::*;

use crate::formats::error::{Cause, invalid};
use crate::limits;

/// Refuses pipes and devices, which could block or never end, and files past the limit.
pub fn read_regular(path: &Path) -> Result<Vec<u8>, Cause> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(io::Error::new(error.kind(), "no such file").into()),
        Err(error) => Err(error.into()),
        Ok(about) if about.is_dir() => Err(invalid("it is a folder, not a file")),
        Ok(about) if !about.is_file() => Err(invalid("it is not a regular file")),
        Ok(about) if about.len() > limits::FILE_BYTES => {
            Err(invalid(format!("it holds {} bytes, and the limit is {} GiB", about.len(), limits::FILE_BYTES >> 30)))
        }
        Ok(about) if about.len() > 2 * PIECE_BYTES as u64 => Ok(read_in_pieces(path, about.len() as usize)?),
        Ok(_) => Ok(fs::read(path)?),
    }
}

const PIECE_BYTES: usize = 1 << 24;

/// Side by side, since most of the time goes on mapping fresh memory.
fn read_in_pieces(path: &Path, length: usize) -> io::Result<Vec<u8>> {
    if !limits::can_allocate(length) {
        return Err(ErrorKind::OutOfMemory.into());
    }
    let mut bytes = vec![0; length];
    bytes.par_chunks_mut(PIECE_BYTES).enumerate().try_for_each(|(number, piece)| {
        let mut file = fs::File::open(path)?;
        file.seek(SeekFrom::Start((number * PIECE_BYTES) as u64))?;
        file.read_exact(piece)
    })?;
    Ok(bytes)
}

#[test]
fn a_large_file_is_read_whole() {
    let mut bytes = vec![0; 2 * PIECE_BYTES + 5];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, &bytes).unwrap();
    assert!(read_regular(file.path()).is_ok_and(|read| read == bytes));
}
