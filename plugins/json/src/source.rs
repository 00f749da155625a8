//! Reads a parameter's rows from files or over HTTP.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use serde_json::Value;
use stillpage_sdk::http::{self, Request, Response};
use stillpage_sdk::{Error, Result, Route, files};

use crate::config::Parameter;
use crate::paging::Page;
use crate::value;

/// The rows at each address, in the same order.
pub fn rows(parameter: &Parameter, addresses: Vec<String>) -> Result<Vec<Vec<Value>>> {
    if parameter.url.is_some() {
        return fetch(parameter, addresses);
    }
    let read = |path: &String| {
        let mut body = parse(path, &files::read_text(path)?)?;
        rows_of(parameter, path, &mut body)
    };
    addresses.iter().map(read).collect()
}

/// One list that is being read, page by page.
struct Listing {
    url: String,
    next: Option<String>,
    rows: Vec<Value>,
    pages: u64,
    /// A hash of each page's rows, to notice an API that goes round in circles.
    seen: HashSet<u64>,
    hasher: RandomState,
}

/// Each round asks every unfinished list for its next page.
fn fetch(parameter: &Parameter, urls: Vec<String>) -> Result<Vec<Vec<Value>>> {
    let mut listings: Vec<_> = urls
        .into_iter()
        .map(|url| Listing::new(parameter, url))
        .collect();
    let concurrency = parameter.concurrency.map_or(8, |limit| limit.get());
    loop {
        let open: Vec<_> = listings
            .iter_mut()
            .filter_map(|listing| Some((listing.next.take()?, listing)))
            .collect();
        if open.is_empty() {
            return Ok(listings.into_iter().map(|listing| listing.rows).collect());
        }
        let requests = open
            .iter()
            .map(|(url, _)| request(parameter, url))
            .collect();
        for ((url, listing), reply) in open.into_iter().zip(http::send_all(requests, concurrency)) {
            listing.add_page(parameter, &url, &reply?)?;
        }
    }
}

impl Listing {
    fn new(parameter: &Parameter, url: String) -> Self {
        let paging = parameter.paging.as_ref();
        Self {
            next: Some(paging.map_or_else(|| url.clone(), |paging| paging.first_url(&url))),
            url,
            rows: Vec::new(),
            pages: 0,
            seen: HashSet::new(),
            hasher: RandomState::new(),
        }
    }

    fn add_page(&mut self, parameter: &Parameter, url: &str, reply: &Response) -> Result<()> {
        let mut body = read_reply(url, reply, parameter.text_type())?;
        let rows = rows_of(parameter, url, &mut body)?;
        self.pages += 1;
        if let Some(paging) = &parameter.paging {
            if !rows.is_empty() && !self.seen.insert(self.hasher.hash_one(&rows)) {
                return Err(Error::new(format!("{url} repeats an earlier page")).help(
                    "check that \"paging\" is what this API expects, or set \"paging.totalPages\"",
                ));
            }
            let page = Page {
                number: self.pages,
                url: reply.url(),
                link_header: &reply.headers("link").collect::<Vec<_>>().join(", "),
                body: &body,
                is_empty: rows.is_empty(),
            };
            self.next = paging.next_url(&self.url, &page)?;
        }
        self.rows.extend(rows);
        Ok(())
    }
}

fn request(parameter: &Parameter, url: &str) -> Request {
    let mut request = Request::get(url).retries(parameter.retries.unwrap_or(3));
    if let Some(timeout) = parameter.timeout_ms {
        request = request.timeout(Duration::from_millis(timeout.into()));
    }
    if !parameter
        .headers
        .keys()
        .any(|name| name.eq_ignore_ascii_case("accept"))
    {
        let wanted = parameter
            .text_type()
            .map_or("application/json, */*;q=0.1", |_| "*/*");
        request = request.header("accept", wanted);
    }
    for (name, value) in &parameter.headers {
        request = request.header(name, value);
    }
    request
}

fn read_reply(url: &str, reply: &Response, text_type: Option<&str>) -> Result<Value> {
    let status = reply.status();
    if status == 204 {
        return Ok(Value::Null);
    }
    if !(200..300).contains(&status) {
        let help = match status {
            401 | 403 => "check the parameter's \"headers\"",
            429 => "lower the parameter's \"concurrency\", or raise its \"retries\"",
            500.. => "try again later, or raise the parameter's \"retries\"",
            _ => "check the parameter's \"url\"",
        };
        return Err(Error::new(format!("{url} answered with status {status}")).help(help));
    }
    if let Some(expected) = text_type {
        return read_text(url, reply, expected).map(Value::String);
    }
    let text = value::decode(reply.body()).ok_or_else(|| {
        Error::new(format!("{url} is not UTF-8 text")).help("serve the JSON as UTF-8")
    })?;
    parse(url, &text)
}

/// No parser looks at this text, so only its type tells it from an error page.
fn read_text(url: &str, reply: &Response, expected: &str) -> Result<String> {
    let given = reply.headers("content-type").next().unwrap_or_default();
    if !given.to_lowercase().starts_with(&expected.to_lowercase()) {
        return Err(Error::new(format!(
            "{url} has the content type \"{given}\", not \"{expected}\""
        ))
        .help("check the parameter's \"url\" and \"headers.expectedContentType\""));
    }
    Ok(value::decode(reply.body()).unwrap_or_else(|| String::from_utf8_lossy(reply.body()).into()))
}

fn parse(address: &str, text: &str) -> Result<Value> {
    value::parse(text).map_err(|why| {
        let start = value::excerpt(text);
        Error::new(format!("{address} is not JSON: {why}")).help(format!(
            "check the address and what it holds. It starts: {start}"
        ))
    })
}

/// A handler gets a copy of the document, so paging still reads what the API sent.
fn rows_of(parameter: &Parameter, address: &str, body: &mut Value) -> Result<Vec<Value>> {
    let Some(handler) = parameter
        .results_handler
        .as_ref()
        .filter(|_| !body.is_null())
    else {
        return take_rows(parameter, address, body);
    };
    let mut result = handler.call(std::slice::from_ref(body), &Route::new(&parameter.pattern))?;
    let name = &parameter.name;
    if result.is_null() || (!result.is_array() && parameter.results_path.is_none()) {
        let result = value::excerpt(&result.to_string());
        return Err(Error::new(format!(
            "\"{name}.resultsHandler\" returned no list for {address}, but {result}"
        ))
        .help("return the list of rows from it"));
    }
    take_rows(
        parameter,
        &format!("what \"{name}.resultsHandler\" made of {address}"),
        &mut result,
    )
}

/// Moves the rows out of a document. What is left still holds the paging fields.
fn take_rows(parameter: &Parameter, address: &str, body: &mut Value) -> Result<Vec<Value>> {
    if body.is_null() {
        return Ok(Vec::new());
    }
    let path = parameter.results_path.as_deref().unwrap_or_default();
    let steps = path.split('.').filter(|step| !step.is_empty());
    let pointer: String = steps
        .map(|step| format!("/{}", step.replace('~', "~0").replace('/', "~1")))
        .collect();
    if let Some(Value::Array(rows)) = body.pointer_mut(&pointer) {
        return Ok(std::mem::take(rows));
    }
    let name = &parameter.name;
    let help = match first_list(body, 3) {
        Some(found) if found.is_empty() => format!("remove \"{name}.resultsPath\""),
        Some(found) => format!("add to \"{name}\":  \"resultsPath\": \"{found}\""),
        None => "use a source that holds a list".to_owned(),
    };
    let message = match path {
        "" => format!("{address} is not a list"),
        _ => format!("{address} has no list at \"{path}\""),
    };
    Err(Error::new(message).help(help))
}

/// The path to a list in a document, to suggest.
fn first_list(value: &Value, depth: u8) -> Option<String> {
    match value {
        Value::Array(_) => Some(String::new()),
        Value::Object(fields) if depth > 0 => fields.iter().find_map(|(key, field)| {
            let path = format!("{key}.{}", first_list(field, depth - 1)?);
            Some(path.trim_end_matches('.').to_owned())
        }),
        _ => None,
    }
}
