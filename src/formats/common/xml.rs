//! XML as a stream of tags, or as a tree. Namespaces are ignored, and a document that declares entities is refused.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use super::text::{excerpt, excerpt_of, line_count};
use crate::formats::error::{Cause, invalid};
use crate::limits;
use crate::progress::Progress;

/// A start tag.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    /// Without its prefix.
    pub name: &'a str,
    attributes: &'a str,
    /// What comes before it in the document.
    before: &'a str,
}

pub enum Token<'a> {
    Open(Tag<'a>),
    /// An empty element is closed too.
    Close,
    Text(Cow<'a, str>),
}

pub struct Tokens<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    progress: &'a Progress,
    depth: usize,
    is_in_empty_element: bool,
}

pub struct Element<'a> {
    pub tag: Tag<'a>,
    pub text: Cow<'a, str>,
    pub children: Vec<Element<'a>>,
}

fn without_prefix(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

impl<'a> Tag<'a> {
    /// Each name without its prefix, and its value as written.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let mut attributes = Attributes::new(self.attributes, 0);
        attributes.with_checks(false);
        attributes.map_while(|attribute| match attribute.ok()? {
            quick_xml::events::attributes::Attribute { key, value: Cow::Borrowed(value) } => {
                Some((without_prefix(key.0), value))
            }
            _ => None,
        })
    }

    /// As written.
    pub fn get(self, name: &str) -> Option<&'a str> {
        self.attributes().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// With `&amp;` and its like undone, for a name that people will see. `None` if it is empty.
    pub fn text_of(self, name: &str) -> Option<String> {
        let value = self.get(name).filter(|value| !value.is_empty())?;
        Some(quick_xml::escape::unescape(value).unwrap_or(value.into()).into())
    }

    /// `None` if it is missing.
    pub fn index(self, name: &str) -> Result<Option<usize>, Cause> {
        let parse = |value: &str| {
            value.trim().parse().map_err(|_| self.fault(format!("its {name} '{}' is no whole number", excerpt(value))))
        };
        self.get(name).map(parse).transpose()
    }

    pub fn fault(self, fault: impl AsRef<str>) -> Cause {
        Cause::AtLine { line: line_count(self.before), fault: format!("<{}>: {}", excerpt(self.name), fault.as_ref()) }
    }
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, progress: &'a Progress) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let mut reader = Reader::from_str(text);
        // Exporters write names such as "R&D" as they are.
        reader.config_mut().allow_dangling_amp = true;
        Self { text, reader, progress, depth: 0, is_in_empty_element: false }
    }

    /// `None` at the end of a whole document.
    pub fn next(&mut self) -> Result<Option<Token<'a>>, Cause> {
        if std::mem::take(&mut self.is_in_empty_element) {
            self.depth -= 1;
            return Ok(Some(Token::Close));
        }
        loop {
            self.progress.check()?;
            let start = self.reader.buffer_position() as usize;
            let before = &self.text[..self.text.floor_char_boundary(start)];
            let fault = |fault: String| Cause::AtLine { line: line_count(before), fault };
            let event = self.reader.read_event();
            let event =
                event.map_err(|error| fault(format!("its XML is damaged: {}", excerpt_of(&error.to_string(), 160))))?;
            return Ok(Some(match &event {
                Event::Start(_) | Event::Empty(_) if self.depth == limits::NESTING => {
                    return Err(fault(format!("its nesting is more than {} deep", limits::NESTING)));
                }
                Event::Start(tag) | Event::Empty(tag) => {
                    self.depth += 1;
                    self.is_in_empty_element = matches!(event, Event::Empty(_));
                    // Taken from the document, since the event lends its own text only for as long as it lives.
                    let content = self.text.get(start + 1..start + 1 + tag.len()).unwrap_or_default();
                    let (name, attributes) = content.split_at_checked(tag.name().0.len()).unwrap_or_default();
                    Token::Open(Tag { name: without_prefix(name), attributes, before })
                }
                Event::End(_) => {
                    self.depth -= 1;
                    Token::Close
                }
                Event::Text(text) => Token::Text(self.text.get(start..start + text.len()).unwrap_or_default().into()),
                Event::CData(data) => Token::Text(data.to_string().into()),
                Event::GeneralRef(name) => {
                    let written = format!("&{};", &**name);
                    Token::Text(quick_xml::escape::unescape(&written).map_or(written.clone(), String::from).into())
                }
                Event::DocType(declared) if declared.contains("<!ENTITY") => {
                    return Err(fault("it declares XML entities, which are never expanded or fetched".into()));
                }
                Event::Eof if self.depth > 0 => return Err(fault("the file is cut short".into())),
                Event::Eof => return Ok(None),
                _ => continue,
            }));
        }
    }
}

impl<'a> Element<'a> {
    /// The root.
    pub fn parse(text: &'a str, progress: &'a Progress) -> Result<Self, Cause> {
        let starts = memchr::memchr_iter(b'<', text.as_bytes()).filter(|&at| !text[at..].starts_with("</"));
        let count = starts.take(limits::XML_ELEMENTS + 1).count();
        // A list of children may have room for four times as many as it holds.
        if count > limits::XML_ELEMENTS || !limits::can_allocate(4 * count * size_of::<Self>()) {
            return Err(too_many_elements(limits::XML_ELEMENTS));
        }
        let mut tokens = Tokens::new(text, progress);
        let mut open: Vec<Self> = Vec::new();
        while let Some(token) = tokens.next()? {
            match (token, open.last_mut()) {
                (Token::Open(tag), _) => open.push(Self { tag, text: Cow::default(), children: Vec::new() }),
                (Token::Text(more), Some(element)) if element.children.is_empty() && element.text.is_empty() => {
                    element.text = more;
                }
                (Token::Text(more), Some(element)) if element.children.is_empty() => {
                    element.text.to_mut().push_str(&more)
                }
                (Token::Text(_), _) => {}
                (Token::Close, _) => match (open.pop(), open.last_mut()) {
                    (Some(root), None) => return Ok(root),
                    (element, Some(parent)) => parent.children.extend(element),
                    (None, None) => break,
                },
            }
        }
        Err(invalid("it holds no XML"))
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Self> + Clone {
        self.children.iter().filter(move |child| child.tag.name == name)
    }

    pub fn child(&self, name: &'static str) -> Option<&Self> {
        self.all(name).next()
    }

    /// Itself and all within it, in the document's order.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || open.pop().inspect(|element| open.extend(element.children.iter().rev())))
    }

    /// The first of that name, however deep.
    pub fn find(&self, name: &str) -> Option<&Self> {
        self.descendants().find(|element| element.tag.name == name)
    }
}

pub fn too_many_elements(limit: usize) -> Cause {
    invalid(format!("its XML has more elements than the limit of {limit}, or than memory holds"))
}
