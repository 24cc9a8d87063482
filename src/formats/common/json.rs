//! What the two JSON formats share.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::text;
use crate::formats::error::{Cause, invalid};
use crate::limits;

/// Some exporters of `.js` models begin with a banner.
fn without_leading_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let rest = match text.get(..2) {
            Some("//") => text.split_once(['\n', '\r']),
            Some("/*") => text.split_once("*/"),
            _ => None,
        };
        match rest {
            Some((_, rest)) => text = rest,
            None => return text,
        }
    }
}

pub fn is_object(text: &str) -> bool {
    without_leading_comments(text).starts_with('{')
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Cause> {
    if !is_object(text) {
        return Err(invalid("it is not a JSON object; it may be JavaScript source"));
    }
    let json = without_leading_comments(text);
    let line_of = |rest: usize| text::line_count(&text[..text.len() - rest]);
    if let Some(at) = too_deep_at(json) {
        return Err(Cause::AtLine {
            line: line_of(json.len() - at),
            fault: format!("its nesting is more than {} deep", limits::NESTING),
        });
    }
    let mut parser = serde_json::Deserializer::from_str(json.trim_end_matches(|c: char| c <= ' ' || c == ';'));
    // Ours is checked already, and is one level more.
    parser.disable_recursion_limit();
    T::deserialize(&mut parser).and_then(|value| parser.end().map(|()| value)).map_err(|error| {
        let message = error.to_string();
        let fault = message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault);
        Cause::AtLine {
            line: line_of(json.len()) + error.line().saturating_sub(1),
            fault: text::excerpt_of(fault, 160),
        }
    })
}

fn too_deep_at(json: &str) -> Option<usize> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    json.bytes().position(|byte| {
        match byte {
            _ if std::mem::take(&mut escaped) => {}
            b'\\' => escaped = in_string,
            b'"' => in_string ^= true,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limits::NESTING
    })
}

/// The first N numbers of an array, if it has them.
pub fn numbers<const N: usize>(value: &Value) -> Option<[f32; N]> {
    let found: Option<Vec<f32>> = value.as_array()?.iter().take(N).map(number).collect();
    found?.try_into().ok()
}

pub fn number(value: &Value) -> Option<f32> {
    value.as_f64().map(|number| number as f32).filter(|number| number.is_finite())
}
