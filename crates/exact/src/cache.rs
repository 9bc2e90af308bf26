//! Null distributions that are kept from one test to the next.

use std::any::{Any, TypeId};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

const DEFAULT_MEMORY: f64 = 64e6;

/// The bytes that an entry takes besides its key and what its value owns.
const ENTRY_BYTES: usize = 200;

/// Keeps what exact tests have counted, for later tests with the same sizes and ties.
///
/// It never changes a result, only the time that it takes. Clones share their contents, also between threads. When
/// it is full, at 64 MB by default, it is emptied and starts again.
///
/// ```
/// use permstat_exact::ordered_pairs::GaussianProduct;
/// use permstat_exact::{Counting, NullCache, Tail};
///
/// let cache = NullCache::new();
/// let counting = Counting::default().cache(&cache);
/// for count in 0..20 {
///     GaussianProduct::binomial(30, 30).p_value(count, Tail::Lower, &counting)?;
/// }
/// assert!(cache.memory() > 0.0);
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Clone)]
pub struct NullCache {
    shelf: Arc<RwLock<Shelf>>,
    most_bytes: usize,
}

#[derive(Default)]
struct Shelf {
    entries: FxHashMap<Key, Arc<dyn Any + Send + Sync>>,
    bytes: usize,
}

impl NullCache {
    /// An empty cache.
    pub fn new() -> Self {
        Self::with_max_memory(DEFAULT_MEMORY)
    }

    /// An empty cache that holds about so many `bytes` at most.
    pub fn with_max_memory(bytes: f64) -> Self {
        Self { shelf: Arc::default(), most_bytes: bytes as usize }
    }

    /// The bytes in use, roughly.
    pub fn memory(&self) -> f64 {
        self.shelf.read().unwrap_or_else(PoisonError::into_inner).bytes as f64
    }

    /// The most that one entry may take. A larger one would soon push out the others.
    pub(crate) fn largest_entry(&self) -> usize {
        self.most_bytes / 4
    }

    pub(crate) fn get<V: Any + Send + Sync>(&self, key: &Key) -> Option<Arc<V>> {
        let shelf = self.shelf.read().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(shelf.entries.get(key)?).downcast().ok()
    }

    /// Keeps a `value` that owns so many `bytes`. Two threads may both have counted it, which does no harm.
    pub(crate) fn put<V: Any + Send + Sync>(&self, key: Key, value: Arc<V>, bytes: usize) {
        let bytes = bytes + key.0.capacity() + ENTRY_BYTES;
        if bytes > self.largest_entry() {
            return;
        }
        let mut shelf = self.shelf.write().unwrap_or_else(PoisonError::into_inner);
        if shelf.bytes + bytes > self.most_bytes {
            *shelf = Shelf::default();
        }
        shelf.bytes += bytes;
        shelf.entries.insert(key, value);
    }
}

impl Default for NullCache {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for NullCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NullCache").field("memory", &self.memory()).finish_non_exhaustive()
    }
}

/// All that a value feeds to a hasher. That is free of prefixes, so values of one type differ if their keys do, and
/// only then: nothing rests on a hash being unique.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key(Vec<u8>);

impl Key {
    /// The key of a `V` that depends on `inputs` alone.
    pub(crate) fn of<V: Any>(inputs: impl Hash) -> Self {
        // Enough for a test of some twenty values.
        let mut key = Self(Vec::with_capacity(512));
        (TypeId::of::<V>(), inputs).hash(&mut key);
        key
    }
}

impl Hasher for Key {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, &self.0)
    }
}
