//! Reads binary files, with every count checked against what is left before anything is allocated.

use bytemuck::Pod;

use crate::formats::error::Cause;

const _: () = assert!(cfg!(target_endian = "little"), "binary files are read by casting little-endian bytes");

pub struct Bytes<'a> {
    all: &'a [u8],
    pub offset: usize,
}

impl<'a> Bytes<'a> {
    pub fn new(all: &'a [u8]) -> Self {
        Self { all, offset: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.all[self.offset..]
    }

    pub fn fault(&self, fault: impl Into<String>) -> Cause {
        Cause::AtOffset { offset: self.offset, fault: fault.into() }
    }

    /// `what` names the data, for the message if the file ends first.
    pub fn take(&mut self, length: usize, what: &str) -> Result<&'a [u8], Cause> {
        let taken = self.rest().get(..length).ok_or_else(|| self.fault(format!("the file is cut short in {what}")))?;
        self.offset += length;
        Ok(taken)
    }

    pub fn value<T: Pod>(&mut self, what: &str) -> Result<T, Cause> {
        self.take(size_of::<T>(), what).map(bytemuck::pod_read_unaligned)
    }

    pub fn values<T: Pod>(&mut self, count: usize, what: &str) -> Result<Vec<T>, Cause> {
        let bytes = self.take(count.saturating_mul(size_of::<T>()), &format!("its {count} {what}"))?;
        Ok(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
    }
}
