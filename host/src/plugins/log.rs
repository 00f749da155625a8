//! What a plugin says to the user, kept short and harmless to a terminal.

use std::collections::HashSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::console::Console;
use crate::error::Error;

/// In a whole build. Warnings are counted apart, so that chatter cannot hide them.
const MOST_LINES: usize = 1000;
const LONGEST_MESSAGE: usize = 4000;

pub struct Log {
    plugin: String,
    info_lines: AtomicUsize,
    warning_lines: AtomicUsize,
    refusals: Mutex<HashSet<String>>,
}

/// Where a message goes, and the route that it is about.
#[derive(Clone, Copy)]
pub struct Audience<'a> {
    pub console: &'a Console,
    pub route: Option<&'a str>,
}

impl Audience<'_> {
    fn warn(&self, warning: Error) {
        self.console.warn(&match self.route {
            Some(route) => warning.about(route),
            None => warning,
        });
    }
}

impl Log {
    pub fn new(plugin: &str) -> Self {
        Self {
            plugin: plugin.to_owned(),
            info_lines: AtomicUsize::new(0),
            warning_lines: AtomicUsize::new(0),
            refusals: Mutex::default(),
        }
    }

    /// Every line carries the plugin's name, so that none can pass for the host's.
    pub fn info(&self, to: Audience, message: &str) {
        for line in tamed(message).lines() {
            if self.admits(to, &self.info_lines, 1) {
                to.console.info(&format!("[{}] {line}", self.plugin));
            }
        }
    }

    pub fn warn(&self, to: Audience, message: &str) {
        let message = tamed(message);
        if self.admits(to, &self.warning_lines, message.lines().count().max(1)) {
            to.warn(Error::new(format!("[{}] {message}", self.plugin)));
        }
    }

    /// The page may lack what the plugin could not reach. Each remedy is told once.
    pub fn went_on_after(&self, to: Audience, refusal: Error) {
        let remedy = refusal.help.clone().unwrap_or_default();
        let mut told = self.refusals.lock().expect("no holder panics");
        if !told.contains(&remedy) && self.admits(to, &self.warning_lines, 1) {
            told.insert(remedy);
            to.warn(refusal.about(format!(
                "plugin \"{}\" went on after a refusal",
                self.plugin
            )));
        }
    }

    fn admits(&self, to: Audience, counter: &AtomicUsize, lines: usize) -> bool {
        let before = counter.fetch_add(lines, Ordering::Relaxed);
        let fits = before + lines <= MOST_LINES;
        if !fits && before <= MOST_LINES {
            let message = format!(
                "plugin \"{}\" has logged {MOST_LINES} lines, and the rest is not shown",
                self.plugin
            );
            to.warn(
                Error::new(message)
                    .help("render fewer pages with --routeFilter, or have it log less"),
            );
        }
        fits
    }
}

/// Cuts a plugin's text short, and replaces the characters that could steer a terminal.
pub fn tamed(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST_MESSAGE)];
    let is_unsafe = |c: char| c.is_control() && c != '\n' && c != '\t';
    let end = if kept.len() < text.len() { "…" } else { "" };
    kept.replace("\r\n", "\n").replace(is_unsafe, "\u{fffd}") + end
}
