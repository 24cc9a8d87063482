use std::sync::{Arc, Mutex, PoisonError};

/// Something costly that any thread may ask for. It keeps the last two results, since the window draws with one
/// while it waits for the next.
#[derive(Debug)]
pub struct Memo<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    pub fn peek(&self, key: &K) -> Option<Arc<V>> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let at = entries.iter().position(|(known, _)| known == key)?;
        entries.swap(0, at);
        Some(entries[0].1.clone())
    }

    /// The lock is not held during `make`, so asking whether a result is ready never waits.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        self.peek(&key).unwrap_or_else(|| {
            let value = Arc::new(make());
            let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            entries.truncate(1);
            entries.insert(0, (key, value.clone()));
            value
        })
    }
}
