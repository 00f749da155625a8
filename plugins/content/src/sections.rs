//! `MultiMarkdownPageBuilderPlugin`: one page from several files, in sections.

use serde::Deserialize;
use stillpage_sdk::{Document, Pattern, PostProcessDom, Result, Route, Router, escape, site};

use crate::folder::convert;
use crate::inject::inject;

pub const NAME: &str = "MultiMarkdownPageBuilderPlugin";

pub struct Sections;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Config {
    section_builders: Vec<Section>,
    title: Option<String>,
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
}

impl Router for Sections {
    type Config = Config;

    fn routes(pattern: &Pattern, config: Config) -> Result<Vec<Route>> {
        let mut route = Route::new(pattern.as_str());
        route.kind = Some(NAME.to_owned());
        route.title = config.title;
        Ok(vec![route])
    }
}

impl PostProcessDom for Sections {
    fn process(page: &Document, route: &Route) -> Result<()> {
        let config = Config::deserialize(site::route_config(route).unwrap_or_default())?;
        let mut html = String::new();
        for section in &config.section_builders {
            let element = |file: &String| {
                Ok(div(
                    &section.element_div_id,
                    &section.elements_div_class,
                    &convert(file, route)?,
                ))
            };
            let elements: Result<String> =
                section.markdown_file_sources.iter().map(element).collect();
            html += &div(
                &section.container_div_id,
                &section.container_div_class,
                &elements?,
            );
        }
        inject(page, route, &html)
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
