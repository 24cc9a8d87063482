use std::cell::RefCell;
use std::rc::Rc;

use super::DrawResult;

/// Something costly, made on first use and again only when its key changes.
pub struct Cached<K, V>(RefCell<Option<(K, Rc<V>)>>);

impl<K, V> Default for Cached<K, V> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<K: PartialEq, V> Cached<K, V> {
    pub fn get(&self, key: K, make: impl FnOnce() -> DrawResult<V>) -> DrawResult<Rc<V>> {
        // The old value goes first, so that two large buffers never exist at once.
        let kept = self.0.take().filter(|(known, _)| *known == key);
        let value = match kept {
            Some((_, value)) => value,
            None => Rc::new(make()?),
        };
        self.0.replace(Some((key, value.clone())));
        Ok(value)
    }
}
