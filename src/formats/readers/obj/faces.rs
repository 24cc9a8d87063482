//! Rewrites `f` statements with one corner form and checked, absolute indices.

use crate::formats::common::text::excerpt;

/// How many of each element the file has given so far.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub positions: i64,
    pub uvs: i64,
    pub normals: i64,
}

/// Counted from 1. 0 stands for a missing UV or normal.
#[derive(Clone, Copy)]
pub struct Indices {
    position: i64,
    uv: i64,
    normal: i64,
}

impl Indices {
    pub fn parse(word: &str, counts: Counts) -> Result<Self, String> {
        let mut fields = word.as_bytes().split(|&byte| byte == b'/');
        let mut field = |count: i64| match fields.next().unwrap_or_default() {
            [] => Some(0),
            digits => match str::from_utf8(digits).ok()?.parse::<i64>().ok()? {
                relative @ ..0 => Some((count + 1 + relative).max(0)),
                absolute => Some(absolute),
            },
        };
        match (field(counts.positions), field(counts.uvs), field(counts.normals)) {
            (Some(0), ..) => Err(format!("the face's corner '{}' names no vertex that exists", excerpt(word))),
            (Some(position), Some(uv), Some(normal)) => Ok(Self { position, uv, normal }),
            _ => Err(format!("'{}' is not a face's corner", excerpt(word))),
        }
    }

    pub fn exist(&self, counts: Counts) -> bool {
        self.position <= counts.positions && self.uv <= counts.uvs && self.normal <= counts.normals
    }
}

/// A face keeps its UVs, and its normals, only if every corner has one.
pub fn write_face(corners: &[Indices], counts: Counts, out: &mut String) -> Result<(), String> {
    let has_uvs = corners.iter().all(|corner| (1..=counts.uvs).contains(&corner.uv));
    let has_normals = corners.iter().all(|corner| (1..=counts.normals).contains(&corner.normal));
    let mut digits = itoa::Buffer::new();
    out.push('f');
    for corner in corners {
        if corner.position > counts.positions {
            return Err(format!("a face uses vertex {}, but the file has {}", corner.position, counts.positions));
        }
        out.push(' ');
        out.push_str(digits.format(corner.position));
        if has_uvs {
            out.push('/');
            out.push_str(digits.format(corner.uv));
        }
        if has_normals {
            out.push_str(if has_uvs { "/" } else { "//" });
            out.push_str(digits.format(corner.normal));
        }
    }
    Ok(())
}
