//! Paths into the command's JSON, as the reference cases write them.

use serde_json::Value;

/// Follows `details.z` or `rows[LABEL].p_value`.
pub fn look_up<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    let path = path.trim_start_matches('.');
    if path.is_empty() {
        return Some(value);
    }
    if let Some((label, rest)) = path.strip_prefix('[').and_then(|path| path.split_once(']')) {
        return look_up(value.as_array()?.iter().find(|row| row["label"] == label)?, rest);
    }
    let (key, rest) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
    look_up(value.get(key)?, rest)
}
