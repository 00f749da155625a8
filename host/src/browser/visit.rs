//! What became of a job.

use std::time::Duration;

use super::{Job, Outcome};
use crate::error::Error;

/// Starts the warning of an uncaught error.
pub const UNCAUGHT: &str = "uncaught error: ";

/// No text here mentions the render origin, except the URLs in `outcome`.
#[derive(Debug, Clone)]
pub struct Visit {
    pub outcome: Outcome,
    pub html: String,
    pub thumbnail: Option<Vec<u8>>,
    /// Uncaught errors, and other reasons for doubt.
    pub warnings: Vec<String>,
    pub failed_requests: Vec<String>,
    pub measures: Measures,
    /// Why the page was loaded in a tab, though the job did not ask for one.
    pub moved_to_tab: Option<String>,
    /// It is an earlier build's.
    pub is_recalled: bool,
    /// Where the memory has all that the page read, if it has.
    pub(super) trail: Option<usize>,
}

/// For the report. A recalled visit has none.
#[derive(Debug, Clone, Default)]
pub struct Measures {
    pub time: Duration,
    pub slowest_request: Option<(Duration, String)>,
    pub console_errors: Vec<String>,
}

impl Visit {
    /// What would only be warned of, if the job's settings did not make it a failure.
    pub fn fatal_fault(&self, job: &Job) -> Option<Error> {
        let uncaught = self
            .warnings
            .iter()
            .filter(|each| each.starts_with(UNCAUGHT));
        let uncaught = Vec::from_iter(uncaught.map(String::as_str));
        if job.fails_with_requests && !self.failed_requests.is_empty() {
            let help = "correct the request or its server, or set \"failedRequests\": \"warn\" on the route";
            Some(Error::new(self.failed_requests.join("\n")).help(help))
        } else if job.fails_with_errors && !uncaught.is_empty() {
            let help = "correct the error, or set \"uncaughtErrors\": \"warn\" on the route";
            Some(Error::new(uncaught.join("\n")).help(help))
        } else {
            None
        }
    }

    pub(super) fn of(outcome: Outcome) -> Self {
        Self {
            outcome,
            html: String::new(),
            thumbnail: None,
            warnings: Vec::new(),
            failed_requests: Vec::new(),
            measures: Measures::default(),
            moved_to_tab: None,
            is_recalled: false,
            trail: None,
        }
    }
}

impl Outcome {
    /// Explains an outcome that is not the one that was wanted.
    pub fn into_error(self, timeout: Duration) -> Error {
        match self {
            Self::Stopped { mut pending } => {
                let more = pending.len().saturating_sub(5);
                pending.truncate(5);
                pending.extend((more > 0).then(|| format!("{more} more")));
                let (ms, pending) = (timeout.as_millis(), pending.join(", "));
                Error::new(format!(
                    "not ready after {ms} ms, still waiting for {pending}"
                ))
                .help("find out why that does not finish, or raise \"timeoutMs\"")
            }
            Self::Broken { cause } => {
                Error::new(cause).help("open this address in the built app and correct the error")
            }
            other => Error::new(format!(
                "the page gave an answer that was not asked for: {other:?}"
            )),
        }
    }
}
