//! Finds plugins, and calls them in a sandbox.

mod binary;
mod bindings;
mod cache;
mod caller;
mod catalogue;
mod clock;
mod component;
mod emitted;
mod grants;
mod hints;
mod hook;
mod hooks;
mod imports;
mod limits;
mod log;
mod options;
mod plugin;
mod printed;
mod runtime;
mod sandbox;
mod scripts;
mod site;
mod timings;
mod trace;
mod turns;

use std::sync::Arc;

pub use caller::Caller;
pub use catalogue::{Catalogue, ON_TEXT, is_built_in};
pub use emitted::{Contents, Emitted};
pub use grants::Granted;
pub use hook::Hook;
pub use imports::LentPage;
pub use options::check_options;
pub use runtime::Runtime;
pub use scripts::{Role, Script};
pub use site::{Fates, LocalePages, Site};
pub use timings::Timing;
pub use trace::{Effect, Fact};

use crate::error::Result;
use crate::route::Object;
use grants::Grants;
use timings::Timings;
use turns::Turns;

/// The plugins of one build.
pub struct Plugins {
    pub site: Site,
    pub catalogue: Catalogue,
    pub timings: Timings,
    turns: Turns,
}

impl Plugins {
    pub fn new(site: Site, catalogue: Catalogue) -> Arc<Self> {
        catalogue
            .scripts
            .iter()
            .for_each(|script| script.join(&site));
        Arc::new(Self {
            site,
            catalogue,
            timings: Timings::default(),
            turns: Turns::default(),
        })
    }

    /// Compiles a plugin ahead of its first call. A fault shows at that call.
    pub fn prepare(self: &Arc<Self>, name: &str) {
        let (plugins, name) = (self.clone(), name.to_owned());
        tokio::spawn(async move { plugins.catalogue.get(&name).await.map(drop) });
    }

    /// The plugins whose hook runs without being picked by a route, in order: every dropped-in
    /// one, and the built-ins that have an entry in `plugins`.
    pub async fn in_order(&self, hook: Hook) -> Result<Vec<String>> {
        let (settings, catalogue) = (&self.site.config.keys.plugins, &self.catalogue);
        let mut ranked = Vec::new();
        for name in catalogue.having(hook) {
            if catalogue.file(name).is_some() || settings.contains_key(name) {
                let chosen = settings.get(name).and_then(|settings| settings.priority);
                let own = catalogue.get(name).await?.manifest.priority;
                ranked.push((chosen.or(own).unwrap_or(100), name.to_owned()));
            }
        }
        ranked.sort_by_key(|(priority, _)| *priority);
        Ok(ranked.into_iter().map(|(_, name)| name).collect())
    }

    /// Covers what plugins are given without asking the host for it.
    pub fn fingerprint(&self) -> String {
        let (site, catalogue) = (&self.site, &self.catalogue);
        let own = catalogue
            .names()
            .filter(|name| catalogue.file(name).is_some());
        let own = Vec::from_iter(own.map(|name| (name, catalogue.sha256(name))));
        let variables = site
            .config
            .keys
            .plugins
            .values()
            .flat_map(|plugin| &plugin.allow.env);
        let variables = Vec::from_iter(variables.map(std::env::var_os));
        let base = &site.web.app.base;
        let all = (
            site.config.fingerprint(),
            own,
            variables,
            &base.pages,
            &base.files,
        );
        crate::files::sha256(format!("{all:?}").as_bytes())
    }

    /// All that a plugin may reach, on any route.
    pub async fn granted(&self, name: &str) -> Result<Granted> {
        let config = &self.site.config;
        if let Some(script) = self.catalogue.script_of(name) {
            return Ok(script.reach(&self.site).grants.listed(config));
        }
        let mut written = vec![options::of(config, name, None)];
        for (key, route) in &config.keys.routes {
            if route.plugins.contains_key(name) {
                written.push(options::of(config, name, Some(key)));
            }
            if route.router() == name {
                written.push(config.router_config(key).clone());
            }
        }
        // Where the user has written nothing, a built-in need not be compiled.
        let settings = match written
            .iter()
            .all(|each| each.as_object().is_some_and(Object::is_empty))
        {
            true => Vec::new(),
            false => self.catalogue.get(name).await?.manifest.settings.clone(),
        };
        let written = Vec::from_iter(&written);
        Ok(Grants::new(&self.site, name, &settings, &written).listed(config))
    }
}

/// Runs plugin calls on one thread of their own. They may compute for long, which must not hold up
/// the browser's traffic, and a lent page cannot move between threads.
pub async fn on_own_thread<T: Send + 'static>(work: impl AsyncFnOnce() -> T + Send + 'static) -> T {
    let runtime = tokio::runtime::Handle::current();
    match tokio::task::spawn_blocking(move || runtime.block_on(work())).await {
        Ok(result) => result,
        Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
        // The process is ending.
        Err(_) => std::future::pending().await,
    }
}
