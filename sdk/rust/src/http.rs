//! HTTP, to the origins that were granted.

use std::time::Duration;

use serde::de::DeserializeOwned;

use crate::bindings::imports;
use crate::bindings::wit::http;
use crate::{Error, Result};

#[derive(Debug, Clone)]
#[must_use]
pub struct Request(http::Request);

impl Request {
    /// A URL with no origin, such as `/assets/posts.json`, is an address inside the app.
    pub fn new(method: &str, url: &str) -> Self {
        Self(http::Request {
            method: method.to_owned(),
            url: url.to_owned(),
            headers: Vec::new(),
            body: None,
            timeout_ms: None,
            retries: 0,
        })
    }

    pub fn get(url: &str) -> Self {
        Self::new("GET", url)
    }

    pub fn header(mut self, name: &str, value: &str) -> Self {
        self.0.headers.push((name.to_owned(), value.to_owned()));
        self
    }

    pub fn body(mut self, body: impl Into<Vec<u8>>) -> Self {
        self.0.body = Some(body.into()).filter(|body| !body.is_empty());
        self
    }

    /// For each attempt. The default is 30 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.0.timeout_ms = Some(timeout.as_millis().try_into().unwrap_or(u32::MAX));
        self
    }

    /// Further attempts after a passing fault, with back-off and `Retry-After` obeyed.
    pub fn retries(mut self, retries: u32) -> Self {
        self.0.retries = retries;
        self
    }

    /// Any status is a response, not an error.
    pub fn send(self) -> Result<Response> {
        imports::http::send(&self.0)
            .map(Response)
            .map_err(Error::from_wit)
    }
}

/// Sends up to `concurrency` requests at a time. Results are in the order of the requests.
pub fn send_all(requests: Vec<Request>, concurrency: u32) -> Vec<Result<Response>> {
    let requests: Vec<_> = requests.into_iter().map(|request| request.0).collect();
    imports::http::send_all(&requests, concurrency)
        .into_iter()
        .map(|result| result.map(Response).map_err(Error::from_wit))
        .collect()
}

#[derive(Debug, Clone)]
pub struct Response(http::Response);

impl Response {
    pub fn status(&self) -> u16 {
        self.0.status
    }

    /// The address that answered, after redirects.
    pub fn url(&self) -> &str {
        &self.0.url
    }

    /// Every value of a header.
    pub fn headers<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let headers = self.0.headers.iter();
        headers
            .filter(move |(candidate, _)| candidate.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.as_str())
    }

    pub fn body(&self) -> &[u8] {
        &self.0.body
    }

    /// Reads the body as JSON. A status other than 2xx is an error.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T> {
        let (url, status) = (self.url(), self.status());
        if !(200..300).contains(&status) {
            return Err(Error::new(format!("{url} answered with status {status}")));
        }
        let body = self
            .body()
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(self.body());
        serde_json::from_slice(body)
            .map_err(|why| Error::new(format!("{url} did not give the expected JSON: {why}")))
    }
}
