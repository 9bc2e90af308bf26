//! The settings of an exact computation, and the choice of a number type.

use std::f64::consts::LN_2;
use std::hash::Hash;
use std::sync::Arc;

use permstat_core::{Cost, Limits, Result};

use crate::NullCache;
use crate::cache::Key;

/// How to count: within which limits, and whether a fraction is wanted at any size.
///
/// By default a total of up to 128 bits is counted exactly, and a larger one to double precision.
#[derive(Debug, Clone, Default)]
pub struct Counting {
    limits: Limits,
    fraction: bool,
    cache: Option<NullCache>,
}

impl Counting {
    /// Counting within `limits`.
    pub fn new(limits: Limits) -> Self {
        Self { limits, fraction: false, cache: None }
    }

    /// Counts in big integers where 128 bits are too few, so that every result is a fraction.
    #[must_use]
    pub fn fraction(mut self, wanted: bool) -> Self {
        self.fraction = wanted;
        self
    }

    /// Keeps what is counted in `cache`, and looks there first.
    #[must_use]
    pub fn cache(mut self, cache: &NullCache) -> Self {
        self.cache = Some(cache.clone());
        self
    }

    /// The same settings with the limits lowered to `cost`, to try an engine that may or may not be quick.
    #[must_use]
    pub fn capped(&self, cost: Cost) -> Self {
        Self { limits: self.limits.capped(cost), ..self.clone() }
    }

    /// The limits.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The narrowest type for counts that add up to exp(`ln_total`).
    #[doc(hidden)]
    pub fn width(&self, ln_total: f64) -> Width {
        // The margin allows for the rounding of the logarithm.
        let bits = ln_total / LN_2 + 1e-9;
        if bits < 64.0 {
            Width::U64
        } else if bits < 128.0 {
            Width::U128
        } else if self.fraction {
            Width::Big { words: (bits / 64.0).ceil() as usize }
        } else if bits < 1000.0 {
            Width::Double
        } else {
            Width::Wide
        }
    }

    /// What `count` gives, or gave before. `inputs` must name the computation, and have all that it depends on besides
    /// these settings. A refusal is remembered too, as finding it out can take as long as a count.
    ///
    /// # Errors
    /// Those of `count`.
    #[doc(hidden)]
    pub fn remembered<V: Clone + Send + Sync + 'static>(
        &self,
        inputs: impl Hash,
        count: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        let Some(cache) = &self.cache else { return count() };
        let key = self.key::<V>(inputs);
        if let Some(result) = cache.get::<Result<V>>(&key) {
            return Result::clone(&result);
        }
        let result = count();
        if result.as_ref().err().is_none_or(|error| error.is_beyond_reach()) {
            cache.put(key, Arc::new(result.clone()), 0);
        }
        result
    }

    /// A whole law, from which many tails can be read, if there is a cache and it has been asked for that law before.
    /// The first time gives `None`, since most patterns of ties never come again and a single tail is cheaper.
    ///
    /// `count` gives the law with its size in bytes. If that is beyond reach, there is no law for good.
    pub(crate) fn whole_law<V: Send + Sync + 'static>(
        &self,
        inputs: impl Hash,
        count: impl FnOnce() -> Result<(V, usize)>,
    ) -> Result<Option<Arc<V>>> {
        enum Stage<V> {
            AskedOnce,
            Counted(Option<Arc<V>>),
        }

        let Some(cache) = &self.cache else { return Ok(None) };
        let key = self.key::<Stage<V>>(inputs);
        match cache.get::<Stage<V>>(&key).as_deref() {
            Some(Stage::Counted(law)) => Ok(law.clone()),
            None => {
                cache.put(key, Arc::new(Stage::<V>::AskedOnce), 0);
                Ok(None)
            }
            Some(Stage::AskedOnce) => {
                let counted = match count() {
                    Err(error) if error.is_beyond_reach() => None,
                    counted => Some(counted?).filter(|&(_, bytes)| bytes < cache.largest_entry() / 2),
                };
                let bytes = counted.as_ref().map_or(0, |&(_, bytes)| bytes);
                let law = counted.map(|(law, _)| Arc::new(law));
                cache.put(key, Arc::new(Stage::Counted(law.clone())), bytes);
                Ok(law)
            }
        }
    }

    /// The limits belong to a key, because they decide whether there is a result.
    fn key<V: 'static>(&self, inputs: impl Hash) -> Key {
        let most = self.limits.most();
        Key::of::<V>((most.work().to_bits(), most.memory().to_bits(), self.fraction, inputs))
    }
}

/// One of the types of [`Count`](crate::Count).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Width {
    /// `u64`.
    U64,
    /// `u128`.
    U128,
    /// `f64`.
    Double,
    /// [`Wide`](crate::Wide).
    Wide,
    /// [`BigUint`](crate::BigUint).
    Big {
        /// How many 64-bit words the total takes.
        words: usize,
    },
}

impl Width {
    /// The cost of so many `additions` of counts in a tight loop, with so many `cells` held at once.
    pub fn cost(self, additions: f64, cells: f64) -> Cost {
        let (steps, bytes) = match self {
            Self::U64 | Self::Double => (0.7, 8.0),
            Self::U128 => (1.5, 16.0),
            Self::Wide => (4.0, 16.0),
            Self::Big { words } => (20.0 + words as f64, 40.0 + 8.0 * words as f64),
        };
        Cost::new(additions * steps, cells * bytes)
    }
}

/// Evaluates an expression with a type name bound to the [`Count`](crate::Count) of a [`Width`].
///
/// ```
/// use permstat_exact::{Count, Counting, Share, with_counts};
///
/// /// The chance of at most one head in `n` tosses.
/// fn at_most_one<C: Count>(n: u64) -> Share {
///     let ways = C::binomials(n, n);
///     Share::new(&C::total(&ways[..2]), &C::total(&ways))
/// }
///
/// let width = Counting::default().width(10.0 * 2f64.ln());
/// let share = with_counts!(width, C => at_most_one::<C>(10));
/// assert_eq!(share.to_string(), "11/1024");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! with_counts {
    ($width:expr, $count:ident => $body:expr) => {
        match $width {
            $crate::Width::U64 => {
                type $count = u64;
                $body
            }
            $crate::Width::U128 => {
                type $count = u128;
                $body
            }
            $crate::Width::Double => {
                type $count = f64;
                $body
            }
            $crate::Width::Wide => {
                type $count = $crate::Wide;
                $body
            }
            $crate::Width::Big { .. } => {
                type $count = $crate::BigUint;
                $body
            }
        }
    };
}
