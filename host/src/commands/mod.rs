//! The commands, and the project that they work on.

mod build;
pub mod plugin;
mod routes;
mod stats;
mod stopwatch;

use std::sync::Arc;

pub use build::build;
pub use routes::routes;

use crate::browser::Browser;
use crate::config::{Config, Overrides};
use crate::console::Console;
use crate::discovery::{self, Pattern};
use crate::error::{Error, Result};
use crate::output::State;
use crate::plugins::{Caller, Catalogue, Hook, Plugins, Site, on_own_thread};
use crate::routes::{Filters, Routes};
use crate::web::{App, Web};
use stopwatch::Stopwatch;

pub struct Options {
    pub overrides: Overrides,
    pub filters: Filters,
    pub tolerates_plugins: bool,
    pub writes_stats: bool,
}

pub struct Project {
    options: Options,
    config: Arc<Config>,
    console: Arc<Console>,
    plugins: Arc<Plugins>,
    /// For the hooks that belong to no page.
    caller: Caller,
    browser: Arc<Browser>,
    state: State,
    stopwatch: Stopwatch,
}

/// Loads the project and runs a command. However that ends, no browser is left behind.
pub async fn with_project(
    options: Options,
    console: &Arc<Console>,
    command: impl AsyncFnOnce(&mut Project) -> Result<()>,
) -> Result<()> {
    let stopwatch = Stopwatch::start();
    let config = Arc::new(Config::load(&options.overrides, console)?);
    let app = match config.may_have_no_app() {
        true => App::absent(&config),
        false => App::open(&config)?,
    };
    let web = Arc::new(Web::new(&config, app));
    let browser = Browser::new(config.clone(), web.clone()).await?;
    let work = async {
        if !config.keys.bare_project {
            browser.warm_up();
        }
        let state = State::open(&config, console)?;
        let catalogue = Catalogue::load(&config, console).await?;
        if catalogue.having(Hook::Render).next().is_none() {
            Error::all(config.why_no_app.clone())?;
        }
        let plugins = Plugins::new(Site::new(config.clone(), web, console.clone()), catalogue);
        crate::routes::prepare_plugins(&plugins, &config);
        crate::routes::check_config(&plugins).await?;
        let (console, browser) = (console.clone(), browser.clone());
        let mut project = Project {
            options,
            config,
            console,
            caller: Caller::new(&plugins),
            plugins,
            browser,
            state,
            stopwatch,
        };
        project.stopwatch.lap("config and plugins");
        command(&mut project).await
    };
    let result = tokio::select! {
        biased;
        () = interrupted() => Err(Error::new("interrupted").help("the pages written so far are whole; build again for the rest")),
        result = work => result,
    };
    browser.close().await;
    result
}

impl Project {
    async fn run_hooks(&self, hook: Hook) -> Result<()> {
        for name in self.plugins.in_order(hook).await? {
            self.run_hook(name, hook).await?;
        }
        Ok(())
    }

    /// Runs a plugin's `before-all`, `routes-done` or `all-done` hook.
    async fn run_hook(&self, name: String, hook: Hook) -> Result<()> {
        let caller = self.caller.clone();
        let result = on_own_thread(async move || match hook {
            Hook::BeforeAll => caller.before_all(&name).await,
            _ => caller.show_routes(&name, hook).await,
        });
        match result.await {
            Err(error) if self.options.tolerates_plugins => self.console.warn(&error),
            result => result?,
        }
        Ok(())
    }

    async fn discover(&mut self) -> Result<Vec<Pattern>> {
        let patterns = discovery::discover(&self.config, &self.browser, &self.console).await;
        self.stopwatch.lap("discovery");
        patterns
    }

    async fn resolve(&mut self, patterns: Vec<Pattern>) -> Result<Routes> {
        let filters = &self.options.filters;
        let earlier = filters.skips_routers().then(|| self.state.router_results());
        let routes = crate::routes::resolve(
            &self.plugins,
            &self.caller,
            patterns,
            filters,
            earlier.unwrap_or_default(),
        )
        .await;
        self.stopwatch.lap("routers");
        routes
    }
}

#[cfg(unix)]
async fn interrupted() {
    use tokio::signal::unix::{SignalKind, signal};
    match (
        signal(SignalKind::interrupt()),
        signal(SignalKind::terminate()),
    ) {
        (Ok(mut interrupt), Ok(mut terminate)) => tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        },
        _ => std::future::pending().await,
    }
}

#[cfg(not(unix))]
async fn interrupted() {
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending().await
    }
}
