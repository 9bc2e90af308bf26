//! Typed results as named values, for printing.

use std::borrow::Cow;

/// Named values, in the order in which they are reported.
pub type Fields = Vec<(Cow<'static, str>, Value)>;

/// A value in a report: what JSON can hold.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Absent or undefined.
    Null,
    /// True or false.
    Bool(bool),
    /// A count.
    Integer(i128),
    /// A number. One that is not finite is null in JSON.
    Number(f64),
    /// A label or a name.
    Text(String),
    /// Several values.
    List(Vec<Value>),
    /// Named values.
    Map(Fields),
}

/// The details of an [`Outcome`](crate::Outcome) or a [`Row`](crate::Row), as named values. [`record!`](crate::record)
/// declares a struct with this trait.
pub trait Record {
    /// The values, under their keys in JSON. The rows of one outcome all have the same keys.
    fn fields(&self) -> Fields;
}

impl Record for () {
    fn fields(&self) -> Fields {
        Vec::new()
    }
}

/// Declares a non-exhaustive struct of results, whose fields are reported under their own names.
///
/// Fields in a second pair of braces, after `unreported`, are part of the struct but not of the report.
///
/// ```
/// use permstat_null::{Record, Value, record};
///
/// record! {
///     /// The details of a test.
///     pub struct Details {
///         /// The degrees of freedom.
///         pub df: usize,
///     }
/// }
///
/// assert_eq!(Details { df: 2 }.fields(), [("df".into(), Value::Integer(2))]);
/// ```
#[macro_export]
macro_rules! record {
    (
        $(#[$about:meta])*
        pub struct $name:ident { $($(#[$field_about:meta])* pub $field:ident: $type:ty,)* }
        $(unreported { $($(#[$extra_about:meta])* $visibility:vis $extra:ident: $extra_type:ty,)* })?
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
                vec![$((stringify!($field).into(), $crate::Value::from(Clone::clone(&self.$field)))),*]
            }
        }
    };
}

macro_rules! value_from {
    ($($type:ty => |$value:ident| $conversion:expr;)*) => {
        $(impl From<$type> for Value {
            fn from($value: $type) -> Self {
                $conversion
            }
        })*
    };
}

value_from! {
    bool => |value| Self::Bool(value);
    f64 => |value| Self::Number(value);
    i32 => |value| Self::Integer(value.into());
    i64 => |value| Self::Integer(value.into());
    i128 => |value| Self::Integer(value);
    u32 => |value| Self::Integer(value.into());
    u64 => |value| Self::Integer(value.into());
    u128 => |value| i128::try_from(value).map_or(Self::Number(value as f64), Self::Integer);
    usize => |value| Self::Integer(value as i128);
    &str => |value| Self::Text(value.to_owned());
    String => |value| Self::Text(value);
    permstat_core::Probability => |value| Self::Number(value.value());
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(values: Vec<T>) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }
}

/// Values by label become a map.
impl<T: Into<Value>> From<Vec<(String, T)>> for Value {
    fn from(labelled: Vec<(String, T)>) -> Self {
        Self::Map(labelled.into_iter().map(|(label, value)| (label.into(), value.into())).collect())
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Integer(value) => match (i64::try_from(*value), u64::try_from(*value)) {
                (Ok(value), _) => serializer.serialize_i64(value),
                (_, Ok(value)) => serializer.serialize_u64(value),
                _ => serializer.serialize_f64(*value as f64),
            },
            Self::Number(value) if value.is_finite() => serializer.serialize_f64(*value + 0.0),
            Self::Null | Self::Number(_) => serializer.serialize_none(),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(values) => serializer.collect_seq(values),
            Self::Map(fields) => serializer.collect_map(fields.iter().map(|(key, value)| (key, value))),
        }
    }
}
