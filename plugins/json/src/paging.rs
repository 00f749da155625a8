//! The ways in which an API splits a list over several replies.

use serde::Deserialize;
use serde_json::Value;
use stillpage_sdk::{Error, Result};

use crate::{template, value};

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Paging {
    next: Option<String>,
    #[serde(default)]
    link_header: bool,
    param: Option<String>,
    cursor: Option<String>,
    start: Option<u64>,
    step: Option<std::num::NonZeroU32>,
    total_pages: Option<String>,
    max_pages: Option<u64>,
}

/// A reply, as far as paging needs it.
pub struct Page<'a> {
    /// Counted from 1.
    pub number: u64,
    pub url: &'a str,
    pub link_header: &'a str,
    pub body: &'a Value,
    pub is_empty: bool,
}

impl Paging {
    pub fn fault(&self) -> Option<&'static str> {
        let ways = [self.next.is_some(), self.link_header, self.param.is_some()];
        if ways.iter().filter(|&&set| set).count() != 1 {
            Some("set exactly one of \"next\", \"linkHeader\" and \"param\"")
        } else if self.cursor.is_some() && self.param.is_none() {
            Some("\"cursor\" needs a \"param\" to be sent in")
        } else {
            None
        }
    }

    pub fn first_url(&self, url: &str) -> String {
        match (&self.param, &self.cursor) {
            (Some(param), None) => with_query(url, param, &self.counter(0)),
            _ => url.to_owned(),
        }
    }

    /// The address of the page after this one. `url` is the one in the config.
    pub fn next_url(&self, url: &str, page: &Page) -> Result<Option<String>> {
        let field = |path: &str| {
            let text = value::at(page.body, path).and_then(value::text);
            text.filter(|text| !text.is_empty() && text != "false")
        };
        let total = self.total_pages.as_deref().and_then(field);
        if total
            .and_then(|total| total.parse().ok())
            .is_some_and(|total: u64| page.number >= total)
        {
            return Ok(None);
        }
        let next = match (&self.next, &self.param, &self.cursor) {
            (Some(path), ..) => field(path).map(|link| resolve(page.url, &link)),
            (_, Some(param), Some(path)) => field(path).map(|at| with_query(url, param, &at)),
            (_, Some(param), None) => {
                (!page.is_empty).then(|| with_query(url, param, &self.counter(page.number)))
            }
            _ => next_link(page.link_header).map(|link| resolve(page.url, link)),
        };
        self.check_first_page(page, next.is_none());
        let limit = self.max_pages.unwrap_or(10_000);
        if next.is_some() && page.number >= limit {
            return Err(Error::new(format!("{url} has more than {limit} pages"))
                .help("raise \"paging.maxPages\", or ask for more rows a page"));
        }
        Ok(next)
    }

    /// A mistyped path looks just like a list of one page, so a missing field is pointed out.
    fn check_first_page(&self, page: &Page, is_last: bool) {
        let path = self.next.as_deref().or(self.cursor.as_deref());
        if let Some(path) = path.filter(|_| is_last && page.number == 1 && !page.is_empty)
            && value::at(page.body, path).is_none()
        {
            let url = page.url;
            stillpage_sdk::log::warning(&format!(
                "{url} has no \"{path}\", so it counts as one page"
            ));
        }
    }

    fn counter(&self, pages_read: u64) -> String {
        let step = self.step.map_or(1, |step| u64::from(step.get()));
        let start = self.start.unwrap_or(1);
        start
            .saturating_add(pages_read.saturating_mul(step))
            .to_string()
    }
}

fn with_query(url: &str, name: &str, value: &str) -> String {
    let url = url.split('#').next().unwrap_or_default();
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let added = format!("{}={}", template::encode(name), template::encode(value));
    let is_other = |pair: &&str| {
        let key = pair.split('=').next().unwrap_or_default();
        !pair.is_empty() && key != name && key != template::encode(name)
    };
    let pairs: Vec<&str> = query.split('&').filter(is_other).chain([&*added]).collect();
    format!("{path}?{}", pairs.join("&"))
}

/// Resolves a link against the address of the reply that held it. The host removes dot segments.
/// The `url` crate would bring its Unicode tables into this component.
fn resolve(base: &str, link: &str) -> String {
    let path = base.split(['?', '#']).next().unwrap_or_default();
    let (scheme, rest) = path
        .split_once("//")
        .filter(|_| !path.starts_with('/'))
        .unzip();
    let host = rest.and_then(|rest| rest.split('/').next());
    match (scheme, host) {
        _ if link.starts_with("http://") || link.starts_with("https://") => link.to_owned(),
        _ if link.starts_with('?') => format!("{path}{link}"),
        (Some(scheme), _) if link.starts_with("//") => format!("{scheme}{link}"),
        (Some(scheme), Some(host)) if link.starts_with('/') => format!("{scheme}//{host}{link}"),
        _ if link.starts_with('/') => link.to_owned(),
        (_, Some(_)) if host == rest => format!("{path}/{link}"),
        _ => format!(
            "{}/{link}",
            path.rsplit_once('/').map_or("", |(folder, _)| folder)
        ),
    }
}

/// The `rel="next"` target of a `Link` header.
fn next_link(header: &str) -> Option<&str> {
    let mut rest = header;
    loop {
        let (target, after) = rest.split_once('<')?.1.split_once('>')?;
        let parameters = split_unquoted(after, '<').next()?;
        let rel = split_unquoted(parameters, ';').find_map(|parameter| {
            let (name, value) = parameter.split_once('=')?;
            name.trim().eq_ignore_ascii_case("rel").then_some(value)
        });
        let mut rels = rel.unwrap_or_default().split(['"', ' ', '\t', ',']);
        if rels.any(|rel| rel.eq_ignore_ascii_case("next")) {
            return Some(target);
        }
        rest = &after[parameters.len()..];
    }
}

fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.split(move |c| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
        c == separator && !is_quoted
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_parameter_replaces_one_in_the_address() {
        assert_eq!(with_query("/a?page=1&n=5", "page", "2"), "/a?n=5&page=2");
        assert_eq!(with_query("/a", "after", "x=&"), "/a?after=x%3D%26");
    }

    #[test]
    fn links_resolve_against_the_reply() {
        let base = "https://example.com/v1/posts?page=1";
        assert_eq!(resolve(base, "?p=2"), "https://example.com/v1/posts?p=2");
        assert_eq!(resolve(base, "/v2"), "https://example.com/v2");
        assert_eq!(resolve(base, "more"), "https://example.com/v1/more");
        assert_eq!(resolve(base, "//b.example/x"), "https://b.example/x");
        assert_eq!(resolve("/api/1.json", "2.json"), "/api/2.json");
    }

    #[test]
    fn only_the_next_link_is_followed() {
        let header = r#"</p?a=1,2>; rel="prev", </p?a=3,4>; title="x"; rel="last next""#;
        assert_eq!(next_link(header), Some("/p?a=3,4"));
        assert_eq!(next_link("</p>; rel=prev"), None);
    }
}
