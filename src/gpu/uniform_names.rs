//! Tells a uniform that the compiler has dropped from one that was mistyped.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::built_in::library_texts;
use super::glsl::Source;

/// Those of `glsl/lib`, which the passes set for every program, whether or not it includes them.
static SHARED: LazyLock<FxHashSet<&str>> = LazyLock::new(|| library_texts().flat_map(declared_in).collect());

pub enum UniformNames {
    /// A user's program need not declare what the style's own does.
    Any,
    /// In the program's source, under any `#if`.
    Declared(FxHashSet<String>),
}

impl UniformNames {
    pub fn of<'a>(sources: impl Iterator<Item = &'a Source>) -> Self {
        Self::Declared(sources.flat_map(|source| declared_in(source.body())).map(Into::into).collect())
    }

    /// A struct's member is allowed if the struct is.
    pub fn allow(&self, name: &str) -> bool {
        let name = name.split('.').next().unwrap_or(name);
        match self {
            Self::Any => true,
            Self::Declared(names) => names.contains(name) || SHARED.contains(name),
        }
    }
}

/// Our shaders declare one uniform a line.
fn declared_in(text: &str) -> impl Iterator<Item = &str> {
    let declarations = text.lines().filter_map(|line| line.trim_start().strip_prefix("uniform "));
    declarations.filter_map(|declaration| declaration.split([';', '=', '[']).next()?.split_whitespace().last())
}
