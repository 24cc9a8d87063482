//! Finds the elements that others refer to, and reads their numbers.

use rustc_hash::FxHashMap;

use crate::formats::common::text::{excerpt, number};
use crate::formats::common::xml::Element;
use crate::formats::error::Cause;
use crate::limits;

pub struct Document<'a> {
    pub root: &'a Element<'a>,
    /// By name and id. Exporters give one id to elements of several kinds.
    by_id: FxHashMap<(&'a str, &'a str), &'a Element<'a>>,
}

impl<'a> Document<'a> {
    pub fn new(root: &'a Element<'a>) -> Self {
        let mut by_id = FxHashMap::default();
        for element in root.descendants() {
            if let Some(id) = element.tag.get("id") {
                by_id.entry((element.tag.name, id)).or_insert(element);
            }
        }
        Self { root, by_id }
    }

    /// `url` may lack its `#`.
    pub fn get(&self, name: &str, url: &str) -> Option<&'a Element<'a>> {
        let id = url.trim().trim_start_matches('#');
        let unescaped = || percent_encoding::percent_decode_str(id).decode_utf8_lossy();
        let find = |id: &str| {
            let by_id: &FxHashMap<(&str, &str), &'a Element<'a>> = &self.by_id;
            by_id.get(&(name, id)).copied()
        };
        find(id).or_else(|| find(&unescaped()))
    }

    /// The element of that name which an attribute of `from` points to.
    pub fn follow(&self, from: &Element, attribute: &str, name: &str) -> Result<&'a Element<'a>, Cause> {
        let url = from.tag.get(attribute).unwrap_or_default();
        self.get(name, url).ok_or_else(|| from.tag.fault(format!("the file lacks the {name} '{}'", excerpt(url))))
    }
}

fn list<T>(element: &Element, parse: impl Fn(&str) -> Option<T>) -> Result<Vec<T>, Cause> {
    // A number takes two bytes of text at least, and a growing list up to twice its room.
    if !limits::can_allocate(element.text.len() * size_of::<T>()) {
        return Err(element.tag.fault("there is not enough memory for its numbers"));
    }
    let value = |word| parse(word).ok_or_else(|| element.tag.fault(format!("'{}' is not a number", excerpt(word))));
    element.text.split_ascii_whitespace().map(value).collect()
}

pub fn numbers(element: &Element) -> Result<Vec<f64>, Cause> {
    list(element, number)
}

/// Some exporters write -1 for an attribute that a corner lacks, which is then past any end.
pub fn indices(element: &Element) -> Result<Vec<u32>, Cause> {
    list(element, |word| if word == "-1" { Some(u32::MAX) } else { word.parse().ok() })
}

pub fn first_numbers<const N: usize>(element: &Element) -> Result<[f64; N], Cause> {
    let numbers: Vec<f64> = element.text.split_ascii_whitespace().take(N).map_while(number).collect();
    numbers.try_into().map_err(|_| element.tag.fault(format!("it does not hold {N} numbers")))
}
