//! The named values of a report, as numbers and text.

use permstat_null::{Fields, Value};

fn field<'a>(fields: &'a Fields, name: &str) -> Option<&'a Value> {
    fields.iter().find(|(key, _)| key == name).map(|(_, value)| value)
}

pub(super) fn number(fields: &Fields, name: &str) -> Option<f64> {
    match field(fields, name)? {
        Value::Number(number) if !number.is_nan() => Some(*number),
        _ => None,
    }
}

pub(super) fn text<'a>(fields: &'a Fields, name: &str) -> &'a str {
    match field(fields, name) {
        Some(Value::Text(text)) => text,
        _ => "",
    }
}
