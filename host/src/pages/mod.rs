//! Takes each route through its stages, and writes it as soon as it is done.

mod emitted;
mod redirect;
mod render;
mod state;
mod tally;

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use futures_util::{StreamExt, stream};

pub use emitted::{EmittedFiles, Source};
pub use redirect::page as redirect_page;
pub use render::lend_browser;
pub use tally::Tally;

use crate::browser::Browser;
use crate::error::{Error, Result};
use crate::output::Output;
use crate::plugins::{Caller, Hook, LentPage, ON_TEXT, Plugins, on_own_thread};
use crate::route::{Route, RoutePath};
use crate::routes::post_renderers;
use render::Rendered;

/// What became of a route.
pub enum Fate {
    Written,
    Redirected,
    /// By the named plugin, or else by the app.
    Skipped(Option<String>),
    Failed(Error),
}

/// What there is to say about a page, whatever its fate.
#[derive(Default)]
pub struct Remarks {
    warnings: Vec<Error>,
    moved_to_tab: Option<String>,
}

pub struct Pages {
    pub plugins: Arc<Plugins>,
    pub browser: Arc<Browser>,
    pub output: Arc<Output>,
    pub emitted: EmittedFiles,
    /// A plugin that fails on a page is a warning, and the page goes on without it.
    pub tolerates_plugins: bool,
}

impl Pages {
    /// An error ends the build. A page's own failure is only counted.
    pub async fn render_all(self: &Arc<Self>, paths: Vec<RoutePath>) -> Result<Tally> {
        let site = &self.plugins.site;
        let pre_renderers = Arc::new(self.plugins.in_order(Hook::PreRender).await?);
        let mut tally = Tally::new(
            site.console.clone(),
            site.config
                .locale
                .as_ref()
                .map(|locale| locale.name().to_owned()),
            paths.len(),
        );
        let start = |path: RoutePath| {
            let (pages, pre_renderers) = (self.clone(), pre_renderers.clone());
            async move {
                let mut remarks = Remarks::default();
                let route = pages.plugins.site.route(&path).cloned().unwrap_or_default();
                let fate = pages.make(route, pre_renderers, &mut remarks).await;
                (path, fate, remarks)
            }
        };
        // Twice what the browser holds, so that it stays full while plugins work on other pages.
        let mut finished = stream::iter(paths)
            .map(start)
            .buffer_unordered(2 * self.browser.capacity());
        while let Some((path, fate, remarks)) = finished.next().await {
            tally.add(&path, fate?, remarks);
        }
        site.console.end_progress();
        Ok(tally)
    }

    async fn make(
        self: &Arc<Self>,
        route: Route,
        pre_renderers: Arc<Vec<String>>,
        remarks: &mut Remarks,
    ) -> Result<Fate> {
        let caller = Caller::new(&self.plugins);
        let route = if pre_renderers.is_empty() {
            route
        } else {
            match self
                .with_plugins(&caller, remarks, async move |stage| {
                    stage.pre_render(&pre_renderers, route).await
                })
                .await
            {
                Ok(Continue(route)) => route,
                Ok(Break(plugin)) => return Ok(Fate::Skipped(Some(plugin))),
                Err(error) => return Ok(Fate::Failed(error)),
            }
        };
        let rendered = render::render(self, &route, remarks).await?;
        let saved = self.with_plugins(&caller, remarks, async move |stage| {
            stage.save(&route, rendered).await
        });
        Ok(saved.await.unwrap_or_else(Fate::Failed))
    }

    async fn with_plugins<T: Send + 'static>(
        self: &Arc<Self>,
        caller: &Caller,
        remarks: &mut Remarks,
        work: impl AsyncFnOnce(&mut PluginStage) -> T + Send + 'static,
    ) -> T {
        let mut stage = PluginStage {
            caller: caller.clone(),
            pages: self.clone(),
            warnings: Vec::new(),
        };
        let (result, warnings) =
            on_own_thread(async move || (work(&mut stage).await, stage.warnings)).await;
        remarks.warnings.extend(warnings);
        result
    }
}

/// The part of a page's way that runs on a thread of its own.
struct PluginStage {
    pages: Arc<Pages>,
    caller: Caller,
    warnings: Vec<Error>,
}

impl PluginStage {
    /// Gives `None` for a failure that the build is told to put up with.
    fn tolerate<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if self.pages.tolerates_plugins => {
                self.warnings.push(error);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    fn write_emitted(&self, source: Source) -> Result<()> {
        self.pages.emitted.write(self.caller.take_emitted(), source)
    }

    /// Breaks with the name of the plugin that skips the page.
    async fn pre_render(
        &mut self,
        names: &[String],
        mut route: Route,
    ) -> Result<ControlFlow<String, Route>> {
        for name in names {
            let prepared = self.caller.pre_render(name, &route).await;
            match self.tolerate(prepared)? {
                Some(Some(changed)) => route = changed,
                Some(None) => {
                    self.write_emitted(Source::SkippedPage(&route.path))?;
                    return Ok(Break(name.clone()));
                }
                None => {}
            }
        }
        Ok(Continue(route))
    }

    async fn save(&mut self, route: &Route, rendered: Rendered) -> Result<Fate> {
        let (html, thumbnail, fate) = match rendered {
            Rendered::Page { html, thumbnail } => (
                self.post_render(route, html).await?,
                thumbnail,
                Fate::Written,
            ),
            Rendered::ByPlugin(name) => {
                let html = self.caller.render(&name, route).await?;
                (self.post_render(route, html).await?, None, Fate::Written)
            }
            Rendered::Redirect(html) => (html, None, Fate::Redirected),
            Rendered::Nothing(fate) => return Ok(fate),
        };
        self.write_emitted(Source::Page(&route.path))?;
        let pages = &self.pages;
        if let Some(picture) = thumbnail {
            pages
                .output
                .write(&route.path.file_inside("thumbnail.jpg"), picture.as_slice())?;
        }
        if !pages.plugins.site.config.keys.inline_state_only
            && let Some(state) = state::of(&html)
        {
            pages
                .output
                .write(&route.path.file_inside("data.json"), state.as_bytes())?;
        }
        pages.output.write(
            &pages.plugins.site.config.output_file(&route.path),
            html.as_bytes(),
        )?;
        Ok(fate)
    }

    /// DOM plugins share one parse, and then HTML plugins get the text.
    async fn post_render(&mut self, route: &Route, mut html: String) -> Result<String> {
        let plugins = self.pages.plugins.clone();
        let names = post_renderers(&plugins, route);
        for name in &names {
            plugins
                .catalogue
                .require(name, &Hook::POST_RENDER, "post-renderer")?;
        }
        let has = |name: &str, hook| plugins.catalogue.has(name, hook);
        let is_early = |name: &&str| has(name, Hook::PostProcessDom) && !name.starts_with(ON_TEXT);
        html = self
            .on_dom(
                &Vec::from_iter(names.iter().copied().filter(is_early)),
                route,
                html,
            )
            .await?;
        for name in names {
            if has(name, Hook::PostProcessHtml) {
                let edited = self.caller.process_html(name, &html, route).await;
                html = self.tolerate(edited)?.unwrap_or(html);
            } else if !is_early(&name) {
                html = self.on_dom(&[name], route, html).await?;
            }
        }
        Ok(html)
    }

    async fn on_dom(&mut self, names: &[&str], route: &Route, html: String) -> Result<String> {
        if names.is_empty() {
            return Ok(html);
        }
        let mut page = LentPage::parse(&html);
        for name in names {
            let before = self.pages.tolerates_plugins.then(|| page.html());
            let edited = self.caller.process_dom(name, route).await;
            if let (None, Some(before)) = (self.tolerate(edited)?, before) {
                page.reset(&before);
            }
        }
        Ok(page.html())
    }
}
