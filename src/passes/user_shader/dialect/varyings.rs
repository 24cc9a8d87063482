//! The built-in varyings, such as `gl_TexCoord`, as one interface block that all stages share.

use super::names::{FIXED_VARYINGS, fixed_varying};
use super::tokens::Tokens;
use crate::gpu::Stage;

const MOST_TEXTURE_COORDINATES: usize = 8;

/// Only those that some stage names, since a geometry shader has little room for outputs.
pub struct Varyings {
    used: Vec<&'static str>,
    texture_coordinates: usize,
    /// Back faces have a colour of their own, all the way to the fragment shader.
    pub is_two_sided: bool,
}

impl Varyings {
    pub fn of<'a>(stages: impl Iterator<Item = &'a (Stage, Tokens<'a>)>) -> Self {
        let mut varyings = Self { used: Vec::new(), texture_coordinates: 1, is_two_sided: true };
        for (stage, tokens) in stages {
            varyings.is_two_sided &= *stage == Stage::Fragment || tokens.mention("gl_BackColor");
            for (index, token) in tokens.list.iter().enumerate() {
                let Some(name) = fixed_varying(*stage, token.text) else { continue };
                varyings.used.push(name);
                if name == "TexCoord" {
                    // In `gl_TexCoordIn[corner][set]`, the set comes second.
                    let before_set =
                        if token.text.ends_with("In") { tokens.closing_bracket(index + 1) } else { Some(index) };
                    let set = before_set.and_then(|before| tokens.text(before + 2).parse::<u8>().ok());
                    let count = set.map_or(MOST_TEXTURE_COORDINATES, |set| usize::from(set) + 1);
                    varyings.texture_coordinates =
                        varyings.texture_coordinates.max(count).min(MOST_TEXTURE_COORDINATES);
                }
            }
        }
        varyings.is_two_sided &= varyings.used.contains(&"BackColor");
        varyings
    }

    pub fn declarations(&self, stage: Stage, tokens: &Tokens) -> String {
        let member = |[name, type_name]: [&str; 2]| match name {
            "TexCoord" => format!("{type_name} glsl_{name}[{}]; ", self.texture_coordinates),
            _ => format!("{type_name} glsl_{name}; "),
        };
        let members: String =
            FIXED_VARYINGS.into_iter().filter(|[name, _]| self.used.contains(name)).map(member).collect();
        let block = format!("glsl_Varyings {{ {members}}}");
        match stage {
            _ if members.is_empty() => String::new(),
            Stage::Vertex => format!("out {block};\n"),
            Stage::Geometry => format!("in {block} glsl_in[];\nout {block};\n"),
            Stage::Fragment if tokens.list.iter().any(|token| fixed_varying(stage, token.text).is_some()) => {
                format!("in {block};\n")
            }
            Stage::Fragment => String::new(),
        }
    }

    /// The fixed pipeline kept a vertex's colours between 0 and 1.
    pub fn clamps(&self) -> String {
        let colours =
            FIXED_VARYINGS.into_iter().filter(|[name, _]| name.ends_with("Color") && self.used.contains(name));
        colours.map(|[name, _]| format!("glsl_{name} = clamp(glsl_{name}, 0.0, 1.0);\n")).collect()
    }

    /// Statements for the vertex shader, so that what it forgets to write is still defined.
    pub fn defaults(&self) -> String {
        let statements = [
            ["FrontColor", "glsl_FrontColor = glsl_Color;\n"],
            ["TexCoord", "glsl_TexCoord[0] = glsl_MultiTexCoord0;\n"],
        ];
        statements.into_iter().filter(|[name, _]| self.used.contains(name)).map(|[_, statement]| statement).collect()
    }
}
