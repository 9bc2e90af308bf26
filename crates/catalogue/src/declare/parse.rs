//! Parsers of the values of flags. An error says what the value must be.

use permstat_frames::{Condition, tidied};

/// A finite number.
pub fn number(text: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("'{text}' is not a finite number"))
}

/// A whole number, 0 or more, also as `1e6` or `1_000_000`.
pub fn count(text: &str) -> Result<u64, String> {
    let digits = text.trim().replace('_', "");
    let is_whole = |number: &f64| (0.0..=9e15).contains(number) && number.fract() == 0.0;
    let count = digits.parse().ok().or_else(|| Some(number(&digits).ok().filter(is_whole)? as u64));
    count.ok_or_else(|| format!("'{text}' is not a whole number, 0 or more"))
}

/// As [`count`], for a size or a place.
pub fn integer(text: &str) -> Result<usize, String> {
    usize::try_from(count(text)?).map_err(|_| format!("'{text}' is too large"))
}

/// Finite numbers, separated by commas.
pub fn numbers(text: &str) -> Result<Vec<f64>, String> {
    text.split(',').map(number).collect()
}

/// Whole numbers, separated by commas.
pub fn integers(text: &str) -> Result<Vec<usize>, String> {
    text.split(',').map(integer).collect()
}

/// A label, tidied as those in files are.
pub fn label(text: &str) -> Result<String, String> {
    Ok(tidied(text).into_owned())
}

/// Labels, separated by commas. One that has a comma goes in double quotes.
pub fn labels(text: &str) -> Result<Vec<String>, String> {
    let mut is_quoted = false;
    let ends_label = |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    let mut labels = vec![String::new()];
    for (character, ends) in text.chars().zip(text.chars().map(ends_label)) {
        match labels.last_mut() {
            Some(label) if !ends => label.push(character),
            _ => labels.push(String::new()),
        }
    }
    let unquoted =
        |label: &str| label.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(label).to_owned();
    labels.iter().map(|text| label(&unquoted(text.trim()))).collect()
}

/// `COLUMN=a,b` or `COLUMN!=a,b`.
pub fn condition(text: &str) -> Result<Condition, String> {
    let (column, list) = text
        .split_once('=')
        .filter(|(column, _)| !column.trim_end().ends_with(['<', '>']))
        .ok_or_else(|| format!("'{text}' is not COLUMN=a,b or COLUMN!=a,b; rows are chosen by their labels"))?;
    Ok(Condition {
        column: column.strip_suffix('!').unwrap_or(column).trim().to_owned(),
        labels: labels(list.strip_prefix('=').unwrap_or(list))?,
        is_negated: column.ends_with('!'),
    })
}

/// A positive amount with an optional `K`, `M`, `G` or `T`, which are powers of 1000, or of 1024 with `iB`.
pub fn amount(text: &str) -> Result<f64, String> {
    let upper = text.trim().to_uppercase();
    let (scaled, base) = upper.strip_suffix("IB").map_or((upper.trim_end_matches('B'), 1000f64), |rest| (rest, 1024.0));
    let power = (1..).zip(['K', 'M', 'G', 'T']).find(|&(_, unit)| scaled.ends_with(unit)).map_or(0, |(power, _)| power);
    let digits = &scaled[..scaled.len() - usize::from(power > 0)];
    match digits.trim().parse::<f64>() {
        Ok(amount) if amount > 0.0 => Ok(amount * base.powi(power)),
        _ => Err(format!("'{text}' is not a positive amount, such as 2e9 or 12G")),
    }
}
