//! A visit in real time and with real frames, which a tour of `tests/sites/readers/library` leads.

use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process_group};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Answer, Server, browser};

/// Only so that a fault ends the test.
const PATIENCE: Duration = Duration::from_secs(180);

#[derive(Clone)]
pub struct Host {
    pub folder: PathBuf,
    /// The base href.
    pub base: &'static str,
    /// How long everything but a page or a stylesheet takes.
    pub delay_ms: u64,
    /// The file that answers for every route, in place of its own page.
    pub fallback: Option<&'static str>,
    /// May change a file's text, or refuse it.
    pub edit: fn(String) -> Option<String>,
}

pub struct Visit {
    /// What the tour returned.
    pub seen: Value,
    /// The paths that the browser asked for, from the base.
    pub asked: Vec<String>,
    /// Errors and warnings in the console, and missing files.
    pub problems: Vec<String>,
}

impl Visit {
    #[track_caller]
    pub fn without_problems(self) -> Self {
        assert!(self.problems.is_empty(), "{:?}", self.problems);
        self
    }

    pub fn asked_for(&self, part: &str) -> Vec<&str> {
        let paths = self.asked.iter().map(String::as_str);
        paths.filter(|path| path.contains(part)).collect()
    }
}

/// The launcher is a script, so the browser is ended by its process group.
struct Browser(Child);

impl Drop for Browser {
    fn drop(&mut self) {
        kill_process_group(Pid::from_child(&self.0), Signal::KILL).unwrap();
        self.0.wait().unwrap();
    }
}

impl Host {
    pub fn of(folder: PathBuf, base: &'static str) -> Self {
        Self {
            folder,
            base,
            delay_ms: 0,
            fallback: None,
            edit: Some,
        }
    }

    #[track_caller]
    pub fn visit(&self, path: &str, tour: &str, given: Value) -> Visit {
        let tags = format!(
            r#"<script id="given" type="application/json">{given}</script>
               <script type="module" src="/_tour/{tour}.js"></script></head>"#
        );
        let (report, reports) = channel();
        let (miss, misses) = channel();
        let host = self.clone();
        let server = Server::start(move |asked| match asked.path.strip_prefix("/_tour/") {
            Some("report") => {
                report.send(asked.body.clone()).unwrap();
                Answer::text("")
            }
            Some(file) => Answer::from_app("tests/sites/readers/library", file),
            None => {
                let is_navigation = asked.header("sec-fetch-mode") == "navigate";
                let answer = host.answer(&asked.path, is_navigation.then_some(&tags));
                answer.unwrap_or_else(|| {
                    miss.send(format!("404 {}", asked.path)).unwrap();
                    Answer::status(404)
                })
            }
        });

        let profile = TempDir::new().unwrap();
        let mut command = browser(&profile);
        // Without a port to be driven through, it would not stay open.
        command.args(["--remote-debugging-port=0", "--window-size=900,400"]);
        command.arg(server.at(&format!("{}{path}", self.base)));
        command.stderr(Stdio::null()).process_group(0);
        let _browser = Browser(command.spawn().unwrap());

        let report = reports.recv_timeout(PATIENCE).expect("the tour reports");
        let mut report: Value = serde_json::from_str(&report).unwrap();
        assert_eq!(report["seen"].get("failure"), None, "{report}");
        let mut problems: Vec<String> = serde_json::from_value(report["problems"].take()).unwrap();
        problems.extend(misses.try_iter());
        let asked = server.asked().into_iter();
        Visit {
            seen: report["seen"].take(),
            asked: asked
                .filter_map(|asked| Some(asked.path.strip_prefix(self.base)?.to_owned()))
                .collect(),
            problems,
        }
    }

    /// `tour` is what a page that the browser navigates to gets at the end of its head.
    fn answer(&self, path: &str, tour: Option<&String>) -> Option<Answer> {
        let path = path.strip_prefix(self.base)?.split('?').next()?;
        let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
        if path.starts_with("api/") && !self.folder.join(&*path).is_file() {
            return Some(api("live", &path).after(self.delay_ms));
        }
        let own = [
            path.to_string(),
            format!("{path}.html"),
            format!("./{path}/index.html"),
        ];
        let fallback = self.fallback.map(String::from);
        let first = fallback.iter().filter(|_| tour.is_some());
        let names = first.chain(&own).chain(&fallback);
        let file = names
            .map(|name| self.folder.join(name))
            .find(|file| file.is_file())?;
        let kind = mime_guess::from_path(&file).first_or_text_plain();
        let text = (self.edit)(std::fs::read_to_string(file).unwrap())?;
        let answer = match tour {
            Some(tags) => Answer::text(text.replacen("</head>", tags, 1)),
            None if kind.subtype() == "css" => Answer::text(text),
            None => Answer::text(text).after(self.delay_ms),
        };
        Some(answer.header("content-type", kind.as_ref()))
    }
}

/// The test app's API, whose replies tell when they were made.
pub fn api(when: &str, path: &str) -> Answer {
    let name = path.split('?').next().unwrap().rsplit('/').next().unwrap();
    match name {
        "broken" => Answer::status(400),
        _ => Answer::json(json!(format!("{when} {name}"))).header("x-total", "7"),
    }
}
