//! A typed call for each hook. All of them must run under [`on_own_thread`](super::on_own_thread).

use std::sync::Arc;

use serde_json::Value;
use wasmtime::component::Resource;

use super::bindings::manifest::Lifetime;
use super::bindings::{Answer, from_wit, to_wit, wit};
use super::grants::Grants;
use super::imports::Call;
use super::sandbox::{Limits, Parameters, Results, Sandbox};
use super::{Hook, Plugins};
use crate::config::RouteConfig;
use crate::error::{Error, Result};
use crate::route::{Route, RoutePath};

type WitRoute = wit::types::Route;

/// The host, or a plugin that is calling another.
#[derive(Clone)]
pub struct Caller {
    pub(super) plugins: Arc<Plugins>,
    /// The plugins that are waiting for this call.
    chain: Vec<String>,
}

/// One call, less its parameters.
struct Target<'a> {
    name: &'a str,
    hook: Hook,
    function: &'a str,
    /// The entry of `routes` that applies.
    config_key: Option<&'a str>,
}

impl<'a> Target<'a> {
    fn new(name: &'a str, hook: Hook, function: &'a str, config_key: Option<&'a str>) -> Self {
        Self {
            name,
            hook,
            function,
            config_key,
        }
    }

    fn for_page(name: &'a str, hook: Hook, function: &'a str, route: &'a Route) -> Self {
        Self::new(name, hook, function, route.config_key.as_deref())
    }
}

impl Caller {
    pub fn new(plugins: &Arc<Plugins>) -> Self {
        Self {
            plugins: plugins.clone(),
            chain: Vec::new(),
        }
    }

    pub async fn before_all(&self, name: &str) -> Result<()> {
        self.ask(Target::new(name, Hook::BeforeAll, "run", None), (), Ok)
            .await
    }

    /// The faults in an entry of `routes`, each with its key.
    pub async fn validate(
        &self,
        name: &str,
        pattern: &str,
        key: &str,
    ) -> Result<Vec<(String, String)>> {
        let config = self.plugins.site.config.router_config(key).to_string();
        let target = Target::new(name, Hook::Router, "validate", Some(key));
        let read = |(problems,): (Vec<wit::types::Problem>,)| {
            Ok(problems
                .into_iter()
                .map(|each| (each.key, each.message))
                .collect())
        };
        self.call(target, (pattern, config), read).await
    }

    /// `key` is the entry of `routes` that `config` is, if the user wrote it.
    pub async fn routes(
        &self,
        name: &str,
        pattern: &str,
        config: &str,
        key: Option<&str>,
    ) -> Result<Vec<Route>> {
        let read = |mut routes: Vec<WitRoute>| {
            if let Some(route) = routes.iter().find(|route| route.path.contains(['?', '#'])) {
                let warning = format!(
                    "plugin \"{name}\" gave {}, which is cut at ? or #",
                    route.path
                );
                self.plugins
                    .site
                    .console
                    .warn(&Error::new(warning).about(pattern));
            }
            for route in &mut routes {
                route.path = RoutePath::from_url_path(&route.path)?.to_string();
            }
            from_wit(routes)
        };
        self.ask(
            Target::new(name, Hook::Router, "routes", key),
            (pattern, config),
            read,
        )
        .await
    }

    pub async fn process_routes(&self, name: &str, routes: Vec<Route>) -> Result<Vec<Route>> {
        let target = Target::new(name, Hook::RouteProcess, "process", None);
        self.ask(target, (to_wit(routes),), from_wit).await
    }

    /// Shows the final routes to a `routes-done` or `all-done` hook.
    pub async fn show_routes(&self, name: &str, hook: Hook) -> Result<()> {
        let routes = to_wit(self.plugins.site.routes().cloned());
        self.ask(Target::new(name, hook, "run", None), (routes,), Ok)
            .await
    }

    pub async fn pre_render(&self, name: &str, route: &Route) -> Result<Option<Route>> {
        let read = |changed: Option<WitRoute>| match changed.map(Route::try_from).transpose()? {
            Some(changed) if changed.path != route.path => {
                Err(Error::new("it changed the route's path")
                    .help("do that in a route-process plugin"))
            }
            changed => Ok(changed),
        };
        let target = Target::for_page(name, Hook::PreRender, "prepare", route);
        self.ask(target, (WitRoute::from(route.clone()),), read)
            .await
    }

    pub async fn render(&self, name: &str, route: &Route) -> Result<String> {
        let target = Target::for_page(name, Hook::Render, "render", route);
        self.ask(target, (WitRoute::from(route.clone()),), not_blank)
            .await
    }

    pub async fn convert(&self, extension: &str, text: &str, route: &Route) -> Result<String> {
        let name = self.plugins.file_handler(extension).await?;
        let target = Target::for_page(&name, Hook::FileHandler, "convert", route);
        self.ask(target, (text, WitRoute::from(route.clone())), Ok)
            .await
    }

    /// Works on the page that this thread has lent.
    pub async fn process_dom(&self, name: &str, route: &Route) -> Result<()> {
        let page = Resource::<wit::dom::Document>::new_borrow(0);
        let target = Target::for_page(name, Hook::PostProcessDom, "process", route);
        self.ask(target, (page, WitRoute::from(route.clone())), Ok)
            .await
    }

    pub async fn process_html(&self, name: &str, html: &str, route: &Route) -> Result<String> {
        let target = Target::for_page(name, Hook::PostProcessHtml, "process", route);
        self.ask(target, (html, WitRoute::from(route.clone())), not_blank)
            .await
    }

    /// Calls a function that can fail.
    async fn ask<P: Parameters, R, T>(
        &self,
        target: Target<'_>,
        parameters: P,
        read: impl FnOnce(R) -> Result<T>,
    ) -> Result<T>
    where
        (Answer<R>,): Results,
    {
        self.call(target, parameters, |(answer,): (Answer<R>,)| read(answer?))
            .await
    }

    async fn call<P: Parameters, R: Results, T>(
        &self,
        target: Target<'_>,
        parameters: P,
        read: impl FnOnce(R) -> Result<T>,
    ) -> Result<T> {
        let Target { name, hook, .. } = target;
        let site = &self.plugins.site;
        let failed = |error: Error| error.about(format!("plugin \"{name}\" failed"));
        self.plugins
            .require(name, &[hook], &format!("{} plugin", hook.name()))?;
        if self.chain.iter().any(|waiting| waiting == name) {
            return Err(Error::new(format!(
                "plugins call each other in a cycle: {} → {name}",
                self.chain.join(" → ")
            ))
            .help("change their settings so that none calls itself"));
        }
        let plugin = self.plugins.get(name).await?;
        let function = plugin.component.function(hook.name(), target.function);
        let function = function.ok_or_else(|| {
            failed(Error::new(format!(
                "it does not export {}",
                target.function
            )))
        })?;

        let lifetime = plugin.manifest.lifetime;
        let _turn = match lifetime {
            Lifetime::Build => Some(plugin.turn.lock().await),
            Lifetime::Call | Lifetime::Worker => None,
        };
        let idle = plugin.idle.lock().expect("no holder panics").pop();
        let mut sandbox = idle.unwrap_or_else(|| {
            let config = site.config.keys.plugins.get(name);
            let variables = config.map_or(&[][..], |config| &config.allow.env);
            Sandbox::new(&plugin.component, Limits::new(config), variables)
        });

        sandbox.store.data_mut().call = Some(self.begin(&target, &plugin.manifest.settings));
        let returned = sandbox.run(function, parameters).await.map_err(failed)?;
        let call = sandbox.store.data_mut().call.take();
        for line in sandbox.take_printed().lines() {
            site.console.info(&format!("[{name}] {line}"));
        }
        if lifetime != Lifetime::Call {
            plugin.idle.lock().expect("no holder panics").push(sandbox);
        }
        let result = read(returned).map_err(failed)?;
        site.emit(call.map(|call| call.emitted).unwrap_or_default());
        Ok(result)
    }

    fn begin(&self, target: &Target, settings: &[super::bindings::manifest::Setting]) -> Call {
        let (site, name) = (&self.plugins.site, target.name);
        let route: Option<&RouteConfig> = target
            .config_key
            .and_then(|key| site.config.keys.routes.get(key));
        let own = site
            .config
            .keys
            .plugins
            .get(name)
            .map(|config| &config.options);
        let overlay = route
            .and_then(|route| route.plugins.get(name))
            .map(|config| &config.options);
        let options = Value::Object(
            own.into_iter()
                .chain(overlay)
                .flatten()
                .map(|(key, value)| (key.clone(), value.clone()))
                .collect(),
        );
        let router_key = target.config_key.filter(|_| target.hook == Hook::Router);
        let router_config = router_key.map_or(&Value::Null, |key| site.config.router_config(key));
        let mut caller = self.clone();
        caller.chain.push(name.to_owned());
        Call {
            grants: Grants::new(site, name, settings, &[&options, router_config]),
            caller,
            name: name.to_owned(),
            options,
            emitted: Vec::new(),
            lines_logged: 0,
        }
    }
}

/// Saving an empty page would hide a plugin that forgot to return it.
fn not_blank(html: String) -> Result<String> {
    match html.trim().is_empty() {
        true => Err(Error::new("it returned an empty page").help("return the page's HTML")),
        false => Ok(html),
    }
}
