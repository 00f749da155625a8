//! Loads pages in a supervised Chromium, and reports what became of each.

mod chromium;
mod devtools;
mod executable;
mod instrument;
mod job;
mod lanes;
mod process;
mod protocol;
mod relay;
mod scripts;
mod server;
mod session;
mod start;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Semaphore;

pub use chromium::Chromium;
pub use job::Job;
pub use protocol::{AppRoute, Goal, Outcome};
pub use session::SETTLE_MS;

use crate::config::{Config, Isolation};
use crate::error::{Error, Result};

use crate::web::{self, Web};
use devtools::Tab;
use lanes::Lanes;
use process::Process;
use relay::SharedReplies;
use server::Server;
use session::{Ending, Session};
use start::Shell;

/// Enough to ride out a browser that dies now and then, and to give up on a page that kills it.
const MOST_LOSSES: usize = 3;

/// What became of a job. No text here mentions the render origin, except the URLs in `outcome`.
#[derive(Debug)]
pub struct Visit {
    pub outcome: Outcome,
    pub html: String,
    pub thumbnail: Option<Vec<u8>>,
    /// Uncaught errors, failed requests and other reasons for doubt.
    pub warnings: Vec<String>,
    /// Why the page was loaded in a tab, though the job did not ask for one.
    pub moved_to_tab: Option<String>,
}

pub struct Browser {
    config: Arc<Config>,
    web: Arc<Web>,
    server: Arc<Server>,
    replies: SharedReplies,
    shell: Option<Arc<Shell>>,
    lanes: Lanes,
    pages_at_once: Semaphore,
    kept: std::sync::Mutex<job::Kept>,
    chromium: Arc<Chromium>,
    /// The browser's own cache may hold the files of an earlier build, or of another locale.
    is_reused: bool,
}

impl Browser {
    pub async fn new(
        chromium: &Arc<Chromium>,
        config: Arc<Config>,
        web: Arc<Web>,
    ) -> Result<Arc<Self>> {
        let lanes = Lanes::new(config.keys.max_render_threads);
        let server = Server::new(&config, web.clone())?;
        Ok(Arc::new(Self {
            is_reused: chromium.begin(&config, server.router()).await || config.locale.is_some(),
            kept: Default::default(),
            chromium: chromium.clone(),
            server,
            replies: SharedReplies::new(),
            shell: web.app.shell.as_deref().map(Shell::new),
            pages_at_once: Semaphore::new(lanes.capacity()),
            lanes,
            config,
            web,
        }))
    }

    /// How many pages can be in the browser at once.
    pub fn capacity(&self) -> usize {
        self.lanes.capacity()
    }

    /// Gets the browser going in the background. A fault shows at the first visit.
    pub fn warm_up(self: &Arc<Self>) {
        let browser = self.clone();
        tokio::spawn(async move {
            match browser.config.isolation(None) {
                Isolation::Page => browser.lanes.seat(&browser).await.map(drop),
                Isolation::Tab => browser.process().await.map(drop),
            }
        });
    }

    /// Closes its tabs, so that another locale can have the browser.
    pub async fn rest(&self) {
        self.lanes.close().await;
    }

    /// Takes the browser back.
    pub async fn resume(&self) {
        self.chromium
            .begin(&self.config, self.server.router())
            .await;
    }

    /// An error means that no page can be loaded. A page's own failure is an [`Outcome`].
    pub async fn visit(&self, job: &Job) -> Result<Visit> {
        if let Some(visit) = self.take_kept(job) {
            return Ok(visit);
        }
        let _permit = self.pages_at_once.acquire().await;
        // A frame must share its lane's origin, and has no picture of its own.
        let is_framable =
            job.start.url.host_str() == Some(web::RENDER_HOST) && !job.wants_thumbnail;
        let wants_frame = is_framable && job.isolation == Isolation::Page;
        let mut moved_to_tab = None;
        let mut losses = 0;
        loop {
            let is_framed = wants_frame && moved_to_tab.is_none();
            let ending = if is_framed {
                self.in_frame(job).await?
            } else {
                self.in_tab(job).await?
            };
            let outcome = match ending {
                Ending::Done(visit) => match visit.outcome {
                    Outcome::NeedsTab { reason } if is_framed => {
                        moved_to_tab = Some(reason);
                        continue;
                    }
                    _ => {
                        return Ok(self.tidy(Visit {
                            moved_to_tab,
                            ..visit
                        }));
                    }
                },
                // Which of a lane's pages is to blame shows when each has a tab to itself.
                Ending::Hung if is_framed => {
                    moved_to_tab =
                        Some("shared a process with a script that did not yield".to_owned());
                    continue;
                }
                Ending::Hung => Outcome::Stopped {
                    pending: vec!["a script that does not yield".to_owned()],
                },
                Ending::Lost if losses < MOST_LOSSES => {
                    losses += 1;
                    if is_framed && losses > 1 {
                        moved_to_tab = Some("shared a process that crashed".to_owned());
                    }
                    continue;
                }
                Ending::Lost => Outcome::Broken {
                    cause: "the browser crashed each time that it loaded the page".to_owned(),
                },
            };
            return Ok(Visit::of(outcome));
        }
    }

    async fn in_frame(&self, job: &Job) -> Result<Ending> {
        let Some(seat) = self.lanes.seat(self).await? else {
            return Ok(Ending::Lost);
        };
        let mut session = Session::new(self, job);
        seat.lane
            .link
            .send(&session.briefing(), job.start.shell.html.as_bytes());
        let ending = session.run(Some(seat.lane.link.clone())).await;
        Ok(seat.lane.judge(ending))
    }

    async fn in_tab(&self, job: &Job) -> Result<Ending> {
        let process = self.process().await?;
        let mut session = Session::new(self, job);
        let entrance = session.serve_as_tab();
        let Some(tab) = Tab::open(&process, &entrance, true).await else {
            return Ok(Ending::Lost);
        };
        let mut ending = session.run(None).await;
        if let Ending::Done(
            visit @ Visit {
                outcome: Outcome::Page { .. },
                ..
            },
        ) = &mut ending
            && job.wants_thumbnail
        {
            visit.thumbnail = tab.screenshot().await;
            if visit.thumbnail.is_none() {
                return Ok(Ending::Lost);
            }
        }
        Ok(ending)
    }

    async fn process(&self) -> Result<Arc<Process>> {
        self.chromium.process(&self.config).await
    }

    /// Removes what the host put into the page, and its origins.
    fn tidy(&self, mut visit: Visit) -> Visit {
        let erase = |text: &mut String| *text = self.web.origins.erase(std::mem::take(text));
        visit.html = self.web.app.base.restore(instrument::undo(visit.html));
        erase(&mut visit.html);
        visit.warnings.iter_mut().for_each(erase);
        match &mut visit.outcome {
            Outcome::Broken { cause } => erase(cause),
            Outcome::Routes { unfinished, .. } => unfinished.iter_mut().for_each(erase),
            Outcome::Stopped { pending } => pending.iter_mut().for_each(erase),
            _ => {}
        }
        visit
    }
}

impl Visit {
    fn of(outcome: Outcome) -> Self {
        Self {
            outcome,
            html: String::new(),
            thumbnail: None,
            warnings: Vec::new(),
            moved_to_tab: None,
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
