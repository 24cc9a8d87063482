//! GLSL as words and symbols that can be replaced one by one, so that every line keeps its number.

use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
    /// It is on a line that starts with `#`.
    pub is_in_directive: bool,
    offset: usize,
}

/// Without comments and spaces.
pub struct Tokens<'a> {
    source: &'a str,
    pub list: Vec<Token<'a>>,
}

/// New text for some tokens, by their indices.
pub type Edits = BTreeMap<usize, String>;

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
    }
}

impl<'a> Tokens<'a> {
    pub fn of(source: &'a str) -> Self {
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let mut list: Vec<Token> = Vec::new();
        let mut line = 1;
        let mut directive_line = 0;
        let mut rest = source;
        while let Some(first) = rest.chars().next() {
            let (length, is_token) = match first {
                _ if rest.starts_with("//") => (rest.find('\n').unwrap_or(rest.len()), false),
                _ if rest.starts_with("/*") => (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), false),
                _ if is_in_word(first) => (rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()), true),
                _ => (first.len_utf8(), first.is_ascii_graphic()),
            };
            if first == '#' {
                directive_line = line;
            }
            let text = &rest[..length];
            if is_token {
                list.push(Token {
                    text,
                    line,
                    is_in_directive: line == directive_line,
                    offset: source.len() - rest.len(),
                });
            }
            line += text.matches('\n').count();
            rest = &rest[length..];
        }
        Self { source, list }
    }

    /// Empty past the end.
    pub fn text(&self, index: usize) -> &'a str {
        self.list.get(index).map_or("", |token| token.text)
    }

    pub fn mention(&self, word: &str) -> bool {
        self.list.iter().any(|token| token.text == word)
    }

    /// The index of the first token after each `#name`.
    pub fn directives(&self, name: &str) -> impl Iterator<Item = usize> {
        (2..self.list.len()).filter(move |&index| self.text(index - 2) == "#" && self.text(index - 1) == name)
    }

    pub fn version(&self) -> Option<u32> {
        self.text(self.directives("version").next()?).parse().ok()
    }

    /// The index of the token that ends the function or prototype whose parameters `inside` is among.
    pub fn end_of_function(&self, inside: usize) -> usize {
        let mut depth = 0;
        let ends = |index: &usize| {
            let text = self.text(*index);
            depth += i32::from(text == "{") - i32::from(text == "}");
            depth == 0 && matches!(text, "}" | ";")
        };
        (inside..self.list.len()).find(ends).unwrap_or(self.list.len())
    }

    /// The index of the `]` that closes the `[` at `open`.
    pub fn closing_bracket(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |index: &usize| {
            depth += i32::from(self.text(*index) == "[") - i32::from(self.text(*index) == "]");
            depth == 0
        };
        (open..self.list.len()).find(closes).filter(|&close| close > open)
    }

    pub fn edited(&self, edits: &Edits) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for (&index, replacement) in edits {
            let token = self.list[index];
            text.extend([&self.source[copied..token.offset], replacement]);
            copied = token.offset + token.text.len();
        }
        text + &self.source[copied..]
    }
}
