//! Counts what became of the pages, and tells of their troubles without repeating itself.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{Fate, Remarks};
use crate::console::{Console, counted};
use crate::error::{Error, Result};
use crate::route::RoutePath;

/// Past this many, warnings are only counted, and failures get one line each.
const MOST_SHOWN: usize = 30;

pub struct Tally {
    console: Arc<Console>,
    locale: Option<String>,
    pub written: usize,
    pub redirected: Vec<RoutePath>,
    /// By the plugin that skipped them, if one did.
    pub skipped: IndexMap<Option<String>, Vec<RoutePath>>,
    pub failed: Vec<RoutePath>,
    /// How many pages had each warning that was shown.
    warnings: IndexMap<String, usize>,
    warnings_not_shown: usize,
    /// By reason: the first route, and how many there were.
    moved_to_tab: IndexMap<String, (RoutePath, usize)>,
}

impl Tally {
    pub fn new(console: Arc<Console>, locale: Option<String>, total: usize) -> Self {
        console.start_progress(total);
        Self {
            console,
            locale,
            written: 0,
            redirected: Vec::new(),
            skipped: IndexMap::new(),
            failed: Vec::new(),
            warnings: IndexMap::new(),
            warnings_not_shown: 0,
            moved_to_tab: IndexMap::new(),
        }
    }

    /// Those that were saved.
    pub fn pages(&self) -> usize {
        self.written + self.redirected.len()
    }

    fn subject(&self, path: &RoutePath) -> String {
        self.locale
            .as_ref()
            .map_or(path.to_string(), |locale| format!("{path} in {locale}"))
    }

    pub fn add(&mut self, path: &RoutePath, fate: Fate, remarks: Remarks) {
        for warning in remarks.warnings {
            self.warn(path, warning);
        }
        if let Some(reason) = remarks.moved_to_tab {
            self.moved_to_tab
                .entry(reason)
                .or_insert((path.clone(), 0))
                .1 += 1;
        }
        match fate {
            Fate::Written => self.written += 1,
            Fate::Redirected => self.redirected.push(path.clone()),
            Fate::Skipped(by) => self.skipped.entry(by).or_default().push(path.clone()),
            Fate::Failed(mut error) => {
                error.help = error.help.filter(|_| self.failed.len() < MOST_SHOWN);
                self.console.fail(&error.about(self.subject(path)));
                self.failed.push(path.clone());
            }
        }
        self.console.advance(path.as_str());
    }

    fn warn(&mut self, path: &RoutePath, warning: Error) {
        if let Some(count) = self.warnings.get_mut(&warning.message) {
            *count += 1;
        } else if self.warnings.len() < MOST_SHOWN {
            self.warnings.insert(warning.message.clone(), 1);
            self.console.warn(&warning.about(self.subject(path)));
        } else {
            self.warnings_not_shown += 1;
        }
    }

    /// A `pre-render` hook that forgets to return its route must not empty the site.
    pub fn check_not_all_skipped(&self) -> Result<()> {
        match self.skipped.keys().flatten().next() {
            Some(plugin) if self.written + self.redirected.len() + self.failed.len() == 0 => {
                let message = format!("plugin \"{plugin}\" skipped pages until none was left");
                Err(Error::new(message)
                    .help("its pre-render hook must return the routes to render"))
            }
            _ => Ok(()),
        }
    }

    /// Says what was left unsaid while the pages were rendered.
    pub fn sum_up(&self) {
        for (message, count) in self.warnings.iter().filter(|(_, count)| **count > 1) {
            self.console
                .warn(&Error::new(format!("{count} times in all: {message}")));
        }
        if self.warnings_not_shown > 0 {
            let message = format!(
                "{} not shown",
                counted(self.warnings_not_shown, "more warning")
            );
            self.console.warn(
                &Error::new(message).help("render fewer pages with --routeFilter to see them"),
            );
        }
        for (reason, (first, count)) in &self.moved_to_tab {
            let pages = counted(*count, "page");
            self.console.info(&format!(
                "{pages} needed a tab, which is slower: {first} {reason}"
            ));
        }
    }
}
