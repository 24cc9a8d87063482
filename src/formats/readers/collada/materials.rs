//! Materials, by the common profile of their effects.

use rustc_hash::FxHashMap;

use super::document::{Document, first_numbers};
use crate::asset::{Face, Gloss, Map, Material, Sampler, Wrap};
use crate::formats::common::side_files::SideFiles;
use crate::formats::common::source::Source;
use crate::formats::common::text::{self, excerpt, number};
use crate::formats::common::textures::Textures;
use crate::formats::common::xml::Element;
use crate::params::Colour;

pub struct Materials<'a> {
    document: &'a Document<'a>,
    textures: Textures<'a>,
    list: Vec<Material>,
    by_url: FxHashMap<&'a str, u32>,
    /// Blender writes linear colours, and other programs display ones.
    is_linear: bool,
}

/// A texture, as an effect names it.
#[derive(Default)]
struct Sampled {
    file: String,
    sampler: Sampler,
}

/// Notes every image, drawn or not, so that no export replaces one.
pub fn find_images(root: &Element, side_files: &SideFiles) {
    for file in root.descendants().filter(|element| element.tag.name == "image").filter_map(file_of) {
        side_files.find(&file, None);
    }
}

fn file_of(image: &Element) -> Option<String> {
    let from = image.child("init_from")?;
    let uri = from.child("ref").unwrap_or(from).text.trim();
    let path = percent_encoding::percent_decode_str(uri.strip_prefix("file://").unwrap_or(uri));
    Some(text::decode(&Vec::from_iter(path)).into())
}

impl<'a> Materials<'a> {
    pub fn new(document: &'a Document<'a>, source: Source<'a>) -> Self {
        let tool = document.root.child("asset").and_then(|asset| asset.find("authoring_tool"));
        let is_linear = tool.is_some_and(|tool| tool.text.contains("Blender"));
        Self { document, textures: Textures::new(source), list: Vec::new(), by_url: FxHashMap::default(), is_linear }
    }

    pub fn finish(mut self, warnings: &mut Vec<String>) -> Vec<Material> {
        warnings.append(&mut self.textures.warnings);
        self.list
    }

    pub fn index_of(&mut self, url: &'a str) -> u32 {
        if let Some(&index) = self.by_url.get(url) {
            return index;
        }
        let index = match self.read(url) {
            Some(material) => {
                self.list.push(material);
                self.list.len() as u32 - 1
            }
            None => {
                self.textures.warnings.push(format!("material {} is missing, or has no common profile", excerpt(url)));
                Face::NO_MATERIAL
            }
        };
        *self.by_url.entry(url).or_insert(index)
    }

    fn read(&mut self, url: &str) -> Option<Material> {
        let element = self.document.get("material", url)?;
        let effect = self.document.follow(element.child("instance_effect")?, "url", "effect").ok()?;
        let is_shading = |child: &&Element| ["phong", "blinn", "lambert", "constant"].contains(&child.tag.name);
        let shading = effect.child("profile_COMMON")?.child("technique")?.children.iter().find(is_shading)?;
        let is_unlit = shading.tag.name == "constant";
        let term = |name| Term { effect, element: shading.child(name) };
        let base_term = term(if is_unlit { "emission" } else { "diffuse" });

        let [base, mask, glow] = [base_term, term("transparent"), term("emission")].map(|term| self.sampled(term));
        let image = self.textures.base(&base.file, &mask.file, None);
        let mut material = Material {
            name: element.tag.text_of("name").or_else(|| element.tag.text_of("id")).unwrap_or_default(),
            colour: self.colour(base_term),
            opacity: opacity(term("transparent"), term("transparency")),
            gloss: Gloss {
                strength: self.colour(term("specular")).map_or(0.0, Colour::brightest_channel),
                exponent: term("shininess").number().unwrap_or(0.0),
            },
            is_unlit,
            ..Material::default()
        };
        material.maps.base = image.image.map(|image| Map { sampler: base.sampler, ..Map::plain(image) });
        if !is_unlit {
            material.maps.emission =
                self.textures.get(&glow.file, None).map(|image| Map { sampler: glow.sampler, ..Map::plain(image) });
            let of_map = if material.maps.emission.is_some() { Colour::WHITE } else { Colour::BLACK };
            material.emission = self.colour(term("emission")).unwrap_or(of_map);
        }
        let bump = self.sampled(Term { effect, element: effect.find("bump") });
        material.maps.normal = self.textures.normal_map(&bump.file, None).map(Map::plain);
        for name in ["specular", "reflective"].into_iter().filter(|name| term(name).value("texture").is_some()) {
            self.textures.leave_out(name, "", None);
        }
        Some(material.with_implied_alpha(image.has_mask))
    }

    fn colour(&self, term: Term) -> Option<Colour> {
        let channels = first_numbers::<3>(term.value("color")?).ok()?.map(|channel| channel as f32);
        Some(if self.is_linear { Colour::from_linear(channels) } else { Colour(channels) })
    }

    /// A texture names a sampler, that a surface, and that an image. Exporters leave out any of the steps.
    fn sampled(&mut self, term: Term) -> Sampled {
        let Some(name) = term.value("texture").and_then(|texture| texture.tag.get("texture")) else {
            return Sampled::default();
        };
        let sampler = term.parameter(name);
        let surface = sampler.and_then(|sampler| term.parameter(sampler.find("source")?.text.trim()));
        let of_surface = surface.and_then(|surface| surface.find("init_from")).map(|from| &*from.text);
        let of_sampler = sampler.and_then(|sampler| sampler.find("instance_image")?.tag.get("url"));
        let id = of_surface.or(of_sampler).unwrap_or(name);
        let image = self.document.get("image", id);
        let mut file = image.and_then(file_of).unwrap_or(id.into());
        if let Some(data) = image.and_then(|image| image.find("hex").or(image.child("data"))) {
            file = id.into();
            let digits: Vec<u8> = data.text.chars().filter_map(|digit| Some(digit.to_digit(16)? as u8)).collect();
            self.textures.embed(&file, &Vec::from_iter(digits.chunks_exact(2).map(|pair| pair[0] << 4 | pair[1])));
        }
        let wrap = |name: &str| match sampler.and_then(|sampler| sampler.find(name)).map(|wrap| wrap.text.trim()) {
            Some("CLAMP" | "BORDER") => Wrap::Clamp,
            Some("MIRROR") => Wrap::Mirror,
            _ => Wrap::Repeat,
        };
        Sampled { file, sampler: Sampler { wrap: ["wrap_s", "wrap_t"].map(wrap), is_nearest: false } }
    }
}

/// One of a shading's terms, such as `<diffuse>`.
#[derive(Clone, Copy)]
struct Term<'a> {
    effect: &'a Element<'a>,
    element: Option<&'a Element<'a>>,
}

impl<'a> Term<'a> {
    fn parameter(self, sid: &str) -> Option<&'a Element<'a>> {
        self.effect.descendants().find(|element| element.tag.name == "newparam" && element.tag.get("sid") == Some(sid))
    }

    fn value(self, kind: &'static str) -> Option<&'a Element<'a>> {
        self.element?.child(kind)
    }

    fn number(self) -> Option<f32> {
        Some(number(self.value("float")?.text.trim())? as f32)
    }
}

fn opacity(transparent: Term, transparency: Term) -> f32 {
    let Some(element) = transparent.element else { return 1.0 };
    let [r, g, b, alpha] = transparent.value("color").and_then(|colour| first_numbers(colour).ok()).unwrap_or([1.0; 4]);
    let amount = transparency.number().unwrap_or(1.0);
    let [grey, alpha] = [(r + g + b) / 3.0, alpha].map(|value| value as f32 * amount);
    let opacity = match element.tag.get("opaque") {
        Some("RGB_ZERO") => 1.0 - grey,
        Some("RGB_ONE") => grey,
        Some("A_ZERO") => 1.0 - alpha,
        _ => alpha,
    };
    // Exporters disagree on which way it runs, and none means a model that cannot be seen.
    if opacity <= 0.0 { 1.0 } else { opacity }
}
