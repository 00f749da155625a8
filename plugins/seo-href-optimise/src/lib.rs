//! `seoHrefOptimise`: links to pages get the slash that saves a redirect, and links to other sites
//! get `rel="noreferrer noopener"`.

use percent_encoding::percent_decode_str;
use stillpage_sdk::{Document, Lifetime, Manifest, PostProcessDom, Result, Route, site};

struct SeoHrefOptimise;

impl PostProcessDom for SeoHrefOptimise {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let base = site::base_path();
        for link in page.select("a[href]")? {
            let href = link.attribute("href").unwrap_or_default();
            if is_external(&href) {
                let rel = link.attribute("rel").unwrap_or_default();
                link.set_attribute("rel", &with_safe_rel(&rel));
            } else if route_of(&href, &base).is_some_and(|path| is_saved_as_folder(&path)) {
                link.set_attribute("href", &format!("{href}/"));
            }
        }
        Ok(())
    }
}

fn is_external(href: &str) -> bool {
    let href = href.to_ascii_lowercase();
    ["http:", "https:", "//"]
        .iter()
        .any(|start| href.starts_with(start))
}

fn with_safe_rel(rel: &str) -> String {
    let mut words: Vec<&str> = rel.split_ascii_whitespace().collect();
    for wanted in ["noreferrer", "noopener"] {
        if !words.iter().any(|word| word.eq_ignore_ascii_case(wanted)) {
            words.push(wanted);
        }
    }
    words.join(" ")
}

/// The route that a link would stand for, if it is a plain path with no slash at its end.
fn route_of(href: &str, base: &str) -> Option<String> {
    if href.ends_with('/') || href.contains(['?', '#']) {
        return None;
    }
    let path = percent_decode_str(href).decode_utf8().ok()?;
    Some(format!("/{}", path.strip_prefix(base)?))
}

fn is_saved_as_folder(path: &str) -> bool {
    site::find_route(path).is_some()
        && site::output_file(path).is_some_and(|file| file.ends_with("/index.html"))
}

// It keeps no state, so reusing an instance is safe.
stillpage_sdk::export!(
    SeoHrefOptimise: PostProcessDom => Manifest::named("seoHrefOptimise").lifetime(Lifetime::Worker)
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rel_keeps_its_words_and_gains_no_duplicates() {
        assert_eq!(with_safe_rel(""), "noreferrer noopener");
        assert_eq!(with_safe_rel("me  NoOpener"), "me NoOpener noreferrer");
    }

    #[test]
    fn a_relative_link_that_starts_with_http_is_not_external() {
        assert!(!is_external("http-caching"));
        assert!(is_external("HTTPS://example.com"));
    }

    #[test]
    fn links_are_decoded_and_lose_the_base_path() {
        assert_eq!(route_of("/docs/caf%C3%A9", "/docs/").unwrap(), "/café");
        assert_eq!(route_of("/other/a", "/docs/"), None);
        assert_eq!(route_of("/a?b", "/"), None);
    }
}
