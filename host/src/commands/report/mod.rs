//! `--report`: what a build did, as JSON or as a page.

mod page;

use std::path::PathBuf;
use std::sync::Mutex;

use serde::Serialize;
use serde_json::Value;

use super::build::Built;
use crate::console::Console;
use crate::error::{Error, Result};
use crate::files::{self, real_path};
use crate::inputs::Inputs;
use crate::pages::Notable;

const VERSION: u32 = 1;
/// How the link check's message starts. Its count and a line for each link follow.
const BROKEN_LINKS: &str = "broken links: ";

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Contents {
    version: u32,
    succeeded: bool,
    error: Option<String>,
    seconds: f64,
    pages: Counts,
    failed_pages: Vec<Notable>,
    slow_pages: Vec<Notable>,
    phases: Vec<Phase>,
    plugins: Vec<Plugin>,
    broken_links: BrokenLinks,
    warnings: Vec<String>,
}

#[derive(Default, Serialize)]
struct Counts {
    written: usize,
    redirected: usize,
    skipped: usize,
    failed: usize,
}

#[derive(Serialize)]
struct Phase {
    name: &'static str,
    seconds: f64,
}

#[derive(Serialize)]
struct Plugin {
    name: String,
    hook: &'static str,
    calls: usize,
    seconds: f64,
}

#[derive(Default, Serialize)]
struct BrokenLinks {
    count: usize,
    first: Vec<BrokenLink>,
}

#[derive(Serialize)]
struct BrokenLink {
    page: String,
    problem: String,
}

pub struct Report {
    file: Option<PathBuf>,
    contents: Mutex<Contents>,
}

impl Report {
    pub fn new(file: Option<&PathBuf>, inputs: &Inputs) -> Self {
        let file =
            file.map(|file| real_path(&std::env::current_dir().unwrap_or_default().join(file)));
        file.iter().for_each(|file| inputs.note_written(file));
        Self {
            file,
            contents: Mutex::default(),
        }
    }

    pub(super) fn note_pages(&self, all: &[Built]) {
        let report = &mut *self.contents.lock().expect("no holder panics");
        for Built { project, tally, .. } in all {
            report.seconds += project.stopwatch.total().as_secs_f64();
            report.pages.written += tally.written;
            report.pages.redirected += tally.redirected.len();
            report.pages.skipped += tally.skipped.values().map(Vec::len).sum::<usize>();
            report.pages.failed += tally.failed.len();
            report.failed_pages.extend(tally.failures.iter().cloned());
            report.slow_pages.extend(tally.slowest.iter().cloned());
            for &(name, time) in project.stopwatch.laps() {
                match report.phases.iter_mut().find(|phase| phase.name == name) {
                    Some(phase) => phase.seconds += time.as_secs_f64(),
                    None => report.phases.push(Phase {
                        name,
                        seconds: time.as_secs_f64(),
                    }),
                }
            }
            for each in project.plugins.timings.slowest_first() {
                let (hook, calls, seconds) =
                    (each.hook.name(), each.calls, each.time.as_secs_f64());
                match report
                    .plugins
                    .iter_mut()
                    .find(|other| other.name == each.plugin && other.hook == hook)
                {
                    Some(other) => {
                        (other.calls, other.seconds) =
                            (other.calls + calls, other.seconds + seconds)
                    }
                    None => report.plugins.push(Plugin {
                        name: each.plugin,
                        hook,
                        calls,
                        seconds,
                    }),
                }
            }
        }
        report
            .slow_pages
            .sort_by_key(|page| std::cmp::Reverse(page.ms));
    }

    /// Follows every build, however it ended, and passes its result on.
    pub fn write(&self, mut result: Result<()>, console: &Console) -> Result<()> {
        let mut report = std::mem::take(&mut *self.contents.lock().expect("no holder panics"));
        report.warnings = console.take_warnings();
        let Some(file) = &self.file else {
            return result;
        };
        report.version = VERSION;
        report.succeeded = result.is_ok();
        report.error = result.as_ref().err().map(Error::to_string);
        report
            .warnings
            .retain(|warning| !report.broken_links.add(warning));
        report
            .error
            .iter()
            .for_each(|error| _ = report.broken_links.add(error));
        let mut value = serde_json::to_value(report).expect("it is plain data");
        mask(&mut value, console);
        let is_page = files::has_extension(file, &["html", "htm"]);
        let text = if is_page {
            page::of(&value)
        } else {
            format!("{value:#}\n")
        };
        match (files::write_bytes(file, text.as_bytes()), &mut result) {
            (Err(error), Err(first)) => first.others.push(error),
            (Err(error), Ok(())) => return Err(error),
            (Ok(()), _) => {}
        }
        result
    }
}

impl BrokenLinks {
    /// Returns whether the message was the link check's.
    fn add(&mut self, message: &str) -> bool {
        let Some((_, list)) = message
            .split_once(BROKEN_LINKS)
            .filter(|(from, _)| from.contains("linkCheck"))
        else {
            return false;
        };
        let mut lines = list.lines();
        self.count += lines
            .next()
            .and_then(|count| count.parse().ok())
            .unwrap_or(0);
        let links = lines
            .filter(|line| line.starts_with('/'))
            .filter_map(|line| line.split_once(": "));
        self.first.extend(links.map(|(page, problem)| BrokenLink {
            page: page.to_owned(),
            problem: problem.to_owned(),
        }));
        true
    }
}

fn mask(value: &mut Value, console: &Console) {
    match value {
        Value::String(text) => *text = console.brief(text),
        Value::Array(items) => items.iter_mut().for_each(|item| mask(item, console)),
        Value::Object(fields) => fields.values_mut().for_each(|field| mask(field, console)),
        _ => {}
    }
}
