//! A critical value as it is printed.

/// A critical value to five significant digits, or four places, rounded away from its tail. A statistic that equals the
/// critical value then still reaches the printed one.
pub(super) fn threshold(value: f64, is_upper: bool) -> String {
    let places = (4.0 - value.abs().log10().floor()).clamp(4.0, 12.0) as usize;
    let shifted = value * 10f64.powi(places as i32);
    let rounded = if is_upper { (shifted + 1e-6).floor() } else { (shifted - 1e-6).ceil() };
    (rounded / 10f64.powi(places as i32) + 0.0).to_string()
}
