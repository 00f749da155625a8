//! The app's `<base href>`: where its files and its pages are.
//!
//! A base with a host, such as a CDN's, would have the browser run whichever build is published
//! there. So it is lent the path alone, and the saved page gets the address back.

use std::path::Path;
use std::sync::LazyLock;

use regex::{Captures, Regex};
use stillpage_dom::{Document, Node};
use url::Url;

use super::render_url;
use crate::route::decode;

/// Paths are encoded, with a slash at both ends.
pub struct Base {
    /// Where the published pages are.
    pub pages: String,
    /// Where the browser asks for files.
    pub files: String,
    /// Where the browser opens pages. Under a CDN, a router may have either of the other two.
    pub start: String,
    /// A base with a host, as it was written and as it is read.
    remote: Option<(String, Url)>,
}

impl Base {
    pub fn at(path: &str) -> Self {
        Self {
            pages: path.to_owned(),
            files: path.to_owned(),
            start: path.to_owned(),
            remote: None,
        }
    }

    /// `folder` holds the app's files.
    pub fn of(shell: &str, folder: Option<&Path>, site_url: Option<&str>) -> Self {
        let page = Document::parse(shell).root();
        let base = page.select_first("base[href]").ok().flatten();
        let href = base
            .and_then(|base| base.attribute("href"))
            .or_else(|| implied(&page, folder?))
            .unwrap_or_default();
        let root = render_url("/");
        let url = root
            .join(&href)
            .and_then(|url| url.join("."))
            .unwrap_or(root.clone());
        let mut base = Self::at(url.path());
        if url.origin() != root.origin() {
            match site_url.and_then(|site| Url::parse(&format!("{site}/")).ok()) {
                Some(site) if site.host() == url.host() => {}
                Some(site) => {
                    (base.pages, base.start) = (site.path().to_owned(), site.path().to_owned())
                }
                None => base.start = "/".to_owned(),
            }
            base.remote = Some((href, url));
        }
        base
    }

    pub fn is_remote(&self) -> bool {
        self.remote.is_some()
    }

    /// The shell as the browser is to get it.
    pub(super) fn lend(&self, shell: String) -> String {
        if self.is_remote() {
            with_href(&shell, &self.files)
        } else {
            shell
        }
    }

    pub fn restore(&self, page: String) -> String {
        let Some((href, url)) = &self.remote else {
            return page;
        };
        let page = with_href(&page, href);
        // What the app has resolved against its base, where that can be told from a page's address.
        match self.files != self.pages && self.files != "/" {
            true => page.replace(render_url(&self.files).as_str(), url.as_str()),
            false => page,
        }
    }

    /// The address in the browser of one under the remote base.
    pub(super) fn nearer(&self, url: &Url) -> Option<Url> {
        let (_, base) = self.remote.as_ref()?;
        (url.host() == base.host() && url.path().starts_with(base.path()))
            .then(|| render_url(url.path()))
    }

    /// The route that an address in the browser stands for, still encoded and with no slash in front.
    pub fn route_at<'a>(&self, url: &'a Url) -> Option<&'a str> {
        let mut bases = [&self.files, &self.start];
        bases.sort_by_key(|base| std::cmp::Reverse(base.len()));
        let under = |base: &String| {
            url.path()
                .strip_prefix(base)
                .or((url.path() == base.trim_end_matches('/')).then_some(""))
        };
        bases
            .into_iter()
            .find_map(under)
            .filter(|_| url.origin() == render_url("/").origin())
    }
}

/// Vite writes no `<base>`, but puts it in front of each script's path.
fn implied(page: &Node, folder: &Path) -> Option<String> {
    let scripts = page.select(r#"script[src^="/"]:not([src^="//"])"#).ok()?;
    scripts.iter().find_map(|script| {
        let url = render_url(&script.attribute("src")?);
        let mut splits = url
            .path()
            .match_indices('/')
            .map(|(at, _)| url.path().split_at(at + 1));
        let (start, _) = splits.find(|(_, rest)| folder.join(decode(rest)).is_file())?;
        Some(start.to_owned())
    })
}

fn with_href(html: &str, href: &str) -> String {
    static BASE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?is)<!--.*?-->|(<base\s[^>]*?\bhref\s*=\s*)(?:"[^"]*"|'[^']*'|[^\s>]*)"#)
            .expect("the pattern is valid")
    });
    let found = BASE
        .captures_iter(html)
        .find_map(|all: Captures| Some((all.get(1)?.end(), all.get(0)?.end())));
    let href = html_escape::encode_double_quoted_attribute(href);
    found.map_or(html.to_owned(), |(start, end)| {
        format!("{}\"{href}\"{}", &html[..start], &html[end..])
    })
}
