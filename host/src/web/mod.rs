//! Answers requests for pages and plugins alike: from the built app, or from the network.
//!
//! The browser sees the app at one fixed, made-up origin. A fixed one keeps the server's port out
//! of every page, and a made-up one can be found in the output without touching anything else.

mod app;
mod base;
mod client;
mod origins;
mod proxy;
mod reading;
mod traffic;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use bytes::Bytes;
use reqwest::header::{self, HeaderMap};
use reqwest::{Method, StatusCode};
use tokio::sync::OwnedSemaphorePermit;
use url::Url;

pub use app::{App, ROUTE_LIST};
pub use base::Base;
pub use origins::{Origins, RENDER_HOST, render_url};
pub use proxy::{CallFunction, Proxy};
pub use reading::Reading;
pub use traffic::Traffic;

use crate::config::Config;
use crate::error::{Error, Result};
pub use client::{Client, crypto, is_loopback};
use origins::Destination;

/// As in browsers.
const MOST_REDIRECTS: usize = 20;

#[derive(Debug, Clone)]
pub struct Request {
    pub method: Method,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: Bytes,
    pub allowance: Option<Arc<Allowance>>,
}

/// How many bytes the replies to some requests may have together.
#[derive(Debug)]
pub struct Allowance {
    most: usize,
    used: AtomicUsize,
}

impl Allowance {
    pub fn new(most: usize) -> Self {
        Self {
            most,
            used: AtomicUsize::new(0),
        }
    }

    pub fn used(&self) -> usize {
        self.used.load(Ordering::Relaxed)
    }
}

impl Request {
    pub fn get(url: Url) -> Self {
        Self {
            method: Method::GET,
            url,
            headers: HeaderMap::new(),
            body: Bytes::new(),
            allowance: None,
        }
    }

    /// Fails on a method or header that HTTP cannot carry. A header's value may be a secret, so
    /// only its name is told.
    pub fn new(method: &str, url: Url, headers: &[(String, String)], body: Bytes) -> Result<Self> {
        let method = method.parse();
        let mut request = Self {
            method: method.map_err(|_| Error::new("the request's method is not valid"))?,
            body,
            ..Self::get(url)
        };
        for (name, value) in headers {
            let parsed = (name.parse::<header::HeaderName>(), value.trim().parse());
            let (Ok(name), Ok(value)) = parsed else {
                return Err(Error::new(format!("the header {name:?} is not valid"))
                    .help("remove line breaks from its value, and spaces from its name"));
            };
            request.headers.append(name, value);
        }
        Ok(request)
    }

    /// Counts a part of the reply against the allowance, and fails once that is used up.
    pub fn receive(&self, bytes: usize) -> Result<()> {
        match self.allowance.as_deref() {
            Some(Allowance { most, used })
                if used.fetch_add(bytes, Ordering::Relaxed) + bytes > *most =>
            {
                Err(Error::new("the replies are too large"))
            }
            _ => Ok(()),
        }
    }

    /// Turns this into the request that a reply redirects to, if it does.
    fn follow(&mut self, reply: &Reply) -> bool {
        let location = reply
            .header(header::LOCATION)
            .and_then(|to| self.url.join(&to).ok());
        let status = reply.status.as_u16();
        let (Some(url), 301..=303 | 307 | 308) = (location, status) else {
            return false;
        };
        if status == 303 || (status < 303 && self.method == Method::POST) {
            (self.method, self.body) = (Method::GET, Bytes::new());
            self.headers.remove(header::CONTENT_TYPE);
        }
        if url.origin() != self.url.origin() {
            self.headers.remove(header::AUTHORIZATION);
            self.headers.remove(header::COOKIE);
        }
        self.url = url;
        true
    }
}

#[derive(Debug, Clone)]
pub struct Reply {
    pub status: StatusCode,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: Bytes,
}

impl Reply {
    pub fn header(&self, name: header::HeaderName) -> Option<String> {
        Some(String::from_utf8_lossy(self.headers.get(name)?.as_bytes()).into_owned())
    }

    pub fn header_list(&self) -> Vec<(String, String)> {
        header_list(&self.headers)
    }

    fn is_passing_fault(&self) -> bool {
        self.status.is_server_error() || [408, 429].contains(&self.status.as_u16())
    }

    /// The body, decoded as its byte-order mark, its content type or its markup says.
    pub fn html(&self) -> String {
        let content_type = self.header(header::CONTENT_TYPE).unwrap_or_default();
        let label = content_type
            .split_once("charset=")
            .map(|(_, label)| label.trim_matches('"'));
        let encoding = label.and_then(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
        encoding
            .unwrap_or_else(|| crate::files::declared_encoding(&self.body))
            .decode(&self.body)
            .0
            .into_owned()
    }
}

fn header_list(headers: &HeaderMap) -> Vec<(String, String)> {
    let text = |value: &header::HeaderValue| String::from_utf8_lossy(value.as_bytes()).into();
    headers
        .iter()
        .map(|(name, value)| (name.to_string(), text(value)))
        .collect()
}

pub struct Web {
    pub app: App,
    pub origins: Origins,
    pub proxy: Option<Arc<Proxy>>,
    pub traffic: Arc<Traffic>,
    client: Client,
}

impl Web {
    /// With no proxy, and sharing nothing with any other.
    pub fn alone(config: &Config, app: App) -> Self {
        Self::new(config, app, None, Traffic::new(config))
    }

    pub fn new(
        config: &Config,
        app: App,
        proxy: Option<Arc<Proxy>>,
        traffic: Arc<Traffic>,
    ) -> Self {
        Self {
            app,
            proxy,
            traffic,
            origins: Origins::new(config),
            client: Client::new(config.keys.puppeteer_launch_options.ignore_https_errors),
        }
    }

    /// Whether a request is answered from the built app's files.
    pub fn is_local(&self, url: &Url) -> bool {
        matches!(self.origins.destination(url), Destination::Folder)
    }

    /// Whether the proxy may send a request in the app to another server.
    pub fn may_be_proxied(&self, url: &Url) -> bool {
        self.proxy.as_ref().is_some_and(|proxy| proxy.covers(url))
    }

    /// Whether a server may have to answer.
    pub fn is_remote(&self, url: &Url) -> bool {
        !self.is_local(url) || self.may_be_proxied(url)
    }

    /// Has `send` make a GET to a server only if this build has not made it already.
    pub async fn shared(
        &self,
        request: &Request,
        round: u32,
        send: impl Future<Output = Result<Reply>>,
    ) -> Result<Reply> {
        // The route list differs before and after discovery, wherever the app is.
        let is_list = self
            .app
            .base
            .nearer(&request.url)
            .is_some_and(|url| self.app.is_route_list(&url));
        match request.method == Method::GET && self.is_remote(&request.url) && !is_list {
            true => self.traffic.share(request, round, send).await,
            false => send.await,
        }
    }

    /// Waits until the server may have another request.
    pub async fn seat(&self, url: &Url) -> Option<OwnedSemaphorePermit> {
        match self.is_remote(url) {
            true => self.traffic.seat(url).await,
            false => None,
        }
    }

    /// Follows redirects wherever they lead.
    pub async fn fetch(&self, request: Request) -> Result<Reply> {
        follow(request, |request| async move { self.send(&request).await }).await
    }

    /// One exchange. A redirect is a reply like any other.
    pub async fn send(&self, request: &Request) -> Result<Reply> {
        let _seat = self.seat(&request.url).await;
        self.send_seated(request).await
    }

    /// The time starts once the request has its seat.
    pub async fn send_within(&self, request: &Request, timeout: Duration) -> Result<Reply> {
        let _seat = self.seat(&request.url).await;
        let reply = tokio::time::timeout(timeout, self.send_seated(request)).await;
        reply.unwrap_or_else(|_| {
            let (url, ms) = (shown(&request.url), timeout.as_millis());
            Err(Error::new(format!("{url} did not answer within {ms} ms"))
                .help("check the server, or give the request more time"))
        })
    }

    pub async fn send_seated(&self, request: &Request) -> Result<Reply> {
        let nearer = self
            .app
            .base
            .nearer(&request.url)
            .filter(|url| self.app.is_route_list(url) || self.app.file(url).is_some());
        if let Some(url) = nearer {
            let reply = self
                .app
                .answer(&Request {
                    url,
                    ..request.clone()
                })
                .await;
            return request.receive(reply.body.len()).map(|()| Reply {
                url: request.url.clone(),
                ..reply
            });
        }
        match self.origins.destination(&request.url) {
            Destination::Folder => {
                let mut request = request.clone();
                if let Some(proxy) = &self.proxy
                    && let Some((client, target)) = proxy.lead(&mut request, "localhost").await?
                {
                    return client.send(&request, target).await;
                }
                let reply = self.app.answer(&request).await;
                request.receive(reply.body.len()).map(|()| reply)
            }
            Destination::Network(url) => self.client.send(request, url).await,
        }
    }
}

/// Follows redirects, making each exchange with `send`.
pub async fn follow<F>(mut request: Request, mut send: impl FnMut(Request) -> F) -> Result<Reply>
where
    F: Future<Output = Result<Reply>>,
{
    let start = request.url.clone();
    for _ in 0..=MOST_REDIRECTS {
        let reply = send(request.clone()).await?;
        if !request.follow(&reply) {
            return Ok(reply);
        }
    }
    Err(Error::new(format!("{} redirects in a loop", shown(&start))).help("check the address"))
}

/// A URL for a message: without a password, and without the origin if it is the app's.
pub fn shown(url: &Url) -> String {
    if url.host_str() == Some(RENDER_HOST) {
        return url[url::Position::BeforePath..].to_owned();
    }
    format!("{}://{}", url.scheme(), &url[url::Position::BeforeHost..])
}
