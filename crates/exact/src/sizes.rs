//! Checks of the sizes for which a named distribution is asked.

use permstat_core::{Error, Result};

/// Fails unless these are the `sizes` of two or more groups, none of them empty.
pub(crate) fn check_groups(sizes: &[usize]) -> Result<()> {
    if sizes.len() < 2 || sizes.contains(&0) {
        return Err(Error::setting("sizes", "need at least 2 groups, none of them empty"));
    }
    Ok(())
}

/// Fails if the `size` that a `setting` gives is below `least`.
pub(crate) fn check_at_least(least: usize, setting: &'static str, size: usize) -> Result<()> {
    if size < least { Err(Error::setting(setting, format!("must be at least {least}, not {size}"))) } else { Ok(()) }
}
