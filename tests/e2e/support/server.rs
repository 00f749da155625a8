//! A loopback server whose answers a test decides, and which remembers what it was asked.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::{HeaderMap, Method, Response, Uri};
use serde_json::Value;

#[derive(Debug, Clone)]
pub struct Asked {
    pub method: String,
    /// With the query.
    pub path: String,
    pub body: String,
    /// How often this path was asked for before.
    pub repeats: usize,
    /// Requests under way, this one too.
    pub at_once: usize,
    pub time: std::time::Instant,
    headers: HeaderMap,
}

impl Asked {
    pub fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }
}

pub struct Answer {
    response: Response<Body>,
    delay: Duration,
}

impl Answer {
    pub fn text(body: impl Into<Body>) -> Self {
        Self {
            response: Response::new(body.into()),
            delay: Duration::ZERO,
        }
    }

    pub fn json(value: Value) -> Self {
        Self::text(value.to_string()).header("content-type", "application/json")
    }

    pub fn status(status: u16) -> Self {
        let mut answer = Self::text("");
        *answer.response.status_mut() = status.try_into().unwrap();
        answer
    }

    pub fn redirect(to: &str) -> Self {
        Self::status(302).header("location", to)
    }

    pub fn never() -> Self {
        Self::text("").after(3_600_000)
    }

    /// A file of a folder, or else its `index.html`, as a host of single-page apps would answer.
    pub fn from_app(folder: &str, path: &str) -> Self {
        let file =
            super::fixture(folder).join(path.split('?').next().unwrap().trim_start_matches('/'));
        let file = if file.is_file() {
            file
        } else {
            super::fixture(folder).join("index.html")
        };
        let kind = mime_guess::from_path(&file).first_or_text_plain();
        Self::text(std::fs::read(file).unwrap()).header("content-type", kind.as_ref())
    }

    pub fn header(mut self, name: &'static str, value: &str) -> Self {
        self.response
            .headers_mut()
            .append(name, value.parse().unwrap());
        self
    }

    pub fn after(self, ms: u64) -> Self {
        Self {
            delay: Duration::from_millis(ms),
            ..self
        }
    }
}

pub struct Server {
    pub url: String,
    asked: Arc<Mutex<Vec<Asked>>>,
    _runtime: tokio::runtime::Runtime,
}

impl Server {
    pub fn start(answer: impl Fn(&Asked) -> Answer + Send + Sync + 'static) -> Self {
        let runtime = tokio::runtime::Runtime::new().unwrap();
        let listener = runtime
            .block_on(tokio::net::TcpListener::bind("127.0.0.1:0"))
            .unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let asked = Arc::<Mutex<Vec<Asked>>>::default();
        let (log, answer, under_way) = (asked.clone(), Arc::new(answer), Arc::new(Mutex::new(0)));
        let handle = async move |method: Method, uri: Uri, headers: HeaderMap, body: Bytes| {
            let (path, body) = (uri.to_string(), String::from_utf8_lossy(&body).into_owned());
            let request = {
                let (mut log, mut at_once) = (log.lock().unwrap(), under_way.lock().unwrap());
                *at_once += 1;
                let repeats = log.iter().filter(|earlier| earlier.path == path).count();
                let (method, time) = (method.to_string(), std::time::Instant::now());
                log.push(Asked {
                    method,
                    path,
                    body,
                    repeats,
                    at_once: *at_once,
                    time,
                    headers,
                });
                log[log.len() - 1].clone()
            };
            let Answer { response, delay } = answer(&request);
            tokio::time::sleep(delay).await;
            *under_way.lock().unwrap() -= 1;
            response
        };
        runtime.spawn(axum::serve(listener, axum::Router::new().fallback(handle)).into_future());
        Self {
            url,
            asked,
            _runtime: runtime,
        }
    }

    /// Answers 503 until each of the paths has been asked for.
    pub fn meeting(paths: &[&'static str]) -> Self {
        let awaited = Mutex::new(paths.to_vec());
        Self::start(move |asked| {
            let mut awaited = awaited.lock().unwrap();
            awaited.retain(|path| *path != asked.path);
            if awaited.is_empty() {
                Answer::text("met")
            } else {
                Answer::status(503)
            }
        })
    }

    pub fn at(&self, path: &str) -> String {
        format!("{}{path}", self.url)
    }

    pub fn asked(&self) -> Vec<Asked> {
        self.asked.lock().unwrap().clone()
    }

    pub fn count(&self, path: &str) -> usize {
        self.asked()
            .iter()
            .filter(|asked| asked.path == path)
            .count()
    }

    /// Blocks until a request has come.
    pub fn wait_for(&self, path: &str) {
        for _ in 0..6000 {
            if self.count(path) > 0 {
                return;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("{path} was never asked for");
    }
}
