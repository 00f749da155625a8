//! `toc`: a table of contents, from the headings that have an id.

use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::{Document, Node, PostProcessDom, Result, Route, options};

use crate::nodes::append;

#[derive(Deserialize, JsonSchema, Default)]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub struct Toc {
    /// The element that gets the list. Default: `#toc`.
    insert_selector: Option<String>,
    /// The element whose headings count. Default: the whole page.
    blog_area_selector: Option<String>,
    /// Default: `h2` and `h3`.
    #[schemars(length(min = 1), inner(regex(pattern = "^[hH][1-6]$")))]
    level: Option<Vec<String>>,
    /// Has no effect: a link has the slash if its page is saved as a folder.
    #[serde(rename = "trailingSlash")]
    _trailing_slash: bool,
    /// Has no effect: links always scroll.
    #[serde(rename = "scrollIntoViewOnClick")]
    _scroll_into_view_on_click: bool,
}

impl PostProcessDom for Toc {
    fn process(page: &Document, route: &Route) -> Result<()> {
        let options: Self = options()?;
        let Some(place) =
            page.select_first(options.insert_selector.as_deref().unwrap_or("#toc"))?
        else {
            return Ok(());
        };
        let levels = options
            .level
            .map_or("h2, h3".to_owned(), |levels| levels.join(", "));
        let area = options.blog_area_selector.as_deref().unwrap_or("body");
        // Angular's styles for the place apply only to elements that carry its scope.
        let attributes = place.attributes();
        let scope = attributes
            .iter()
            .filter(|(name, _)| name.starts_with("_ngcontent"));
        let scope: Vec<_> = scope.map(|(name, _)| (name.as_str(), "")).collect();

        // The open lists, each with the level of its items and the last of them.
        let mut open: Vec<(String, Node, Option<Node>)> = Vec::new();
        for heading in page.select(&format!(":is({area}) :is({levels})[id]"))? {
            let level = heading.name();
            while open.len() > 1 && open[open.len() - 2].0 >= level {
                open.pop();
            }
            match open.last() {
                None => open.push((level.clone(), append(page, &place, "ul", &scope)?, None)),
                Some((outer, _, Some(item))) if *outer < level => {
                    open.push((level.clone(), append(page, item, "ul", &scope)?, None))
                }
                Some(_) => {}
            }
            if let Some((own, list, last)) = open.last_mut() {
                let item = append(page, list, "li", &scope)?;
                let link = append(page, &item, "a", &scope)?;
                link.link_to_part(route, &heading.attribute("id").unwrap_or_default());
                link.set_text(heading.text().trim())?;
                (*own, *last) = (level, Some(item));
            }
        }
        Ok(())
    }
}
