//! Reading JSON documents and the values in them.

use serde_json::Value;

/// Parses JSON, with or without comments and trailing commas.
pub fn parse(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).or_else(|strict| {
        let options = jsonc_parser::ParseOptions {
            allow_loose_object_property_names: false,
            allow_missing_commas: false,
            ..Default::default()
        };
        match jsonc_parser::parse_to_serde_value(text, &options) {
            Ok(Some(value)) => Ok(value),
            Ok(None) => Err(strict.to_string()),
            Err(error) => Err(error.to_string()),
        }
    })
}

/// Decodes a reply's body: UTF-8, or what its byte-order mark says.
pub fn decode(body: &[u8]) -> Option<String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units).ok()
    };
    match body {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok(),
    }
}

/// Follows a path with dots between its steps. A number steps into a list.
pub fn at<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    if path.is_empty() {
        return Some(value);
    }
    path.split('.').try_fold(value, |value, step| match value {
        Value::Array(items) => items.get(step.parse::<usize>().ok()?),
        _ => value.get(step),
    })
}

/// A plain value as JavaScript would print it.
pub fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) if number.is_f64() => number.as_f64().map(|float| float.to_string()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        Value::Null | Value::Array(_) | Value::Object(_) => None,
    }
}

/// The start of a text, for a message.
pub fn excerpt(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn zero_and_false_are_values_and_null_is_not() {
        let texts = [json!(0), json!(false), json!(2.0), json!(null)].map(|value| text(&value));
        let expected = [Some("0"), Some("false"), Some("2"), None];
        assert_eq!(texts, expected.map(|text| text.map(String::from)));
    }

    #[test]
    fn numbers_step_into_lists_and_objects() {
        let value = json!({ "a": [{ "1": "x" }] });
        assert_eq!(at(&value, "a.0.1"), Some(&json!("x")));
        assert_eq!(at(&value, "a.1"), None);
    }
}
