//! `docsLink`: links to `.md` files and to fragments, wherever in the page they are.

use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::links::{self, is_external};
use stillpage_sdk::{Document, PostProcessDom, Result, Route};

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct DocsLink {}

impl PostProcessDom for DocsLink {
    fn process(page: &Document, route: &Route) -> Result<()> {
        let folder = route.path.rsplit_once('/').map_or("", |(folder, _)| folder);
        for link in page.select("a[href]")? {
            let href = link.attribute("href").unwrap_or_default();
            let (path, rest) = links::split(&href);
            match (path.strip_suffix(".md"), href.strip_prefix('#')) {
                _ if is_external(&href) => {}
                (Some(path), _) if path.starts_with('/') => {
                    link.set_attribute("href", &format!("{path}{rest}"))
                }
                (Some(path), _) => link.set_attribute(
                    "href",
                    &(links::href(&links::join(folder, &links::decode(path))) + rest),
                ),
                (_, Some(id)) if !id.is_empty() => link.link_to_part(route, &links::decode(id)),
                _ => {}
            }
        }
        Ok(())
    }
}
