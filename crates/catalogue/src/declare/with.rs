//! Optional settings for any builder.

/// Sets what the user has given, and leaves the builder's own default for the rest.
pub trait With: Sized {
    /// Applies `setter` if there is a `value`.
    #[must_use]
    fn with<T>(self, value: Option<T>, setter: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => setter(self, value),
            None => self,
        }
    }
}

impl<B> With for B {}
