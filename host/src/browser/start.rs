//! Where a page starts: its address in the browser, and the HTML that is loaded there.

use std::sync::Arc;
use std::time::Duration;

use reqwest::header::{ACCEPT, HeaderValue};
use serde::Serialize;
use stillpage_dom::{Document, Node};
use url::Url;

use super::{Browser, instrument};
use crate::error::{Error, Result};
use crate::route::{RoutePath, is_http};
use crate::web::{self, Reply, Request, render_url};

#[derive(Clone)]
pub struct Start {
    pub(super) url: Url,
    pub(super) shell: Arc<Shell>,
}

/// A document, ready for the agent.
pub struct Shell {
    pub html: String,
    pub roots: Vec<Root>,
    pub hash: String,
}

/// An element that the app is likely to fill, and what it holds before any script has run.
#[derive(Debug, Serialize)]
pub struct Root {
    selector: String,
    html: String,
}

impl Shell {
    pub fn new(html: &str) -> Arc<Self> {
        let html = instrument::document(html);
        Arc::new(Self {
            roots: roots(&html),
            hash: crate::files::sha256(html.as_bytes()),
            html,
        })
    }
}

/// The elements with a root's usual names or, if there are none, the body's custom elements.
fn roots(html: &str) -> Vec<Root> {
    let page = Document::parse(html).root();
    let find = |among: &str, is_root_name: fn(&str) -> bool| -> Vec<Root> {
        let root = |element: Node| {
            let name = element.name();
            let id = element
                .attribute("id")
                .filter(|id| id == "root" || id == "app");
            let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            let by_name = (is_plain && is_root_name(&name)).then_some(name);
            let selector = by_name.or(id.map(|id| format!("#{id}")))?;
            Some(Root {
                selector,
                html: element.inner_html(),
            })
        };
        let elements = page.select(among).unwrap_or_default();
        elements.into_iter().filter_map(root).collect()
    };
    let usual = find("body *", |name| name.ends_with("-root"));
    if usual.is_empty() {
        find("body > *", |name| name.contains('-'))
    } else {
        usual
    }
}

impl Browser {
    /// A route starts at the app's shell, or at what a server gives for it.
    pub async fn start_for(
        &self,
        path: &RoutePath,
        raw: Option<&str>,
        timeout: Duration,
    ) -> Result<Start> {
        let url = match raw.map(Url::parse) {
            None => render_url(&path.encoded_under(&self.web.app.base.start)),
            Some(Ok(url)) if is_http(&url) => url,
            Some(_) => {
                return Err(Error::new("its rawRoute is not a full URL")
                    .help("write it like https://example.com/page"));
            }
        };
        let is_file = raw.is_some() && self.web.app.file(&url).is_some();
        let (url, shell) = match &self.shell {
            Some(shell) if self.web.is_local(&url) && !is_file => (url, shell.clone()),
            _ => {
                let reply = self.fetch_document(url, timeout).await?;
                (reply.url.clone(), Shell::new(&reply.html()))
            }
        };
        let url = self.web.origins.in_browser(&url);
        Ok(Start { url, shell })
    }

    async fn fetch_document(&self, url: Url, timeout: Duration) -> Result<Reply> {
        let address = web::shown(&url);
        let mut request = Request::get(url);
        request
            .headers
            .insert(ACCEPT, HeaderValue::from_static("text/html"));
        let fault = match tokio::time::timeout(timeout, self.web.fetch(request)).await {
            Ok(Ok(reply)) if !reply.status.is_success() => {
                format!("answered with status {}", reply.status)
            }
            Ok(result) => return result,
            Err(_) => format!("did not answer within {} ms", timeout.as_millis()),
        };
        Err(Error::new(format!("{address} {fault}"))
            .help("check that the server is running, and that it answers for every route"))
    }
}
