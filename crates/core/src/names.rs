//! The words for the variants of a setting, which the library, the command and stored settings share.

use crate::{Error, Result};

/// The variant that `text` names, in any case of letters.
///
/// # Errors
/// It is none of the `words` of this `setting`.
pub fn find<T: Clone>(setting: &'static str, words: &[(&'static str, T)], text: &str) -> Result<T> {
    let found = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
    found.map(|(_, variant)| variant.clone()).ok_or_else(|| {
        let known: Vec<&str> = words.iter().map(|&(word, _)| word).collect();
        Error::setting(setting, format!("'{text}' is not one of {}", known.join(", ")))
    })
}

/// Gives an enum `FromStr`, for those of its variants that hold no data.
#[doc(hidden)]
#[macro_export]
macro_rules! parsed {
    ($type:ident, $setting:literal, { $($variant:ident => $word:literal),+ $(,)? }) => {
        impl $type {
            /// Each word with its variant, in the order of the command's help.
            #[doc(hidden)]
            pub const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),+];
        }

        /// Reads one of the command's words:
        $(#[doc = concat!("`", $word, "`")])+
        impl ::std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::names::find($setting, Self::WORDS, text)
            }
        }
    };
}

/// Gives an enum whose variants all have a word `ALL`, `name`, `Display`, `FromStr` and serde's traits.
#[doc(hidden)]
#[macro_export]
macro_rules! named {
    ($type:ident, $setting:literal, { $($variant:ident => $word:literal),+ $(,)? }) => {
        $crate::parsed!($type, $setting, { $($variant => $word),+ });
        $crate::stored_as_text!($type);

        impl $type {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Every variant's name.
            #[doc(hidden)]
            pub const NAMES: &[&str] = &[$($word),+];

            /// The name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.name())
            }
        }
    };
}

/// Gives a type serde's traits by way of `Display` and `FromStr`.
///
/// The macro is defined twice because a `cfg` inside it would ask for the features of the crate that uses it.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! stored_as_text {
    ($type:ident) => {
        impl $crate::serde::Serialize for $type {
            fn serialize<S: $crate::serde::Serializer>(&self, serializer: S) -> ::std::result::Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> $crate::serde::Deserialize<'de> for $type {
            fn deserialize<D: $crate::serde::Deserializer<'de>>(
                deserializer: D,
            ) -> ::std::result::Result<Self, D::Error> {
                let text = <String as $crate::serde::Deserialize>::deserialize(deserializer)?;
                text.parse().map_err($crate::serde::de::Error::custom)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! stored_as_text {
    ($type:ident) => {};
}
