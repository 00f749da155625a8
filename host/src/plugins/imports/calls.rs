//! `plugins`: one plugin calling another.

use wasmtime::component::Resource;

use super::{Offered, State, offer, wit};
use crate::error::Result;
use crate::plugins::Hook;
use crate::plugins::bindings::{from_wit, to_wit};

type Route = wit::types::Route;

impl State {
    /// A plugin answers for what the plugins that it calls leave with the host.
    pub(super) fn pass_on<T>(&mut self, result: Result<T>) -> Offered<T> {
        let bytes = self.call()?.settle();
        self.limits.charge(bytes)?;
        offer(result)
    }
}

impl wit::plugins::Host for State {
    async fn has(&mut self, name: String, hook: String) -> wasmtime::Result<bool> {
        let catalogue = &self.call()?.caller.plugins.catalogue;
        Ok(match Hook::from_name(&hook) {
            Some(Hook::FileHandler) => catalogue.file_handler(&name).is_some(),
            hook => hook.is_some_and(|hook| catalogue.has(&name, hook)),
        })
    }

    async fn routes(
        &mut self,
        name: String,
        pattern: String,
        config: String,
    ) -> Offered<Vec<Route>> {
        let caller = &self.call()?.caller;
        let result = match self
            .system
            .as_ref()
            .is_some_and(|system| system.reach.is_trusted)
        {
            true => caller.trusted_routes(&name, &pattern, &config).await,
            false => caller.routes(&name, &pattern, &config, None).await,
        };
        self.pass_on(result.map(to_wit))
    }

    async fn process_routes(&mut self, name: String, routes: Vec<Route>) -> Offered<Vec<Route>> {
        let caller = &self.call()?.caller;
        let result = async {
            caller
                .process_routes(&name, from_wit(routes)?)
                .await
                .map(to_wit)
        }
        .await;
        self.pass_on(result)
    }

    async fn render(&mut self, name: String, route: Route) -> Offered<String> {
        let caller = &self.call()?.caller;
        let result = async { caller.render(&name, &route.try_into()?).await }.await;
        self.pass_on(result)
    }

    async fn convert(&mut self, extension: String, text: String, route: Route) -> Offered<String> {
        let caller = &self.call()?.caller;
        let result = async { caller.convert(&extension, &text, &route.try_into()?).await }.await;
        self.pass_on(result)
    }

    async fn process_dom(
        &mut self,
        name: String,
        _: Resource<wit::dom::Document>,
        route: Route,
    ) -> Offered<()> {
        let caller = &self.call()?.caller;
        let result = async { caller.process_dom(&name, &route.try_into()?).await }.await;
        self.pass_on(result)
    }

    async fn process_html(&mut self, name: String, html: String, route: Route) -> Offered<String> {
        let caller = &self.call()?.caller;
        let result = async { caller.process_html(&name, &html, &route.try_into()?).await }.await;
        self.pass_on(result)
    }
}
