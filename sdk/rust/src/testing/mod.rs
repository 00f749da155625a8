//! Tests a plugin with plain `cargo test`, with no WebAssembly and no browser.
//!
//! A [`Host`] stands in for stillpage. Its DOM is the real one. Its files, replies and routes are
//! those that the test gives it, and it applies no grants or limits.
//!
//! ```
//! use stillpage_sdk::testing::Host;
//! use stillpage_sdk::{Document, PostProcessDom, Result, Route, emit, files};
//!
//! struct Footer;
//!
//! impl PostProcessDom for Footer {
//!     fn process(page: &Document, route: &Route) -> Result<()> {
//!         for footer in page.select("footer")? {
//!             footer.set_text(&files::read_text("footer.txt")?)?;
//!         }
//!         emit("last.txt", &route.path)
//!     }
//! }
//!
//! let mut host = Host::new().file("footer.txt", "A & B");
//! let html = host.process_dom::<Footer>("<footer></footer>", &Route::new("/a")).unwrap();
//! assert!(html.contains("<footer>A &amp; B</footer>"));
//! assert_eq!(host.emitted("last.txt").unwrap(), "/a");
//! ```

pub(crate) mod imports;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use crate::{Document, Error, FileHandler, Object, PostProcessDom, Result, Route};

type Files = BTreeMap<String, Vec<u8>>;
type Convert = fn(String, &Route) -> Result<String>;

thread_local! {
    /// The host whose `run` is in progress, or else an empty one.
    static CURRENT: RefCell<Host> = RefCell::default();
}

#[derive(Debug, Default)]
#[must_use]
pub struct Host {
    options: Option<Value>,
    site_url: Option<String>,
    base_path: Option<String>,
    routes: Vec<Route>,
    skipped_paths: Vec<String>,
    is_filtered: bool,
    route_configs: Object,
    files: Files,
    replies: HashMap<String, (u16, Vec<u8>)>,
    file_handlers: HashMap<String, Convert>,
    emitted: Files,
    logged: Vec<String>,
}

impl Host {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn options(mut self, options: Value) -> Self {
        self.options = Some(options);
        self
    }

    pub fn site_url(mut self, url: &str) -> Self {
        self.site_url = Some(url.trim_end_matches('/').to_owned());
        self
    }

    /// With a slash at both ends. The default is `/`.
    pub fn base_path(mut self, path: &str) -> Self {
        self.base_path = Some(path.to_owned());
        self
    }

    /// Adds to the site's routes.
    pub fn route(mut self, route: Route) -> Self {
        self.routes.push(route);
        self
    }

    /// Adds a route that was left without a page.
    pub fn skipped_route(mut self, route: Route) -> Self {
        self.skipped_paths.push(route.path.clone());
        self.route(route)
    }

    pub fn filtered(mut self) -> Self {
        self.is_filtered = true;
        self
    }

    /// Adds an entry of the config's `routes`.
    pub fn route_config(mut self, key: &str, config: Value) -> Self {
        self.route_configs.insert(key.to_owned(), config);
        self
    }

    /// Adds a file to the project.
    pub fn file(mut self, path: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.files.insert(plain(path), contents.into());
        self
    }

    /// Adds a file to the output.
    pub fn output_file(mut self, path: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.emitted.insert(plain(path), contents.into());
        self
    }

    /// Answers every request for exactly this URL. Any other request fails.
    pub fn reply(mut self, url: &str, status: u16, body: impl Into<Vec<u8>>) -> Self {
        self.replies.insert(url.to_owned(), (status, body.into()));
        self
    }

    /// Offers a plugin to [`plugins::convert`](crate::plugins::convert). Calls to any other fail.
    pub fn file_handler<P: FileHandler>(mut self, extension: &str) -> Self {
        self.file_handlers.insert(extension.to_owned(), P::convert);
        self
    }

    /// Runs a hook, or any other code that uses the SDK, against this host.
    pub fn run<T>(&mut self, hook: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(std::mem::take(self));
        let result = hook();
        *self = CURRENT.replace(outer);
        result
    }

    /// Parses a page, lets the plugin edit it, and returns the whole page's HTML.
    pub fn process_dom<P: PostProcessDom>(&mut self, html: &str, route: &Route) -> Result<String> {
        let page = stillpage_dom::Document::parse(html);
        self.run(|| P::process(&Document(&page), route))?;
        page.check().map_err(Error::from_wit)?;
        Ok(page.root().outer_html())
    }

    /// The text of a file that was emitted into the output.
    pub fn emitted(&self, path: &str) -> Option<String> {
        text_of(&self.emitted, path)
    }

    /// The text that a file of the project has now.
    pub fn file_text(&self, path: &str) -> Option<String> {
        text_of(&self.files, path)
    }

    pub fn logged(&self) -> &[String] {
        &self.logged
    }
}

fn text_of(files: &Files, path: &str) -> Option<String> {
    Some(String::from_utf8_lossy(files.get(&plain(path))?).into_owned())
}

/// `./a//b/` is `a/b`.
fn plain(path: &str) -> String {
    let segments = path.split('/').filter(|each| !matches!(*each, "" | "."));
    segments.collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests;
