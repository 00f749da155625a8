//! The small page that stands for a route which the app sends elsewhere.

use url::Url;

use crate::plugins::Site;
use crate::route::{RoutePath, decode};

/// Whether the app ended on another path. A query, a fragment or matrix parameters are no move.
pub fn has_moved(site: &Site, route: &RoutePath, ended_at: &str) -> bool {
    let segments = |path: &str| -> Vec<String> {
        let plain = path
            .split('/')
            .filter_map(|segment| segment.split(';').next());
        plain
            .filter(|segment| !segment.is_empty())
            .map(decode)
            .collect()
    };
    let base = &site.web.app.base;
    let is_at =
        |url: &Url, base: &String| segments(url.path()) == segments(&route.encoded_under(base));
    Url::parse(ended_at).is_ok_and(|url| !is_at(&url, &base.start) && !is_at(&url, &base.files))
}

pub fn page(site: &Site, target: &str) -> String {
    let base = &site.web.app.base;
    let published = Url::parse(target)
        .ok()
        .filter(|_| base.is_remote())
        .and_then(|mut url| {
            url.set_path(&format!("{}{}", base.pages, base.route_at(&url)?));
            Some(url.to_string())
        });
    let target = site
        .web
        .origins
        .erase(published.unwrap_or(target.to_owned()));
    // A path that starts with two slashes would name another host.
    let target = match target.starts_with("//") {
        true => format!("/{}", target.trim_start_matches('/')),
        false => target,
    };
    include_str!("redirect.html").replace(
        "{url}",
        &html_escape::encode_double_quoted_attribute(&target),
    )
}
