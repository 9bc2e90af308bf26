//! Typed details as named values, for printing and storing.

use crate::{Fields, Value};

/// The details of an [`Outcome`](crate::Outcome) or a [`Row`](crate::Row), as named values. [`record!`](crate::record)
/// declares a struct with this trait.
pub trait Record {
    /// The values, under their keys in JSON. The rows of one outcome all have the same keys.
    fn fields(&self) -> Fields;

    /// All that [`FromValue`] needs to make the record again, if that is more than its fields.
    fn stored(&self) -> Fields {
        self.fields()
    }
}

impl Record for () {
    fn fields(&self) -> Fields {
        Vec::new()
    }
}

/// What can be made again from a [`Value`]. An [`Outcome`](crate::Outcome) can be loaded if its details can.
///
/// [`record!`](crate::record) implements it where the fields' types do. A record gets a [`Value::Map`] of what it
/// [stored](Record::stored).
pub trait FromValue: Sized {
    /// The thing that `value` stands for, if it is one.
    fn from_value(value: Value) -> Option<Self>;

    /// The same, where a `&'static str` is one of the `words`. Nothing else could give it that lifetime.
    #[doc(hidden)]
    fn from_value_among(value: Value, _words: &[&'static str]) -> Option<Self> {
        Self::from_value(value)
    }

    /// What a field is that was not stored, as by a release before it was added.
    #[doc(hidden)]
    fn if_absent() -> Option<Self> {
        None
    }
}

/// Declares a non-exhaustive struct of results, whose fields are reported under their own names.
///
/// Fields in a second pair of braces are part of the struct but not of the report. After `stored` they are stored with
/// an outcome. After `unreported` they may have any type, and such an outcome cannot be loaded. A `&'static str` can be
/// loaded if `= WORDS` after its type lists what it may be.
///
/// ```
/// use permstat_null::{FromValue, Record, Value, record};
///
/// record! {
///     /// The details of a test.
///     pub struct Details {
///         /// The degrees of freedom.
///         pub df: usize,
///         /// The curve that was fitted.
///         pub curve: &'static str = &["beta", "gamma"],
///     }
/// }
///
/// let details = Details { df: 2, curve: "beta" };
/// assert_eq!(details.fields()[0], ("df".into(), Value::Integer(2)));
/// assert_eq!(Details::from_value(Value::Map(details.stored())), Some(details));
/// ```
#[macro_export]
macro_rules! record {
    (
        $(#[$about:meta])*
        pub struct $name:ident { $($(#[$field_about:meta])* pub $field:ident: $type:ty $(= $words:expr)?,)* }
        $(stored { $($(#[$extra_about:meta])* $visibility:vis $extra:ident: $extra_type:ty,)* })?
    ) => {
        $(#[$about])*
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_about])* pub $field: $type,)*
            $($($(#[$extra_about])* $visibility $extra: $extra_type,)*)?
        }

        impl $crate::Record for $name {
            fn fields(&self) -> $crate::Fields {
                $crate::record!(@fields self: $($field)*)
            }

            $(fn stored(&self) -> $crate::Fields {
                [$crate::Record::fields(self), $crate::record!(@fields self: $($extra)*)].concat()
            })?
        }

        // With `for<'any>`, a type that lacks the trait only leaves the record without it, and is no error.
        impl $crate::FromValue for $name
        where
            $(for<'any> $type: $crate::FromValue,)*
        {
            #[inline]
            fn from_value(mut value: $crate::Value) -> ::std::option::Option<Self> {
                ::std::option::Option::Some(Self {
                    $($field: value.field_among(stringify!($field), $crate::record!(@words $($words)?))?,)*
                    $($($extra: value.field(stringify!($extra))?,)*)?
                })
            }
        }
    };
    (
        $(#[$about:meta])*
        pub struct $name:ident { $($(#[$field_about:meta])* pub $field:ident: $type:ty,)* }
        unreported { $($(#[$extra_about:meta])* $visibility:vis $extra:ident: $extra_type:ty,)* }
    ) => {
        $(#[$about])*
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_about])* pub $field: $type,)*
            $($(#[$extra_about])* $visibility $extra: $extra_type,)*
        }

        impl $crate::Record for $name {
            fn fields(&self) -> $crate::Fields {
                $crate::record!(@fields self: $($field)*)
            }
        }
    };
    (@fields $record:ident: $($field:ident)*) => {
        vec![$((stringify!($field).into(), $crate::Value::from(Clone::clone(&$record.$field)))),*]
    };
    (@words) => { &[] };
    (@words $words:expr) => { $words };
}

impl FromValue for () {
    fn from_value(_: Value) -> Option<Self> {
        Some(())
    }
}

impl FromValue for bool {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::Bool(value) = value { Some(value) } else { None }
    }
}

/// Null is NaN, and text may be `inf`, `-inf` or `NaN`.
impl FromValue for f64 {
    fn from_value(value: Value) -> Option<Self> {
        match value {
            Value::Null => Some(Self::NAN),
            Value::Integer(value) => Some(value as Self),
            Value::Number(value) => Some(value),
            Value::Text(text) => text.parse().ok(),
            _ => None,
        }
    }
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        /// Text may hold the digits.
        impl FromValue for $type {
            fn from_value(value: Value) -> Option<Self> {
                match value {
                    Value::Integer(value) => Self::try_from(value).ok(),
                    // A report has a count beyond 64 bits as a rounded number.
                    Value::Number(value) if value.fract() == 0.0 => Self::try_from(value as i128).ok(),
                    Value::Text(digits) => digits.parse().ok(),
                    _ => None,
                }
            }
        }
    )*};
}

integers!(i32 i64 i128 u32 u64 u128 usize);

impl FromValue for String {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::Text(text) = value { Some(text) } else { None }
    }
}

/// Only as a field of a [`record!`](crate::record) that lists its words.
impl FromValue for &'static str {
    fn from_value(_: Value) -> Option<Self> {
        None
    }

    fn from_value_among(value: Value, words: &[&'static str]) -> Option<Self> {
        let text = String::from_value(value)?;
        words.iter().copied().find(|&word| word == text)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Option<Self> {
        Self::from_value_among(value, &[])
    }

    fn from_value_among(value: Value, words: &[&'static str]) -> Option<Self> {
        if value == Value::Null { Some(None) } else { T::from_value_among(value, words).map(Some) }
    }

    fn if_absent() -> Option<Self> {
        Some(None)
    }
}

/// A map is a list of its labels with their values.
impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Option<Self> {
        match value {
            Value::List(values) => values.into_iter().map(T::from_value).collect(),
            Value::Map(fields) => Self::from_value(Value::pairs(fields)),
            _ => None,
        }
    }
}

impl<T: FromValue> FromValue for (String, T) {
    fn from_value(value: Value) -> Option<Self> {
        let Value::List(pair) = value else { return None };
        let [label, value] = <[Value; 2]>::try_from(pair).ok()?;
        String::from_value(label).zip(T::from_value(value))
    }
}
