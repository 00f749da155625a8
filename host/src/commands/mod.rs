//! The commands, and the project that they work on.

mod build;
pub mod plugin;
mod routes;
mod serve;
mod session;
mod stats;
mod stopwatch;
mod summary;
mod watch;

use std::sync::Arc;

pub use build::build;
pub use routes::routes;
pub use serve::{serve, stop_server};
pub use session::{Options, Session};
pub use watch::watch;

use crate::browser::Browser;
use crate::config::Config;
use crate::console::Console;
use crate::discovery::{self, Pattern};
use crate::error::{Error, Result};
use crate::output::State;
use crate::plugins::{Caller, Catalogue, Hook, Plugins, Role, Site, on_own_thread};
use crate::routes::Routes;
use crate::web::{App, Web};
use session::Settings;
use stopwatch::Stopwatch;

pub struct Project {
    session: Arc<Session>,
    settings: Settings,
    config: Arc<Config>,
    console: Arc<Console>,
    plugins: Arc<Plugins>,
    /// For the hooks that belong to no page.
    caller: Caller,
    browser: Arc<Browser>,
    state: State,
    stopwatch: Stopwatch,
}

impl Project {
    pub async fn load(session: &Arc<Session>) -> Result<Self> {
        let stopwatch = Stopwatch::start();
        let settings = session.settings().await?;
        let config = session.config(&settings)?;
        let mut project = Self::open(session, settings, config, stopwatch).await?;
        project.stopwatch.lap("config and plugins");
        Ok(project)
    }

    async fn open(
        session: &Arc<Session>,
        settings: Settings,
        config: Config,
        stopwatch: Stopwatch,
    ) -> Result<Self> {
        let (config, console) = (Arc::new(config), &session.console);
        let app = match config.may_have_no_app() {
            true => App::absent(&config),
            false => App::open(&config)?,
        };
        let web = Arc::new(Web::new(&config, app, session.proxy(&config).await?));
        let browser = Browser::new(session.chromium().await?, config.clone(), web.clone()).await?;
        if !config.keys.bare_project {
            browser.warm_up();
        }
        let state = State::open(&config, console)?;
        let catalogue = Catalogue::load(
            session.runtime().await?,
            &config,
            settings.script.as_ref(),
            console,
        )
        .await?;
        if catalogue.having(Hook::Render).next().is_none() {
            Error::all(config.why_no_app.clone())?;
        }
        let plugins = Plugins::new(Site::new(config.clone(), web, console.clone()), catalogue);
        crate::pages::lend_browser(&plugins, &browser);
        crate::routes::prepare_plugins(&plugins, &config);
        crate::routes::check_config(&plugins).await?;
        Ok(Self {
            session: session.clone(),
            settings,
            config,
            console: console.clone(),
            caller: Caller::new(&plugins),
            plugins,
            browser,
            state,
            stopwatch,
        })
    }

    /// The config's own `beforeAll` plugins may change it. The project is then opened again, and
    /// every other plugin starts afresh.
    async fn before_all(&mut self) -> Result<()> {
        let names = self.plugins.in_order(Hook::BeforeAll).await?;
        let has_own = names.iter().any(|name| self.is_configs_own(name));
        self.run_hooks(Hook::BeforeAll).await?;
        if let Some(script) = self.settings.script.as_mut().filter(|_| has_own)
            && script.has_changed().await?
        {
            let config = self.session.config(&self.settings)?;
            *self = Self::open(
                &self.session,
                self.settings.clone(),
                config,
                self.stopwatch.clone(),
            )
            .await?;
            for name in self.plugins.in_order(Hook::BeforeAll).await? {
                if !self.is_configs_own(&name) {
                    self.run_hook(name, Hook::BeforeAll).await?;
                }
            }
        }
        Ok(())
    }

    fn is_configs_own(&self, plugin: &str) -> bool {
        let script = self.plugins.catalogue.script_of(plugin);
        script.is_some_and(|script| script.role == Role::Config)
    }

    fn options(&self) -> &Options {
        &self.session.options
    }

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
            Err(error) if self.options().tolerates_plugins => self.console.warn(&error),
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
        let filters = &self.session.options.filters;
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
