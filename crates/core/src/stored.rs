//! How a number is stored, so that an infinite one survives a format that has none.

use std::fmt;

use serde::de::{Deserializer, Error, Unexpected, Visitor};
use serde::{Deserialize, Serialize, Serializer};

/// An `f64` that text formats hold as `"inf"`, `"-inf"` or `"NaN"` if it is not finite. JSON would make those null.
#[derive(Debug, Clone, Copy)]
pub struct Real(pub f64);

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_finite() || !serializer.is_human_readable() {
            serializer.serialize_f64(self.0)
        } else {
            serializer.collect_str(&self.0)
        }
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(RealVisitor)
        } else {
            deserializer.deserialize_f64(RealVisitor)
        }
    }
}

struct RealVisitor;

impl Visitor<'_> for RealVisitor {
    type Value = Real;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, \"inf\", \"-inf\" or \"NaN\"")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Real, E> {
        Ok(Real(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Real, E> {
        Ok(Real(value as f64))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Real, E> {
        Ok(Real(value as f64))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Real, E> {
        text.parse().map(Real).map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }
}

/// A type whose numbers are stored as [`Real`]s.
pub trait Reals {
    /// The same with a [`Real`] for each `f64`.
    type Stored: Serialize + for<'de> Deserialize<'de>;

    /// What is stored.
    fn stored(&self) -> Self::Stored;

    /// The inverse of [`stored`](Self::stored).
    fn restored(stored: Self::Stored) -> Self;
}

impl Reals for f64 {
    type Stored = Real;

    fn stored(&self) -> Real {
        Real(*self)
    }

    fn restored(stored: Real) -> Self {
        stored.0
    }
}

impl<T: Reals> Reals for Option<T> {
    type Stored = Option<T::Stored>;

    fn stored(&self) -> Self::Stored {
        self.as_ref().map(T::stored)
    }

    fn restored(stored: Self::Stored) -> Self {
        stored.map(T::restored)
    }
}

impl<T: Reals> Reals for Vec<T> {
    type Stored = Vec<T::Stored>;

    fn stored(&self) -> Self::Stored {
        self.iter().map(T::stored).collect()
    }

    fn restored(stored: Self::Stored) -> Self {
        stored.into_iter().map(T::restored).collect()
    }
}

impl Reals for [f64; 2] {
    type Stored = [Real; 2];

    fn stored(&self) -> Self::Stored {
        self.map(Real)
    }

    fn restored(stored: Self::Stored) -> Self {
        stored.map(f64::restored)
    }
}

/// A number with its name.
impl<Name: Clone + Serialize + for<'de> Deserialize<'de>> Reals for (Name, f64) {
    type Stored = (Name, Real);

    fn stored(&self) -> Self::Stored {
        (self.0.clone(), Real(self.1))
    }

    fn restored((name, value): Self::Stored) -> Self {
        (name, value.0)
    }
}

/// For `#[serde(with = "stored")]`.
///
/// # Errors
/// The serializer's.
pub fn serialize<T: Reals, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.stored().serialize(serializer)
}

/// For `#[serde(with = "stored")]`.
///
/// # Errors
/// The deserializer's.
pub fn deserialize<'de, T: Reals, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::Stored::deserialize(deserializer).map(T::restored)
}
