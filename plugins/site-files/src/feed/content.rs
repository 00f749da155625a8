//! A post's HTML, for a feed.

use lol_html::{RewriteStrSettings, element, rewrite_str};
use stillpage_sdk::{Result, Route, links, output, site};

/// What the saved page has between the markers, made to work away from the site.
pub fn read(route: &Route, origin: &str) -> Result<Option<String>> {
    let page = site::output_file(&route.path)
        .and_then(|file| output::read_text(&file))
        .unwrap_or_default();
    let marked = page
        .split_once("<!--scullyContent-begin-->")
        .and_then(|(_, rest)| rest.split_once("<!--scullyContent-end-->"));
    let Some((html, _)) = marked else {
        return Ok(None);
    };
    let host = Vec::from_iter(origin.split('/').take(3)).join("/");
    let absolute = |address: &str| match address {
        _ if links::is_external(address) => address.to_owned(),
        _ if address.starts_with('/') => format!("{host}{address}"),
        _ => format!("{origin}{}{address}", site::base_path()),
    };
    let clean = element!("*", |element| {
        if matches!(element.tag_name().as_str(), "script" | "button") {
            element.remove();
        }
        for (name, value) in Vec::from_iter(
            element
                .attributes()
                .iter()
                .map(|each| (each.name(), each.value())),
        ) {
            match name.as_str() {
                "href" | "src" | "poster" => element.set_attribute(&name, &absolute(&value))?,
                _ if name == "srcset" || name == "data-hash" || name.starts_with("_ngcon") => {
                    element.remove_attribute(&name)
                }
                _ => {}
            }
        }
        Ok(())
    });
    Ok(Some(rewrite_str(
        html,
        RewriteStrSettings::new()
            .with_strict(false)
            .append_element_content_handler(clean),
    )?))
}
