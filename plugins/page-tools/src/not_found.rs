//! `http404`: hosts serve `404.html` for unknown paths, so one route's page is saved there too.

use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::{PostProcessHtml, Result, Route, emit, options, site};

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct NotFound {
    /// Default: `/404`.
    route: Option<String>,
}

impl PostProcessHtml for NotFound {
    fn process(html: String, route: &Route) -> Result<String> {
        let wanted = options::<Self>()?.route.unwrap_or("404".to_owned());
        let is_there_already =
            site::output_file(&route.path).is_some_and(|file| file == "404.html");
        if route.path.trim_matches('/') == wanted.trim_matches('/') && !is_there_already {
            emit("404.html", &html)?;
        }
        Ok(html)
    }
}
