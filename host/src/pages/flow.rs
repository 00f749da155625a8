//! One page's way: pre-render hooks, the browser, and then its plugins unless their work still holds.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use super::render::{self, Rendered};
use super::stage::PluginStage;
use super::{Fate, Pages, Remarks, Work, reuse};
use crate::browser::{Draft, Group, Held};
use crate::error::Result;
use crate::plugins::{Caller, on_own_thread};
use crate::route::{Route, RoutePath};

pub struct Page {
    route: Route,
    caller: Caller,
    remarks: Remarks,
}

pub enum Progress {
    Done(RoutePath, Fate, Remarks),
    /// Of a page that no hook has touched, only the path is kept, since there may be very many.
    Held(RoutePath, Option<Box<Page>>, Held),
}

impl Pages {
    pub(super) fn page(&self, path: &RoutePath) -> Page {
        Page {
            route: self.plugins.site.route(path).cloned().unwrap_or_default(),
            caller: Caller::new(&self.plugins).noting_facts(self.reuse.is_some()),
            remarks: Remarks::default(),
        }
    }

    pub(super) async fn begin(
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
            None => match self.render(&mut page, group).await? {
                Continue(rendered) => rendered,
                Break(held) => {
                    return Ok(Progress::Held(
                        path,
                        is_touched.then(|| Box::new(page)),
                        held,
                    ));
                }
            },
        };
        let (path, fate, remarks) = self.finish(page, rendered).await?;
        Ok(Progress::Done(path, fate, remarks))
    }

    async fn render(
        &self,
        page: &mut Page,
        group: Option<&Group>,
    ) -> Result<ControlFlow<Held, Rendered>> {
        let job = match self.browser.job_for(&page.route).await {
            Ok(job) => job,
            Err(error) => return Ok(Continue(Rendered::Nothing(Fate::Failed(error)))),
        };
        let visit = match group.filter(|_| page.route.raw_route.is_none()) {
            None => self.browser.visit(&job).await?,
            Some(group) => match self.browser.visit_warm(&job, group).await? {
                Draft::Final(visit) => visit,
                Draft::Held(held) => return Ok(Break(held)),
            },
        };
        Ok(Continue(render::judge(
            &self.plugins.site,
            &page.route,
            &job,
            visit,
            &mut page.remarks,
        )))
    }

    pub(super) async fn redeem(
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
