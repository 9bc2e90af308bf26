//! Checks of settings that several procedures share.

use permstat_core::{Error, Result};
use permstat_null::{Inference, Method};

/// Passes on whether a `setting` that only the asymptotic method has `is_given`, and fails if it is with another.
pub(crate) fn needs_asymptotic(setting: &'static str, is_given: bool, inference: &Inference) -> Result<bool> {
    match inference.settings().method {
        Method::Auto | Method::Asymptotic | Method::None => Ok(is_given),
        _ if is_given => Err(Error::setting(setting, "needs the asymptotic method")),
        _ => Ok(false),
    }
}
