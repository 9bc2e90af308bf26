//! The values of a report, whatever their types.

use std::borrow::Cow;

use crate::FromValue;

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

impl Value {
    /// Takes the field `key` out of a record, for an implementation of [`FromValue`]. Only an `Option` may be absent.
    pub fn field<T: FromValue>(&mut self, key: &str) -> Option<T> {
        self.field_among(key, &[])
    }

    /// The same, for a field that is one of some `words`.
    #[doc(hidden)]
    pub fn field_among<T: FromValue>(&mut self, key: &str, words: &[&'static str]) -> Option<T> {
        self.take(key).map_or_else(T::if_absent, |value| T::from_value_among(value, words))
    }

    /// Takes the value of `key` out of a map, or out of a list of pairs.
    pub(super) fn take(&mut self, key: &str) -> Option<Self> {
        let found = match self {
            Self::Map(fields) => fields.iter_mut().find(|(name, _)| name == key).map(|(_, value)| value),
            Self::List(pairs) => pairs.iter_mut().find_map(|pair| match pair {
                Self::List(pair) => match &mut pair[..] {
                    [Self::Text(name), value] if name == key => Some(value),
                    _ => None,
                },
                _ => None,
            }),
            _ => None,
        };
        found.map(|value| std::mem::replace(value, Self::Null))
    }

    /// A list of each label with its value.
    pub(super) fn pairs(fields: Fields) -> Self {
        Self::List(fields.into_iter().map(|(label, value)| Self::List(vec![Self::Text(label.into()), value])).collect())
    }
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
