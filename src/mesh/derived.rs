//! What is worked out from a model only when a style asks for it, on whichever thread asks first.

use std::sync::{Arc, Mutex, PoisonError};

use super::hatching::Hatching;
use super::outline::Outline;
use super::{Model, Vector, smoothing};
use crate::progress::Progress;

/// What a picture will ask of the model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Needs {
    /// The radius of [`Model::smooth_normals`].
    pub smoothing: Option<f32>,
    pub outline: bool,
    /// The radius of [`Model::hatching`].
    pub hatching: Option<f32>,
}

#[derive(Debug, Default)]
pub struct Derived {
    smooth_normals: Memo<f32, Vec<Vector>>,
    outline: Memo<(), Outline>,
    hatching: Memo<f32, Hatching>,
}

/// Keeps the last two results, since the window draws with one while it waits for the next.
#[derive(Debug)]
struct Memo<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    fn peek(&self, key: &K) -> Option<Arc<V>> {
        let entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.iter().find(|(known, _)| known == key).map(|(_, value)| value.clone())
    }

    /// The lock is not held during `make`, so asking whether a result is ready never waits.
    fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        self.peek(&key).unwrap_or_else(|| {
            let value = Arc::new(make());
            let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            entries.truncate(1);
            entries.insert(0, (key, value.clone()));
            value
        })
    }
}

impl Model {
    pub fn smooth_normals(&self, radius: f32) -> Arc<Vec<Vector>> {
        self.derived.smooth_normals.get(radius, || smoothing::smooth_normals(self, radius))
    }

    pub fn outline(&self) -> Arc<Outline> {
        self.derived.outline.get((), || Outline::new(self))
    }

    pub fn hatching(&self, radius: f32, progress: &Progress) -> Arc<Hatching> {
        self.derived.hatching.get(radius, || Hatching::new(self, radius, progress))
    }

    /// For an analysis that was saved with the model.
    pub fn adopt_hatching(&self, hatching: Hatching) {
        self.derived.hatching.get(hatching.radius, || hatching);
    }

    pub fn is_prepared(&self, needs: Needs) -> bool {
        let derived = &self.derived;
        needs.smoothing.is_none_or(|radius| derived.smooth_normals.peek(&radius).is_some())
            && (!needs.outline || derived.outline.peek(&()).is_some())
            && needs.hatching.is_none_or(|radius| derived.hatching.peek(&radius).is_some())
    }

    pub fn prepare(&self, needs: Needs, progress: &Progress) {
        rayon::join(
            || needs.hatching.map(|radius| self.hatching(radius, progress)),
            || (needs.smoothing.map(|radius| self.smooth_normals(radius)), needs.outline.then(|| self.outline())),
        );
    }
}
