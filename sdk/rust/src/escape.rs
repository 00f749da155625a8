//! Keeps text from being read as markup, script or part of an address.
//!
//! The DOM's `set_text` and `set_attribute` need none of these.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;

use crate::Result;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

/// For HTML text, and for an attribute's value in either kind of quotes.
///
/// ```
/// # use stillpage_sdk::escape;
/// assert_eq!(escape::html(r#"<a> & "b's""#), "&lt;a&gt; &amp; &quot;b&#x27;s&quot;");
/// ```
pub fn html(text: &str) -> String {
    html_escape::encode_quoted_attribute(text).into_owned()
}

/// For XML text and attributes. Characters that XML cannot hold at all are dropped.
///
/// ```
/// # use stillpage_sdk::escape;
/// assert_eq!(escape::xml("a]]>\u{8}\tb"), "a]]&gt;\tb");
/// ```
pub fn xml(text: &str) -> String {
    let is_illegal = |c| (c < ' ' && !"\t\n\r".contains(c)) || c == '\u{fffe}' || c == '\u{ffff}';
    html(&text.replace(is_illegal, ""))
}

/// A value as JSON that is safe inside a `script` element, as data or as JavaScript.
///
/// ```
/// # use stillpage_sdk::escape;
/// assert_eq!(escape::script(&["</script>"]).unwrap(), r#"["\u003c/script>"]"#);
/// ```
pub fn script(value: &(impl Serialize + ?Sized)) -> Result<String> {
    Ok(serde_json::to_string(value)?.replace('<', "\\u003c"))
}

/// For one segment of a URL's path, or one name or value in its query.
///
/// ```
/// # use stillpage_sdk::escape;
/// assert_eq!(escape::url_component("C# & a/b?"), "C%23%20%26%20a%2Fb%3F");
/// ```
pub fn url_component(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// A route's path as it stands in a URL.
///
/// ```
/// # use stillpage_sdk::escape;
/// assert_eq!(escape::url_path("/blog/café (100%)"), "/blog/caf%C3%A9%20%28100%25%29");
/// ```
pub fn url_path(path: &str) -> String {
    let segments: Vec<_> = path.split('/').map(url_component).collect();
    segments.join("/")
}
