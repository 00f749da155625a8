//! `${name}` placeholders, which bring earlier parameters into an address.

use std::rc::Rc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use stillpage_sdk::{Error, Result};

use crate::value;

/// A slash stays, since a value may span segments as it does in the route.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~')
    .remove(b'/');

/// A parameter's value, and the row that it came from.
#[derive(Debug, Clone)]
pub struct Binding {
    pub name: Rc<str>,
    pub text: String,
    pub record: Rc<Value>,
}

struct Placeholder<'a> {
    before: &'a str,
    name: &'a str,
    field: Option<&'a str>,
    after: &'a str,
}

fn first_placeholder(template: &str) -> Option<Placeholder<'_>> {
    let (before, rest) = template.split_once("${")?;
    let (inside, after) = rest.split_once('}')?;
    let (name, field) = match inside.trim().split_once('.') {
        Some((name, field)) => (name, Some(field)),
        None => (inside.trim(), None),
    };
    Some(Placeholder {
        before,
        name,
        field,
        after,
    })
}

/// The parameters that a template refers to.
pub fn names(template: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(first_placeholder(template), |last| {
        first_placeholder(last.after)
    })
    .map(|placeholder| placeholder.name)
}

/// Fills a template. In a URL values are encoded, except one at the start, which is an address.
pub fn fill(template: &str, bindings: &[Binding], is_url: bool) -> Result<String> {
    let mut filled = String::new();
    let mut rest = template;
    while let Some(placeholder) = first_placeholder(rest) {
        filled.push_str(placeholder.before);
        let text = look_up(&placeholder, bindings).ok_or_else(|| {
            let Placeholder { name, field, .. } = placeholder;
            let field = field.unwrap_or_default();
            Error::new(format!(
                "a row for :{name} has no \"{field}\" for {template}"
            ))
            .help("use a field that every row has")
        })?;
        if is_url && !filled.is_empty() {
            // Some APIs list slugs already encoded, which must not be encoded twice.
            let decoded = percent_decode_str(&text).decode_utf8();
            let decoded = decoded.as_deref().unwrap_or(&text);
            filled.extend(utf8_percent_encode(decoded, ESCAPED));
        } else {
            filled.push_str(&text);
        }
        rest = placeholder.after;
    }
    filled.push_str(rest);
    Ok(filled)
}

/// Encodes a name or value of a query string.
pub fn encode(text: &str) -> String {
    utf8_percent_encode(text, ESCAPED).to_string()
}

fn look_up(placeholder: &Placeholder, bindings: &[Binding]) -> Option<String> {
    let bound = bindings
        .iter()
        .find(|bound| *bound.name == *placeholder.name)?;
    match placeholder.field {
        Some(field) => value::at(&bound.record, field).and_then(value::text),
        None => Some(bound.text.clone()),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn tag(text: &str) -> [Binding; 1] {
        [Binding {
            name: "tag".into(),
            text: text.to_owned(),
            record: Rc::new(json!({ "links": { "posts": "https://example.com/p?t=1" } })),
        }]
    }

    #[test]
    fn a_value_cannot_add_to_the_query() {
        let url = fill("/p?tag=${ tag }", &tag("R&D #1"), true).unwrap();
        assert_eq!(url, "/p?tag=R%26D%20%231");
    }

    #[test]
    fn an_encoded_value_is_not_encoded_again() {
        let url = fill("/p/${tag}", &tag("caf%c3%a9"), true).unwrap();
        assert_eq!(url, "/p/caf%C3%A9");
    }

    #[test]
    fn a_field_at_the_start_is_an_address() {
        let url = fill("${tag.links.posts}&n=5", &tag("x"), true).unwrap();
        assert_eq!(url, "https://example.com/p?t=1&n=5");
    }
}
