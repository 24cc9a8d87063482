//! The brief message that says what a key did, or what went wrong.

use std::time::{Duration, Instant};

use crate::printable::printable;

#[derive(Default)]
pub struct Messages {
    current: Option<Message>,
}

pub struct Message {
    pub text: String,
    pub is_trouble: bool,
    lasting: Duration,
    /// Counted from the first frame that shows it, however late that is.
    until: Option<Instant>,
}

impl Messages {
    pub fn inform(&mut self, text: impl AsRef<str>) {
        self.post(text.as_ref(), false, Duration::from_millis(1600));
    }

    /// For longer, since it holds a name to be read.
    pub fn confirm(&mut self, text: impl AsRef<str>) {
        self.post(text.as_ref(), false, Duration::from_secs(4));
    }

    pub fn complain(&mut self, error: &dyn std::fmt::Display) {
        self.post(&error.to_string(), true, Duration::from_secs(8));
    }

    fn post(&mut self, text: &str, is_trouble: bool, lasting: Duration) {
        self.current = Some(Message { text: printable(text), is_trouble, lasting, until: None });
    }

    #[cfg(test)]
    pub fn text(&self) -> &str {
        self.current.as_ref().map_or("", |message| &message.text)
    }

    pub fn next_change(&self) -> Option<Instant> {
        self.current.as_ref().map(|message| message.until.unwrap_or_else(Instant::now))
    }

    /// Call once a frame, before it is laid out.
    pub fn age(&mut self) {
        self.current
            .take_if(|message| *message.until.get_or_insert(Instant::now() + message.lasting) <= Instant::now());
    }

    pub fn current(&self) -> Option<&Message> {
        self.current.as_ref()
    }
}
