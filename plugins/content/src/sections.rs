//! `MultiMarkdownPageBuilderPlugin`: one page from several files, in sections.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use stillpage_sdk::{
    Document, Error, Function, Object, Pattern, PostProcessDom, Result, Route, Router, escape, site,
};

use crate::folder::convert;
use crate::inject::inject;

pub const NAME: &str = "MultiMarkdownPageBuilderPlugin";

pub struct Sections;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Config {
    section_builders: Option<Vec<Section>>,
    title: Option<String>,
    #[serde(flatten)]
    others: Object,
}

impl Config {
    /// The sections and the title, which may also lie together under a key of any name.
    fn read(self) -> Result<(Vec<Section>, Option<String>)> {
        if let Some(sections) = self.section_builders {
            return Ok((sections, self.title));
        }
        let mut values = self.others.values();
        let nested = values.find(|value| value.get("sectionBuilders").is_some());
        let nested = nested.ok_or_else(|| {
            Error::new("the route has no \"sectionBuilders\"")
                .help(r#"add a list such as  [{ "markdownFileSources": ["intro.md"] }]"#)
        })?;
        let (sections, title) = Self::deserialize(nested)?.read()?;
        Ok((sections, self.title.or(title)))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Section {
    markdown_file_sources: Vec<String>,
    container_div_id: Option<String>,
    container_div_class: Option<String>,
    element_div_id: Option<String>,
    #[serde(alias = "elementDivClass")]
    elements_div_class: Option<String>,
    /// Gets the HTML of each file, and makes the section in place of the `div`s.
    section_builder: Option<Function>,
    /// For that function, which has it from the script.
    #[serde(rename = "extras")]
    _extras: Option<IgnoredAny>,
}

impl Section {
    fn html(&self, route: &Route) -> Result<String> {
        let files = &self.markdown_file_sources;
        let parts = files.iter().map(|file| convert(file, route));
        let parts: Vec<_> = parts.collect::<Result<_>>()?;
        let Some(builder) = &self.section_builder else {
            let element = |html: &String| div(&self.element_div_id, &self.elements_div_class, html);
            let elements: String = parts.iter().map(element).collect();
            return Ok(div(
                &self.container_div_id,
                &self.container_div_class,
                &elements,
            ));
        };
        match builder.call(&[parts.into()], route)? {
            Value::String(html) => Ok(html),
            _ => Err(Error::new(format!(
                "the \"sectionBuilder\" for {} returned no text",
                files.join(", ")
            ))
            .help("return the section's HTML from it")),
        }
    }
}

impl Router for Sections {
    type Config = Config;

    fn routes(pattern: &Pattern, config: Config) -> Result<Vec<Route>> {
        let mut route = Route::new(pattern.as_str());
        route.kind = Some(NAME.to_owned());
        (_, route.title) = config.read()?;
        Ok(vec![route])
    }
}

impl PostProcessDom for Sections {
    fn process(page: &Document, route: &Route) -> Result<()> {
        let config = Config::deserialize(site::route_config(route).unwrap_or_default())?;
        let (sections, _) = config.read()?;
        let html: Result<String> = sections.iter().map(|section| section.html(route)).collect();
        inject(page, route, &html?)
    }
}

fn div(id: &Option<String>, class: &Option<String>, html: &str) -> String {
    let attribute = |(name, value): (&str, &Option<String>)| {
        Some(format!(" {name}=\"{}\"", escape::html(value.as_ref()?)))
    };
    let attributes: String = [("id", id), ("class", class)]
        .into_iter()
        .filter_map(attribute)
        .collect();
    format!("<div{attributes}>{html}</div>")
}
