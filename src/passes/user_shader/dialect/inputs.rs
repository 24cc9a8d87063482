//! Gives an old stage the attributes, uniforms and textures that its own program would have.

use std::fmt::Write;

use super::Translation;
use super::globals::{self, Form, Global, Storage};
use super::names::{self, Supplied};
use super::rewrite::{Fault, Rewrite};
use crate::gpu::Stage;
use crate::passes::user_shader::slider::Slider;

impl<'a> Rewrite<'a> {
    /// `annotated` are the uniforms that have sliders already.
    pub(super) fn feed_inputs(&mut self, annotated: &[Slider], translation: &mut Translation) -> Result<(), Fault> {
        let globals = globals::of(self.tokens);
        self.supply_three_js(&globals);
        for global in &globals {
            let declarations = globals.iter().filter(|other| other.name == global.name).count();
            let is_used = self.tokens.list.iter().filter(|token| token.text == global.name).nth(declarations).is_some();
            let is_fed = self.edits.contains_key(&global.token)
                || global.form == Form::Initialised
                || names::PASS_UNIFORMS.contains(&global.name)
                || annotated.iter().any(|slider| slider.name == global.name);
            match global.storage {
                _ if is_fed || !is_used => {}
                Storage::Attribute => self.feed_attribute(global)?,
                Storage::Uniform => self.feed_uniform(global, translation)?,
                Storage::Other => {}
            }
        }
        Ok(())
    }

    fn supply_three_js(&mut self, globals: &[Global<'a>]) {
        let attributes = if self.stage == Stage::Vertex { &names::THREE_JS_ATTRIBUTES[..] } else { &[] };
        for (supplied, storage) in [(attributes, Storage::Attribute), (&names::THREE_JS_UNIFORMS, Storage::Uniform)] {
            for Supplied { name, type_name, value } in supplied {
                let mut own = globals.iter().filter(|global| global.name == *name).peekable();
                if own.peek().is_none() && self.tokens.mention(name) {
                    self.stand_in(name, type_name, value);
                }
                // A `RawShaderMaterial` declares them itself.
                own.filter(|global| global.storage == storage).for_each(|global| self.replace(global, value));
            }
        }
    }

    fn feed_attribute(&mut self, global: &Global<'a>) -> Result<(), Fault> {
        let value = names::attribute_by_name(global.name).ok_or_else(|| Fault {
            token: global.token,
            reason: format!(
                "the attribute {} cannot be translated: a model has only a position, normal, uv and color",
                global.name
            ),
        })?;
        self.replace(global, value);
        Ok(())
    }

    fn feed_uniform(&mut self, global: &Global<'a>, translation: &mut Translation) -> Result<(), Fault> {
        let &Global { name, token, type_name, form, .. } = global;
        let textures = [["sampler1D", "u_ramp"], ["sampler2D", "glsl_model_texture"], ["samplerCube", "u_environment"]];
        let texture = textures.into_iter().find(|[sampler, _]| *sampler == type_name && form == Form::Bare);
        if let Some([_, ours]) = texture {
            translation.textures.ramp |= type_name == "sampler1D";
            translation.textures.environment |= type_name == "samplerCube";
            self.set_aside(token);
            self.renamed.insert(name, ours.into());
        } else if let Some(value) = names::uniform_by_name(name, type_name).filter(|_| form == Form::Bare) {
            self.replace(global, value);
        } else if let Some(slider) = Slider::for_unset(name, type_name).filter(|_| form == Form::Bare) {
            if type_name == "vec4" && !self.stood_in.contains(name) {
                let _ = writeln!(self.stand_ins, "uniform vec3 {};", slider.name);
            }
            if type_name == "vec4" {
                self.replace(global, &format!("{}, 1.0", slider.name));
            }
            if translation.sliders.iter().all(|known| known.name != slider.name) {
                translation.sliders.push(slider);
            }
        } else if !names::is_plain_type(type_name) {
            // Numbers may well be 0, but with this unset the picture would be black or empty.
            let reason = format!("the uniform {name} cannot be translated: Meshink has nothing to set it to");
            return Err(Fault { token, reason });
        }
        Ok(())
    }

    fn replace(&mut self, global: &Global<'a>, value: &str) {
        self.set_aside(global.token);
        self.stand_in(global.name, global.type_name, value);
    }

    fn stand_in(&mut self, name: &'a str, type_name: &str, value: &str) {
        // Both branches of an `#if` may declare it.
        if self.stood_in.insert(name) {
            let _ = writeln!(self.stand_ins, "{type_name} {name} = {type_name}({value});");
        }
    }
}
