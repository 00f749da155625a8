//! One app with its plugins: the site, or one of its locales.

use std::sync::Arc;

use super::session::{Outline, Settings};
use super::stopwatch::Stopwatch;
use super::{Options, Session};
use crate::browser::Browser;
use crate::config::Config;
use crate::console::Console;
use crate::discovery::{self, Pattern};
use crate::error::{Error, Result};
use crate::output::{State, check_not_the_apps, empty};
use crate::plugins::{Caller, Catalogue, Hook, Plugins, Role, Site, on_own_thread};
use crate::routes::{Routes, SavedApp, SavedList};
use crate::store::Store;
use crate::web::{App, Proxy, Traffic, Web};

pub struct Project {
    session: Arc<Session>,
    settings: Settings,
    pub config: Arc<Config>,
    pub console: Arc<Console>,
    pub plugins: Arc<Plugins>,
    /// For the hooks that belong to no page.
    pub caller: Caller,
    /// For routers and route-process plugins.
    pub router: Caller,
    pub browser: Arc<Browser>,
    pub store: Option<Arc<Store>>,
    pub state: State,
    /// Those that were discovered.
    pub patterns: Vec<Pattern>,
    pub stopwatch: Stopwatch,
}

/// What the apps of one site share.
#[derive(Clone)]
struct Network {
    proxy: Option<Arc<Proxy>>,
    traffic: Arc<Traffic>,
}

impl Project {
    /// Opens each app of the site in turn, and finds its routes. Each has a config of its own,
    /// so that no script carries state from one locale to the next.
    pub async fn all_with_routes(
        session: &Arc<Session>,
        outline: Outline,
    ) -> Result<Vec<(Self, Routes)>> {
        let Outline {
            settings,
            config,
            proxy,
            mut saved,
            mut empties_output,
            stopwatch,
        } = outline;
        check_not_the_apps(&config)?;
        let network = Network {
            proxy,
            traffic: Traffic::new(&config),
        };
        let discovers = saved.is_none();
        let locales = config.locales();
        if locales.is_empty() {
            let project =
                Self::open(session, settings, config, network, stopwatch, discovers).await?;
            return Ok(vec![
                project.with_routes(saved.as_mut(), empties_output).await?,
            ]);
        }
        let (mut all, mut first) = (Vec::new(), Some((settings, stopwatch)));
        for locale in locales {
            let name = locale.name().to_owned();
            let open = async {
                let (mut settings, stopwatch) = match first.take() {
                    Some(first) => first,
                    None => (session.settings().await?, Stopwatch::start()),
                };
                settings.locale = Some(locale);
                let config = session.config(&settings)?;
                Self::open(
                    session,
                    settings,
                    config,
                    network.clone(),
                    stopwatch,
                    discovers,
                )
                .await?
                .with_routes(saved.as_mut(), std::mem::take(&mut empties_output))
                .await
            };
            let (project, routes) = open
                .await
                .map_err(|error| error.about(format!("in {name}")))?;
            project.browser.rest().await;
            all.push((project, routes));
        }
        Ok(all)
    }

    async fn with_routes(
        mut self,
        saved: Option<&mut SavedList>,
        empties_output: bool,
    ) -> Result<(Self, Routes)> {
        if empties_output {
            if !self.config.keys.bare_project {
                self.browser.check().await?;
            }
            empty(&self.config.site_out, |_| false)?;
        }
        self.stopwatch.lap("config and plugins");
        self.before_all().await?;
        if let Some(saved) = saved {
            let saved = saved.take(&self.config)?;
            self.patterns.clone_from(&saved.patterns);
            let routes = saved
                .restore(&self.plugins, &self.router, &self.browser)
                .await?;
            self.stopwatch.lap("routers");
            return Ok((self, routes));
        }
        let discovered = discovery::discover(&self.config, &self.browser, &self.console).await?;
        self.stopwatch.lap("discovery");
        self.patterns.clone_from(&discovered.patterns);

        let filters = &self.session.options.filters;
        let earlier = match filters.skips_routers() {
            true => self.state.router_results(),
            false => Default::default(),
        };
        let routes = crate::routes::resolve(
            &self.plugins,
            &self.router,
            &self.browser,
            discovered,
            filters,
            earlier,
        )
        .await?;
        self.stopwatch.lap("routers");
        Ok((self, routes))
    }

    /// The text of a route list for these apps.
    pub fn list_of(apps: &[(Self, Routes)]) -> String {
        let save = |(project, routes): &(Self, Routes)| {
            SavedApp::of(&project.config, &project.patterns, routes, &project.router)
        };
        SavedList::text(apps.iter().map(save).collect(), &apps[0].0.config)
    }

    /// Gives a locale the browser and the clock, or takes them from it.
    pub async fn in_turn<T>(&mut self, work: impl AsyncFnOnce(&mut Self) -> T) -> T {
        if self.config.locale.is_none() {
            return work(self).await;
        }
        self.stopwatch.resume();
        self.browser.resume().await;
        let result = work(self).await;
        self.browser.rest().await;
        result
    }

    async fn open(
        session: &Arc<Session>,
        settings: Settings,
        config: Config,
        network: Network,
        stopwatch: Stopwatch,
        discovers: bool,
    ) -> Result<Self> {
        let (config, console) = (Arc::new(config), &session.console);
        let app = match config.may_have_no_app() {
            true => App::absent(&config),
            false => App::open(&config)?,
        };
        if app.base.is_remote() && config.site_url().is_none() {
            let warning = Error::new(
                "the base href has a host, so redirects and links in content take the pages to be there too",
            );
            console.warn(&warning.help("set \"siteUrl\" to where the pages are published"));
        }
        let web = Arc::new(Web::new(&config, app, network.proxy, network.traffic));
        let store = Store::open(&config, console);
        let browser = Browser::new(
            session.chromium().await?,
            config.clone(),
            web.clone(),
            store.clone(),
        )
        .await?;
        if discovers && !config.keys.bare_project {
            browser.warm_up();
        }
        let state = State::open(&config, &config.out, console)?;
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
            router: Caller::new(&plugins),
            store,
            plugins,
            browser,
            state,
            patterns: Vec::new(),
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
            self.browser.rest().await;
            let network = Network {
                proxy: self.plugins.site.web.proxy.clone(),
                traffic: Traffic::new(&config),
            };
            *self = Self::open(
                &self.session,
                self.settings.clone(),
                config,
                network,
                self.stopwatch.clone(),
                false,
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

    pub fn is_configs_own(&self, plugin: &str) -> bool {
        let script = self.plugins.catalogue.script_of(plugin);
        script.is_some_and(|script| script.role == Role::Config)
    }

    pub fn options(&self) -> &Options {
        &self.session.options
    }

    pub async fn run_hooks(&self, hook: Hook) -> Result<()> {
        for name in self.plugins.in_order(hook).await? {
            self.run_hook(name, hook).await?;
        }
        Ok(())
    }

    /// Runs a plugin's `before-all`, `routes-done` or `all-done` hook.
    pub async fn run_hook(&self, name: String, hook: Hook) -> Result<()> {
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
}
