//! `adoc`: AsciiDoc, with Asciidoctor's markup.

use std::collections::BTreeMap;

use asciidoc_html5::{SafeMode, convert_with};
use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::{FileHandler, Lifetime, Manifest, Result, Route, log, options};

#[derive(Deserialize, JsonSchema, Default)]
#[serde(deny_unknown_fields, default)]
struct Options {
    /// Document attributes that every file starts with.
    attributes: BTreeMap<String, String>,
}

struct AsciiDoc;

impl FileHandler for AsciiDoc {
    fn convert(text: String, _route: &Route) -> Result<String> {
        if let Some(line) = text.lines().find(|line| line.starts_with("include::")) {
            log::warning(&format!(
                "{line} becomes a link, since files cannot be included"
            ));
        }
        let mut settings = asciidoc_html5::Options::new()
            .safe_mode(SafeMode::Secure)
            .embedded(true);
        for (name, value) in options::<Options>()?.attributes {
            settings = settings.attribute_default(name, value);
        }
        Ok(convert_with(&text, &settings))
    }
}

// The parser compiles its patterns once for each instance.
stillpage_sdk::export!(
    AsciiDoc: FileHandler => Manifest::named("adoc").extension("asciidoc").extension("asc").options::<Options>().lifetime(Lifetime::Worker)
);
