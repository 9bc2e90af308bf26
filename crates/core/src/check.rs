//! Checks of input, so that the same fault gets the same message everywhere.

use std::fmt::Display;

use crate::{Alternative, Error, Result};

/// Fails at the first NaN or infinity.
pub fn finite(variable: impl Display, values: &[f64]) -> Result<()> {
    match values.iter().position(|value| !value.is_finite()) {
        Some(index) => Err(Error::not_finite(variable.to_string(), index, values[index])),
        None => Ok(()),
    }
}

/// Fails if all values are equal, or there are none.
pub fn varies(variable: &str, values: &[f64]) -> Result<()> {
    if values.iter().all(|value| *value == values[0]) { Err(Error::constant(variable)) } else { Ok(()) }
}

/// Fails unless two variables, each given by name and length, are equally long.
pub fn same_length((first, length): (&str, usize), (second, other): (&str, usize)) -> Result<()> {
    if length == other {
        Ok(())
    } else {
        Err(Error::data(format!("{first} has {length} values, but {second} has {other}")))
    }
}

/// Fails if there are fewer than `needed` of something, named in the plural.
pub fn at_least(needed: usize, things: &str, found: usize) -> Result<()> {
    if found >= needed {
        Ok(())
    } else {
        Err(Error::data(format!("too few {things}: found {found}, need at least {needed}")))
    }
}

/// Fails unless there are exactly `needed` of something, named in the plural.
pub fn exactly(needed: usize, things: &str, found: usize) -> Result<()> {
    if found == needed { Ok(()) } else { Err(Error::data(format!("need exactly {needed} {things}, found {found}"))) }
}

/// Fails unless a setting lies strictly between 0 and 1.
pub fn level(setting: &'static str, value: f64) -> Result<()> {
    require(value > 0.0 && value < 1.0, setting, value, "between 0 and 1")
}

/// Fails unless a setting is finite and above 0.
pub fn positive(setting: &'static str, value: f64) -> Result<()> {
    require(value > 0.0 && value.is_finite(), setting, value, "a positive number")
}

/// Fails unless a setting is finite.
pub fn number(setting: &'static str, value: f64) -> Result<()> {
    require(value.is_finite(), setting, value, "a finite number")
}

/// Fails if all pairs of groups are to be compared one-sidedly on joint ranks, which Nemenyi's test does only against a
/// `control`.
pub fn two_sided_or_control(control: Option<usize>, alternative: Alternative) -> Result<()> {
    if control.is_none() && alternative != Alternative::TwoSided {
        return Err(Error::setting("alternative", "all pairs on joint ranks are two-sided; name a control"));
    }
    Ok(())
}

fn require(holds: bool, setting: &'static str, value: f64, wanted: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::setting(setting, format!("must be {wanted}, not {value}"))) }
}
