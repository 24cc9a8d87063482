//! Damages a file of every kind at random. Each must give an error or a sound model, and never a panic.
//!
//! `MUTATIONS=100000 tests/run --lib mutation` tries that many of each.

use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;
use image::ImageFormat;
use rayon::prelude::*;

use super::samples::{self, Files};
use super::writers::packed::{ktx2, zip};
use super::writers::{Plain, glb};
use crate::formats::{self, images, npr};
use crate::mesh::Model;
use crate::testing::gltf::everything;

const USUAL_COUNT: u64 = 3000;
const WORDS: [&str; 12] =
    ["0", "1", "2", "3", "-1", "255", "65536", "4294967295", "18446744073709551615", "1e39", "nan", ""];
const NUMBERS: [u32; 8] = [0, 1, 3, 255, 0xffff, 0x7fc0_0000, 0x7fff_ffff, u32::MAX];

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    for _ in 0..random.usize(1..4) {
        if bytes.is_empty() {
            return;
        }
        let at = random.usize(..bytes.len());
        let span = at..bytes.len().min(at + random.usize(1..80));
        match random.u8(..12) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(span)),
            2 => {
                let (copy, to) = (bytes[span].to_vec(), random.usize(..bytes.len()));
                bytes.splice(to..to, copy);
            }
            3 | 4 => bytes[at] = random.u8(..),
            5 => bytes[at] ^= 1 << random.u8(..8),
            6 | 7 => bytes[at..]
                .iter_mut()
                .zip(random.choice(NUMBERS).unwrap().to_le_bytes())
                .for_each(|(byte, new)| *byte = new),
            // The next number in the text.
            _ => {
                let start = at + bytes[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
                let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                bytes.splice(start..end, random.choice(WORDS).unwrap().bytes());
            }
        }
    }
}

/// `check` gets the files with one of them damaged.
fn mutate(kind: &str, files: &Files, check: impl Fn(Files) + Sync) {
    check(files.clone());
    let count = std::env::var("MUTATIONS").map_or(USUAL_COUNT, |count| count.parse().unwrap());
    let fails = |&seed: &u64| {
        let (mut files, mut random) = (files.clone(), Rng::with_seed(seed));
        let index = random.usize(..files.len());
        damage(&mut files[index].1, &mut random);
        panic::catch_unwind(AssertUnwindSafe(|| check(files))).is_err()
    };
    let seeds: Vec<u64> = (0..count).into_par_iter().filter(fails).take_any(5).collect();
    assert!(seeds.is_empty(), "{kind} fails with the seeds {seeds:?}");
}

fn check_model(name: &str, bytes: &[u8]) {
    let Ok(Model { mesh, facts, rig, .. }) = formats::load::from_memory(name, bytes, &Default::default()) else {
        return;
    };
    assert!(mesh.vertices.iter().all(|vertex| vertex.position.coords.norm() < 1.001));
    assert!(mesh.vertices.iter().all(|vertex| (vertex.normal.norm() - 1.0).abs() < 1e-3));
    assert!(facts.area.is_finite() && !mesh.triangles.is_empty() && rig.is_sound());
}

fn mutate_model(name: &'static str, bytes: Vec<u8>) {
    mutate(name, &vec![(name, bytes)], |files| check_model(name, &files[0].1));
}

#[test]
fn plain_meshes_in_every_format() {
    Plain::tetrahedron().in_every_format().into_iter().for_each(|file| mutate_model(file.name, file.bytes));
}

#[test]
fn scenes_with_materials_and_motion() {
    mutate_model("binary.fbx", samples::fbx().binary());
    mutate_model("text.fbx", samples::fbx().text().into());
    mutate_model("m.gltf", everything().document.to_string().into());
    mutate_model("m.off", samples::OFF.into());
}

/// Within the archive, whose checksums would else refuse nearly all.
#[test]
fn models_of_several_files() {
    let archives = [
        ("obj.zip", samples::obj()),
        ("collada.zip", samples::collada()),
        ("m.3mf", samples::three_mf()),
        ("bambu.3mf", samples::bambu_project()),
        ("prusa.3mf", samples::prusa_project()),
    ];
    for (name, files) in archives {
        mutate(name, &files, |files| check_model(name, &zip(&files)));
    }
}

#[test]
fn compressed_streams() {
    let ring = |n: u16| [f32::from(n % 5), f32::from(n / 5), f32::from(n * n % 3)];
    let quad = |n: u16| [[n, n + 1, n + 6], [n, n + 6, n + 5]];
    let grid = Plain {
        positions: (0..25).map(ring).collect(),
        triangles: (0..20).filter(|n| n % 5 < 4).flat_map(quad).collect(),
    };
    for speed in [0, 5, 10] {
        let stream = vec![("stream", grid.draco_stream(speed))];
        mutate(&format!("Draco at speed {speed}"), &stream, |files| check_model("m.glb", &Plain::draco(&files[0].1)));
    }
    let (document, buffer) = grid.meshopt("TRIANGLES");
    mutate("meshopt", &vec![("keys", document.to_string().into()), ("buffer", buffer)], |files| {
        if let Ok(document) = serde_json::from_slice(&files[0].1) {
            check_model("m.glb", &glb(&document, &files[1].1));
        }
    });
}

#[test]
fn analysed_models() {
    const HEADER_BYTES: usize = 24;
    let file = include_bytes!("../../../tests/fixtures/everything-v2.npr");
    // With a checksum and a length that match, so that the body is read.
    mutate("npr", &vec![("body", file[HEADER_BYTES..].into())], |files| {
        let body = &files[0].1;
        let (checksum, length) = (crc32fast::hash(body).to_le_bytes(), (body.len() as u64).to_le_bytes());
        if let Ok(model) = npr::read("m.npr", &[&file[..12], &checksum, &length, body].concat()) {
            assert!(model.rig.is_sound() && model.mesh.triangles.len() == model.mesh.shaded_triangles.len());
        }
    });
}

#[test]
fn textures() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga, Tiff, WebP};
    let picture = image::RgbaImage::from_fn(9, 7, |x, y| [30 * x as u8, 40 * y as u8, (x * y) as u8, 255].into());
    let encoded = [Bmp, Gif, Jpeg, Png, Tga, Tiff, WebP]
        .map(|format| (format.extensions_str()[0], samples::encoded(&picture, format)));
    for file in encoded.into_iter().chain([("ktx2", ktx2([1, 2, 3, 4]))]) {
        assert!(images::decode(&file.1).is_ok());
        mutate(file.0, &vec![file], |files| {
            assert!(images::decode(&files[0].1).map_or(true, |image| !image.is_empty()))
        });
    }
}
