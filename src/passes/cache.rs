//! Costly things, made on first use and again only when their key changes.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::error::DrawResult;

/// Holds one value for each type of key, so that a pass needs no field in a shared struct to keep something.
#[derive(Default)]
pub struct Cache(RefCell<FxHashMap<Slot, Box<dyn Any>>>);

#[derive(PartialEq, Eq, Hash)]
struct Slot {
    entry_type: TypeId,
    number: usize,
}

struct Entry<K, V> {
    key: K,
    value: Rc<V>,
}

impl Cache {
    pub fn get<K: PartialEq + 'static, V: 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> DrawResult<V>,
    ) -> DrawResult<Rc<V>> {
        self.get_numbered(0, key, make)
    }

    /// For keys of one type that take turns, and should not push each other out.
    pub fn get_numbered<K: PartialEq + 'static, V: 'static>(
        &self,
        number: usize,
        key: K,
        make: impl FnOnce() -> DrawResult<V>,
    ) -> DrawResult<Rc<V>> {
        let slot = Slot { entry_type: TypeId::of::<Entry<K, V>>(), number };
        let known = self.0.borrow_mut().remove(&slot).and_then(|entry| entry.downcast::<Entry<K, V>>().ok());
        // An old value goes first, so that two large buffers never exist at once.
        let kept = known.filter(|entry| entry.key == key);
        let entry = match kept {
            Some(entry) => entry,
            None => Box::new(Entry { key, value: Rc::new(make()?) }),
        };
        let value = entry.value.clone();
        self.0.borrow_mut().insert(slot, entry);
        Ok(value)
    }
}

/// A key that is equal only to the very same shared value.
pub struct ByAddress<T>(pub Arc<T>);

impl<T> Clone for ByAddress<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for ByAddress<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
