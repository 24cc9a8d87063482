//! Compiles each program on first use, once for each combination of the constants it mentions.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::glsl::{self, Source, UserCode};
use super::program::Stage;
use super::uniform_names::UniformNames;
use super::{Gpu, GpuError, Pass, Program, State, Target};
use crate::params::{Spec, Table};

/// What a program is made from. Paths are under `glsl`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Recipe {
    pub vertex: &'static str,
    pub geometry: Option<&'static str>,
    pub fragment: Option<&'static str>,
    pub defines: Vec<&'static str>,
    /// Outputs for transform feedback.
    pub captured: &'static [&'static str],
    pub user: Option<Arc<UserCode>>,
    pub wrapper: Option<Wrapper>,
    /// The user's fragment shader may be drawing into a G-buffer that it knows nothing of.
    pub fills_layers: bool,
}

/// A `main` that is put round a stage's own, whoever wrote that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrapper {
    /// The stages before the fragment shader cover the target, whatever they were written to draw.
    ScreenPass,
    /// The fragment shader keeps only one layer of depth peeling.
    Peeling,
}

impl Wrapper {
    fn file_for(self, stage: Stage) -> Option<&'static str> {
        match self {
            Self::ScreenPass => (stage != Stage::Fragment).then_some("passes/screen_pass.glsl"),
            Self::Peeling => (stage == Stage::Fragment).then_some("passes/peeling.glsl"),
        }
    }
}

impl Recipe {
    pub fn new(vertex: &'static str, fragment: &'static str) -> Self {
        Self { vertex, fragment: Some(fragment), ..Self::default() }
    }

    /// A fragment shader for [`Pass::fill`].
    pub fn full_screen(fragment: &'static str) -> Self {
        Self::new("passes/full_screen.vert", fragment)
    }

    pub fn defining(mut self, names: impl IntoIterator<Item = &'static str>) -> Self {
        self.defines.extend(names);
        self
    }
}

struct Family {
    stages: Vec<(Stage, Source)>,
    settings: Vec<Spec>,
    variants: FxHashMap<Vec<usize>, Variant>,
}

struct Variant {
    program: Rc<Program>,
    #[cfg(test)]
    preamble: String,
}

pub struct Shaders {
    gpu: Gpu,
    specs: Vec<Spec>,
    families: RefCell<FxHashMap<Recipe, Family>>,
}

impl Shaders {
    /// `specs` are the settings that shaders may name.
    pub fn new(gpu: &Gpu, specs: Vec<Spec>) -> Self {
        Self { gpu: gpu.clone(), specs, families: RefCell::default() }
    }

    /// Begins a pass, with every setting that the program names already sent.
    pub fn begin(&self, recipe: &Recipe, values: &dyn Table, target: Target, state: State) -> Result<Pass, GpuError> {
        let mut families = self.families.borrow_mut();
        if recipe.user.is_some() && !families.contains_key(recipe) {
            // Each edit is a new program, and the old ones would pile up.
            families.retain(|known, _| known.user.is_none() || known.user == recipe.user);
        }
        let family = match families.get_mut(recipe) {
            Some(family) => family,
            None => families.entry(recipe.clone()).or_insert(self.read(recipe).map_err(GpuError::Shader)?),
        };
        let current: Vec<_> =
            family.settings.iter().filter_map(|spec| Some((spec, spec.resolve(values.get(spec.key)?)))).collect();
        let constants: Vec<usize> = current.iter().filter_map(|(_, value)| glsl::constant(value)).collect();
        if !family.variants.contains_key(&constants) {
            let preamble = glsl::preamble(&recipe.defines, &family.settings, &self.specs, values);
            let sources = family.stages.iter().map(|(_, source)| source);
            let names = if recipe.user.is_some() { UniformNames::Any } else { UniformNames::of(sources) };
            let program = Rc::new(Program::link(&self.gpu, &family.stages, &preamble, recipe.captured, names)?);
            let variant = Variant {
                program,
                #[cfg(test)]
                preamble,
            };
            family.variants.insert(constants.clone(), variant);
        }

        let pass = Pass::begin(&self.gpu, family.variants[&constants].program.clone(), target, state);
        for (spec, value) in current {
            pass.set_value(&glsl::name_of(spec), &value);
        }
        Ok(pass)
    }

    fn read(&self, recipe: &Recipe) -> Result<Family, String> {
        let paths = [
            (Stage::Vertex, Some(recipe.vertex)),
            (Stage::Geometry, recipe.geometry),
            (Stage::Fragment, recipe.fragment),
        ];
        let mut stages = Vec::new();
        for (stage, path) in paths {
            let user = recipe
                .user
                .as_deref()
                .and_then(|code| Some((code.stages.iter().find(|own| own.stage == stage)?, code)));
            if path.is_none() && user.is_none() {
                continue;
            }
            let has_geometry = recipe.user.iter().flat_map(|code| &code.stages).any(|own| own.stage == Stage::Geometry);
            let wrapper = recipe.wrapper.and_then(|wrapper| wrapper.file_for(stage));
            let has_spare_layers = stage == Stage::Fragment && user.is_some() && recipe.fills_layers;
            let assemble = |is_a_surface: bool| -> Result<Source, String> {
                let mut source = Source::default();
                // Each file that follows has a `main` that calls the one before.
                let outer_main = if wrapper.is_some() { "user_main" } else { "main" };
                let middle_main = if is_a_surface { "surface_main" } else { outer_main };
                source.define(&format!("OUTER_MAIN {outer_main}"));
                source.define(&format!("LAYERED_MAIN {middle_main}"));
                source.define(&format!("main {}", if has_spare_layers { "layered_main" } else { middle_main }));
                let defines = [
                    (stage == Stage::Vertex && has_geometry, "BEFORE_GEOMETRY"),
                    (stage == Stage::Geometry, "GEOMETRY_STAGE"),
                    (stage == Stage::Fragment, "FRAGMENT_STAGE"),
                    (is_a_surface, "HAS_SURFACE"),
                ];
                defines.iter().filter(|(applies, _)| *applies).for_each(|(_, define)| source.define(define));
                source.append(path.unwrap_or_default(), user)?;
                let layers = has_spare_layers.then_some("passes/spare_layers.glsl");
                for file in [layers, is_a_surface.then_some("passes/leave_out.glsl"), wrapper].into_iter().flatten() {
                    source.append(file, None)?;
                }
                Ok(source)
            };
            let mut source = assemble(false)?;
            if stage == Stage::Fragment && source.includes("lib/surface.glsl") {
                source = assemble(true)?;
            }
            stages.push((stage, source));
        }
        let names: Vec<&str> = stages.iter().flat_map(|(_, source)| source.setting_names()).collect();
        let settings =
            self.specs.iter().filter(|spec| names.contains(&glsl::name_of(spec).as_str())).cloned().collect();
        Ok(Family { stages, settings, variants: FxHashMap::default() })
    }
}

#[cfg(test)]
impl Shaders {
    /// Every program compiled so far, as the text of its stages, each with its usual file extension.
    pub fn compiled_sources(&self) -> Vec<Vec<(&'static str, String)>> {
        let extension = |stage| match stage {
            Stage::Vertex => "vert",
            Stage::Geometry => "geom",
            Stage::Fragment => "frag",
        };
        let mut programs = Vec::new();
        for family in self.families.borrow().values() {
            for Variant { preamble, .. } in family.variants.values() {
                programs.push(
                    family.stages.iter().map(|(stage, s)| (extension(*stage), s.with_preamble(preamble))).collect(),
                );
            }
        }
        programs
    }
}
