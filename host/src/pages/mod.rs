//! Takes each route through its stages, and writes it as soon as it is done.

mod emitted;
mod groups;
mod handover;
mod notable;
mod redirect;
mod render;
mod reuse;
mod stage;
mod state;
mod tally;

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use futures_util::{StreamExt, stream};
use tokio::sync::Semaphore;

pub use emitted::{EmittedFiles, Source};
pub use handover::{Handover, Part, Takeover};
pub use notable::Notable;
pub use redirect::page as redirect_page;
pub use render::lend_browser;
pub use tally::Tally;

use crate::browser::{Browser, Draft, Group, Held, Measures};
use crate::discovery::Pattern;
use crate::error::{Error, Result};
use crate::output::{Output, WrittenFile};
use crate::plugins::{Caller, Hook, Plugins, on_own_thread};
use crate::route::{Route, RoutePath};
use crate::store::Store;
use groups::Groups;
use render::Rendered;
use reuse::Reuse;
use stage::PluginStage;

/// What became of a route.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Fate {
    Written,
    Redirected,
    /// By the named plugin, or else by the app.
    Skipped(Option<String>),
    #[serde(skip)]
    Failed(Error),
}

/// How much of a page an incremental build had to make.
#[derive(Clone, Copy, Default, PartialEq)]
enum Work {
    #[default]
    Rendered,
    Processed,
    Unchanged,
}

/// What there is to say about a page, whatever its fate.
#[derive(Default)]
pub struct Remarks {
    warnings: Vec<Error>,
    moved_to_tab: Option<String>,
    measures: Measures,
    /// What it was waiting for when its time ran out.
    pending: Vec<String>,
    work: Work,
    /// Its plugins did not have to run.
    is_reused: bool,
    files: Vec<WrittenFile>,
}

pub struct Pages {
    plugins: Arc<Plugins>,
    browser: Arc<Browser>,
    pub output: Arc<Output>,
    pub emitted: EmittedFiles,
    pub part: Part,
    /// A plugin that fails on a page is a warning, and the page goes on without it.
    tolerates_plugins: bool,
    reuse: Option<Reuse>,
    /// Twice what the browser holds, so that it stays full while plugins work on other pages.
    plugin_seats: Semaphore,
}

/// A page on its way.
struct Page {
    route: Route,
    caller: Caller,
    remarks: Remarks,
}

enum Progress {
    Done(RoutePath, Fate, Remarks),
    /// Of a page that no hook has touched, only the path is kept, since there may be very many.
    Held(RoutePath, Option<Box<Page>>, Held),
}

impl Pages {
    pub fn new(
        plugins: &Arc<Plugins>,
        browser: &Arc<Browser>,
        output: Arc<Output>,
        store: Option<Arc<Store>>,
        part: Part,
        tolerates_plugins: bool,
    ) -> Arc<Self> {
        Arc::new(Self {
            plugins: plugins.clone(),
            browser: browser.clone(),
            emitted: EmittedFiles::new(plugins, &output),
            reuse: store.map(|store| Reuse::open(store, plugins)),
            plugin_seats: Semaphore::new(2 * browser.capacity()),
            output,
            part,
            tolerates_plugins,
        })
    }

    /// An error ends the build. A page's own failure is only counted.
    pub async fn render_all(
        self: &Arc<Self>,
        paths: Vec<RoutePath>,
        patterns: &[Pattern],
    ) -> Result<Tally> {
        let site = &self.plugins.site;
        let pre_renderers = Arc::new(self.plugins.in_order(Hook::PreRender).await?);
        let mut tally = Tally::new(site, paths.len(), self.reuse.is_some());
        tally.has_met_all_plugins = matches!(self.part, Part::Whole);
        let groups = Arc::new(Groups::new(site, &paths, patterns));
        let at_once = self.browser.most_pages() + 2 * self.browser.capacity();

        let mut held = Vec::new();
        let begin = |path: RoutePath| {
            let (pages, names, group) = (
                self.clone(),
                pre_renderers.clone(),
                groups.of(&path).cloned(),
            );
            async move { pages.begin(path, names, group.as_deref()).await }
        };
        let mut begun = stream::iter(groups.in_order(paths))
            .map(begin)
            .buffer_unordered(at_once);
        while let Some(progress) = begun.next().await {
            match progress? {
                Progress::Done(path, fate, remarks) => tally.add(&path, fate, remarks),
                Progress::Held(path, page, visit) => {
                    site.console.advance(path.as_str());
                    held.push((path, page, visit));
                }
            }
        }
        for group in groups.all() {
            self.browser.conclude(group).await?;
            tally.add_group(group);
        }

        tally.count_again(held.len());
        let redeem = |(path, page, visit): (RoutePath, Option<Box<Page>>, Held)| {
            let page = page.map_or_else(|| self.page(&path), |page| *page);
            self.redeem(page, groups.of(&path), visit)
        };
        let mut redeemed = stream::iter(held).map(redeem).buffer_unordered(at_once);
        while let Some(done) = redeemed.next().await {
            let (path, fate, remarks) = done?;
            tally.add(&path, fate, remarks);
        }
        site.console.end_progress();
        Ok(tally)
    }

    /// Leaves this build's work to the next. Of a whole build, the rest is forgotten.
    pub async fn save_memory(&self, is_whole: bool) {
        self.browser.save_memory(is_whole).await;
        self.reuse.iter().for_each(|reuse| reuse.save(is_whole));
    }

    fn page(&self, path: &RoutePath) -> Page {
        Page {
            route: self.plugins.site.route(path).cloned().unwrap_or_default(),
            caller: Caller::new(&self.plugins).noting_facts(self.reuse.is_some()),
            remarks: Remarks::default(),
        }
    }

    async fn begin(
        self: &Arc<Self>,
        path: RoutePath,
        pre_renderers: Arc<Vec<String>>,
        group: Option<&Group>,
    ) -> Result<Progress> {
        let mut page = self.page(&path);
        if let Some(fate) = self.part.adopt(&path, &self.output)? {
            return Ok(Progress::Done(path, fate, page.remarks));
        }
        let is_touched = !pre_renderers.is_empty();
        let mut rendered = None;
        if is_touched {
            let route = page.route.clone();
            let prepare =
                async move |stage: &mut PluginStage| stage.pre_render(&pre_renderers, route).await;
            match self.with_plugins(&mut page, prepare).await {
                Ok(Continue(route)) => page.route = route,
                Ok(Break(plugin)) => {
                    rendered = Some(Rendered::Nothing(Fate::Skipped(Some(plugin))))
                }
                Err(error) => rendered = Some(Rendered::Nothing(Fate::Failed(error))),
            }
        }
        let rendered = rendered
            .or_else(|| page.route.render_plugin.clone().map(Rendered::ByPlugin))
            .or_else(|| self.part.capture_of(&path));
        let rendered = match rendered {
            Some(rendered) => rendered,
            None => match self.browser.job_for(&page.route).await {
                Err(error) => Rendered::Nothing(Fate::Failed(error)),
                Ok(job) => {
                    let draft = match group.filter(|_| page.route.raw_route.is_none()) {
                        Some(group) => self.browser.visit_warm(&job, group).await?,
                        None => Draft::Final(self.browser.visit(&job).await?),
                    };
                    match draft {
                        Draft::Final(visit) => render::judge(
                            &self.plugins.site,
                            &page.route,
                            &job,
                            visit,
                            &mut page.remarks,
                        ),
                        Draft::Held(held) => {
                            return Ok(Progress::Held(
                                path,
                                is_touched.then(|| Box::new(page)),
                                held,
                            ));
                        }
                    }
                }
            },
        };
        let (path, fate, remarks) = self.finish(page, rendered).await?;
        Ok(Progress::Done(path, fate, remarks))
    }

    async fn redeem(
        self: &Arc<Self>,
        mut page: Page,
        group: Option<&Arc<Group>>,
        held: Held,
    ) -> Result<(RoutePath, Fate, Remarks)> {
        let job = self.browser.job_for(&page.route).await?;
        let visit = self
            .browser
            .redeem(&job, group.expect("only a group holds pages"), held)
            .await?;
        let rendered = render::judge(
            &self.plugins.site,
            &page.route,
            &job,
            visit,
            &mut page.remarks,
        );
        self.finish(page, rendered).await
    }

    async fn finish(
        self: &Arc<Self>,
        mut page: Page,
        rendered: Rendered,
    ) -> Result<(RoutePath, Fate, Remarks)> {
        let path = page.route.path.clone();
        let capture = self.part.copy_if_wanted(&rendered);
        let key = self
            .reuse
            .as_ref()
            .and_then(|reuse| Some((reuse, reuse::key(&page.route, &rendered)?)));
        let reused = match &key {
            Some((reuse, key)) => {
                reuse
                    .take(key, &page.caller, &self.plugins.site, &self.output)
                    .await
            }
            None => None,
        };
        let fate = match reused {
            Some(files) => {
                (page.remarks.files, page.remarks.is_reused) = (files, true);
                if page.remarks.work == Work::Processed || matches!(rendered, Rendered::ByPlugin(_))
                {
                    page.remarks.work = Work::Unchanged;
                }
                match rendered {
                    Rendered::Redirect(_) => Fate::Redirected,
                    _ => Fate::Written,
                }
            }
            None => {
                let route = std::mem::take(&mut page.route);
                let save = async move |stage: &mut PluginStage| stage.save(&route, rendered).await;
                let saved = self.with_plugins(&mut page, save).await;
                if let (Ok(_), Some((reuse, key))) = (&saved, key) {
                    reuse.add(key, &page.caller, &page.remarks.files);
                }
                saved.unwrap_or_else(Fate::Failed)
            }
        };
        self.part
            .hand_over(&path, &fate, &page.caller, &page.remarks.files, capture)?;
        Ok((path, fate, page.remarks))
    }

    async fn with_plugins<T: Send + 'static>(
        self: &Arc<Self>,
        page: &mut Page,
        work: impl AsyncFnOnce(&mut PluginStage) -> T + Send + 'static,
    ) -> T {
        let mut stage = PluginStage {
            caller: page.caller.clone(),
            pages: self.clone(),
            warnings: Vec::new(),
            files: Vec::new(),
        };
        let _seat = self.plugin_seats.acquire().await;
        let (result, stage) = on_own_thread(async move || (work(&mut stage).await, stage)).await;
        page.remarks.warnings.extend(stage.warnings);
        page.remarks.files.extend(stage.files);
        result
    }
}
