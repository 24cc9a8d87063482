//! Finds what a shader declares outside its functions.

use super::tokens::Tokens;

const QUALIFIERS: [&str; 14] = [
    "attribute",
    "varying",
    "uniform",
    "const",
    "in",
    "out",
    "lowp",
    "mediump",
    "highp",
    "invariant",
    "centroid",
    "flat",
    "noperspective",
    "smooth",
];

/// A variable or a function.
pub struct Global<'a> {
    pub name: &'a str,
    /// The index of the token that declares it.
    pub token: usize,
    pub type_name: &'a str,
    pub storage: Storage,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// One variable, with no value.
    Bare,
    Initialised,
    /// An array or a function.
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Attribute,
    Uniform,
    Other,
}

pub fn of<'a>(tokens: &Tokens<'a>) -> Vec<Global<'a>> {
    let mut globals = Vec::new();
    // The indices of the statement's tokens that are in no kind of bracket.
    let mut statement = Vec::new();
    let mut depth = 0usize;
    for (index, token) in tokens.list.iter().enumerate().filter(|(_, token)| !token.is_in_directive) {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ if depth == 0 => statement.push(index),
            _ => {}
        }
        if depth == 0 && matches!(token.text, ";" | "}") {
            globals.extend(declared_by(tokens, &std::mem::take(&mut statement)));
        }
    }
    globals
}

fn declared_by<'a>(tokens: &Tokens<'a>, statement: &[usize]) -> Vec<Global<'a>> {
    let is_qualifier = |index: &&usize| tokens.text(**index) == "layout" || QUALIFIERS.contains(&tokens.text(**index));
    let (qualifiers, rest) = statement.split_at(statement.iter().take_while(is_qualifier).count());
    let Some((&type_token, declarators)) = rest.split_first() else { return Vec::new() };
    let has = |word: &str| qualifiers.iter().any(|&index| tokens.text(index) == word);
    let storage = match () {
        _ if has("attribute") => Storage::Attribute,
        _ if has("uniform") => Storage::Uniform,
        _ => Storage::Other,
    };
    let names = declarators.split(|&index| tokens.text(index) == ",").filter_map(|declarator| declarator.first());
    let global = |&token: &usize| Global {
        name: tokens.text(token),
        token,
        type_name: tokens.text(type_token),
        storage,
        form: match tokens.text(tokens.closing_bracket(token + 1).unwrap_or(token) + 1) {
            "=" => Form::Initialised,
            _ if matches!(tokens.text(token + 1), "," | ";") => Form::Bare,
            _ => Form::Other,
        },
    };
    names.filter(|&&token| tokens.list[token].is_word()).map(global).collect()
}
