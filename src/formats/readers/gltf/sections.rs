//! The lists that a glTF document is made of.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::formats::common::text::excerpt_of;
use crate::formats::error::{Cause, invalid};

/// Empty if there is no such list.
pub fn entries<'a>(parent: &'a Value, name: &str) -> &'a [Value] {
    parent[name].as_array().map_or(&[], Vec::as_slice)
}

pub fn section<T: DeserializeOwned>(document: &Value, name: &str) -> Result<Vec<T>, Cause> {
    let entry = |(index, value): (usize, &Value)| {
        T::deserialize(value)
            .map_err(|error| invalid(format!("{name}[{index}]: {}", excerpt_of(&error.to_string(), 160))))
    };
    entries(document, name).iter().enumerate().map(entry).collect()
}

pub fn index_in(value: &Value) -> Option<usize> {
    value.as_u64().map(|index| index as usize)
}

/// `None` if it is missing or empty.
pub fn name_of(entry: &Value) -> Option<String> {
    entry["name"].as_str().filter(|name| !name.is_empty()).map(Into::into)
}
