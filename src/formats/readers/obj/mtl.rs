//! MTL material libraries. A fault here is a warning, and never costs the geometry.

use std::cell::LazyCell;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use obj::raw::material::{self, MtlColor};
use rustc_hash::{FxHashMap, FxHashSet};

use super::maps::MapStatement;
use crate::asset::{Gloss, Maps, Material};
use crate::formats::common::side_files::SideFiles;
use crate::formats::common::source::Source;
use crate::formats::common::text::{self, Statement, Statements, excerpt, number};
use crate::formats::common::textures::Textures;
use crate::params::Colour;

/// One `newmtl` block, as statements that obj-rs takes, and what it cannot take.
#[derive(Default)]
struct Definition {
    library: PathBuf,
    clean_text: String,
    has_dissolve: bool,
    colour_map: Option<MapStatement>,
    mask_map: Option<MapStatement>,
    emission_map: Option<MapStatement>,
    /// Exporters put normal maps and height maps alike under `bump`.
    bump_map: Option<MapStatement>,
    /// Each keyword with its statement.
    undrawn_maps: Vec<(String, MapStatement)>,
}

/// A material for each of `names`.
pub fn read_materials(
    libraries: &[String],
    names: &[Option<String>],
    source: Source,
    warnings: &mut Vec<String>,
) -> Vec<Material> {
    let side_files = source.side_files;
    let mut definitions: FxHashMap<String, Definition> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut encodings = FxHashSet::default();
    let mut all_found = true;
    for written in libraries.iter().filter(|written| !written.is_empty() && seen.insert(written.as_str())) {
        for name in split_names(written, side_files) {
            let read = side_files.require(name, None).map(|path| (side_files.read(&path), path));
            match &read {
                Ok((Ok(bytes), path)) => {
                    encodings.insert(text::encoding_of(bytes));
                    read_library(&text::decode(bytes), path, &mut definitions, warnings);
                }
                Ok((Err(cause), _)) => warnings.push(format!("material file {name} cannot be read: {cause}")),
                Err(why) => warnings.push(format!("material file {name} {why}")),
            }
            all_found &= matches!(read, Ok((Ok(_), _)));
        }
    }

    // So that no export replaces one, even of a material that no face uses.
    for definition in definitions.values() {
        definition.maps().for_each(|map| drop(side_files.find(&map.file, Some(&definition.library))));
    }

    let mut textures = Textures::new(source);
    // The same bytes may have been taken for different code pages in the two files.
    let own_encoding = LazyCell::new(|| text::encoding_of(source.bytes));
    let with_the_bytes_of = |name: &str| {
        let bytes = own_encoding.encode(name).0;
        encodings.iter().find_map(|encoding| definitions.get(&lookup_key(&encoding.decode(&bytes).0)))
    };
    let resolve = |name: &Option<String>| {
        let Some(name) = name else { return Material::default() };
        let definition = definitions.get(&lookup_key(name)).or_else(|| with_the_bytes_of(name));
        // Blender writes the last two for a face with no material.
        if definition.is_none() && all_found && !["", "(null)", "None"].contains(&name.as_str()) {
            warnings.push(format!("material '{}' is not defined", excerpt(name)));
        }
        let material = definition.map(|definition| definition.build(&mut textures));
        Material { name: name.clone(), ..material.unwrap_or_default() }
    };
    let materials = names.iter().map(resolve).collect();
    warnings.append(&mut textures.warnings);
    materials
}

/// `mtllib a b.mtl` is one name, and `mtllib a.mtl b.mtl` is two.
fn split_names<'a>(written: &'a str, side_files: &SideFiles) -> Vec<&'a str> {
    if side_files.find(written, None).is_some() {
        return vec![written];
    }
    let lower = written.to_ascii_lowercase().replace('\t', " ");
    let ends = lower.match_indices(".mtl ").map(|(at, suffix)| at + suffix.len()).chain([written.len()]);
    ends.scan(0, |start, end| Some(written[std::mem::replace(start, end)..end].trim())).collect()
}

/// Names match however their spaces were typed.
fn lookup_key(name: &str) -> String {
    name.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

fn read_library(text: &str, path: &Path, definitions: &mut FxHashMap<String, Definition>, warnings: &mut Vec<String>) {
    let mut current: Option<&mut Definition> = None;
    for statement in Statements::new(text) {
        if statement.keyword().eq_ignore_ascii_case("newmtl") {
            let fresh = Definition { library: path.into(), clean_text: "newmtl m\n".into(), ..Definition::default() };
            current = Some(definitions.entry(lookup_key(statement.rest())).insert_entry(fresh).into_mut());
        } else if let Some(definition) = &mut current
            && definition.take(&statement).is_none()
        {
            let (file, line) = (path.file_name().unwrap_or_default().display(), statement.line);
            let (keyword, value) = (statement.keyword(), excerpt(statement.rest()));
            warnings.push(format!("{file}, line {line}: skipped {keyword}, as '{value}' is no value for it"));
        }
    }
}

impl Definition {
    /// `None` if a key that we use has a value that we cannot.
    fn take(&mut self, statement: &Statement) -> Option<()> {
        let words = statement.words().filter(|word| !["xyz", "-halo"].contains(word));
        let numbers: Vec<f64> = words.map_while(number).take_while(|value| value.is_finite()).collect();
        let keyword = statement.keyword().to_ascii_lowercase();
        let map = || Some(MapStatement::parse(statement.rest())).filter(|map| !map.file.is_empty());
        let out = &mut self.clean_text;
        match (keyword.as_str(), numbers.as_slice()) {
            ("map_kd", _) => self.colour_map = map(),
            ("map_d", _) => self.mask_map = map(),
            ("map_ke", _) => self.emission_map = map(),
            ("norm" | "map_kn" | "bump" | "map_bump", _) => self.bump_map = map(),
            (keyword, _) if keyword.starts_with("map_") || ["disp", "decal", "refl"].contains(&keyword) => {
                self.undrawn_maps.extend(map().map(|map| (statement.keyword().into(), map)));
            }
            ("kd" | "ks" | "ke", [r, g, b, ..]) => writeln!(out, "K{} {r} {g} {b}", &keyword[1..]).ok()?,
            ("kd" | "ks" | "ke", [grey]) => writeln!(out, "K{} {grey}", &keyword[1..]).ok()?,
            ("ns", [exponent, ..]) => writeln!(out, "Ns {exponent}").ok()?,
            ("d", [opacity, ..]) => {
                self.has_dissolve = true;
                writeln!(out, "d {opacity}").ok()?;
            }
            // Exporters disagree on which way `Tr` runs, and a lone `Tr 1` always means opaque.
            ("tr", [clearness, ..]) if !self.has_dissolve && *clearness < 1.0 => {
                writeln!(out, "Tr {clearness}").ok()?
            }
            ("kd" | "ks" | "ke" | "ns" | "d", _) => return None,
            _ => {}
        }
        Some(())
    }

    fn maps(&self) -> impl Iterator<Item = &MapStatement> {
        let drawn = [&self.colour_map, &self.mask_map, &self.emission_map, &self.bump_map];
        drawn.into_iter().flatten().chain(self.undrawn_maps.iter().map(|(_, map)| map))
    }

    fn build(&self, textures: &mut Textures) -> Material {
        let parsed = obj::raw::parse_mtl(self.clean_text.as_bytes()).ok();
        let raw: material::Material = parsed.and_then(|mtl| mtl.materials.into_values().next()).unwrap_or_default();
        let library = Some(self.library.as_path());
        let [colour_file, mask_file] =
            [&self.colour_map, &self.mask_map].map(|map| map.as_ref().map_or("", |map| &map.file));
        let base = textures.base(colour_file, mask_file, library);
        let mut load = |map: &Option<MapStatement>| {
            map.as_ref().and_then(|map| Some(map.place(textures.get(&map.file, library)?)))
        };
        let mut maps = Maps {
            base: self
                .colour_map
                .as_ref()
                .or(self.mask_map.as_ref())
                .zip(base.image)
                .map(|(map, image)| map.place(image)),
            emission: load(&self.emission_map),
            normal: self.bump_map.as_ref().and_then(|map| Some(map.place(textures.normal_map(&map.file, library)?))),
            ..Maps::default()
        };
        // The ambient map is nearly always the colour map again.
        for (keyword, map) in self.undrawn_maps.iter().filter(|(_, map)| map.file != colour_file) {
            textures.leave_out(keyword, &map.file, library);
        }

        // A black Kd beside a texture means nothing, even if the texture is lost. The same goes for Ke.
        let colour =
            raw.diffuse.and_then(to_colour).filter(|&colour| colour != Colour::BLACK || self.colour_map.is_none());
        let given_emission = raw.emissive.and_then(to_colour).filter(|&colour| colour != Colour::BLACK);
        let emission = match (&self.emission_map, &maps.emission) {
            (None, _) => given_emission.unwrap_or(Colour::BLACK),
            (Some(_), Some(_)) => given_emission.unwrap_or(Colour::WHITE),
            (Some(_), None) => Colour::BLACK,
        };
        if self.emission_map.is_none() {
            // As in the fixed pipeline, the texture multiplies the glow too, and is not washed out by it.
            maps.emission.clone_from(&maps.base);
        }
        let material = Material {
            colour,
            opacity: raw.dissolve.unwrap_or(1.0),
            gloss: Gloss {
                strength: raw.specular.and_then(to_colour).map_or(0.0, Colour::brightest_channel),
                exponent: raw.specular_exponent.unwrap_or(0.0),
            },
            emission,
            normal_scale: self.bump_map.as_ref().map_or(1.0, |map| map.bump),
            maps,
            ..Material::default()
        };
        material.with_implied_alpha(base.has_mask)
    }
}

fn to_colour(colour: MtlColor) -> Option<Colour> {
    let MtlColor::Rgb(r, g, b) = colour else { return None };
    Some(Colour([r, g, b]))
}
