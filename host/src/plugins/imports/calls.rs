//! `plugins`: one plugin calling another.

use wasmtime::component::Resource;

use super::{Offered, State, offer, wit};
use crate::plugins::Hook;
use crate::plugins::bindings::{from_wit, to_wit};

type Route = wit::types::Route;

impl wit::plugins::Host for State {
    async fn has(&mut self, name: String, hook: String) -> wasmtime::Result<bool> {
        let plugins = &self.call()?.caller.plugins;
        Ok(Hook::from_name(&hook).is_some_and(|hook| plugins.has(&name, hook)))
    }

    async fn routes(
        &mut self,
        name: String,
        pattern: String,
        config: String,
    ) -> Offered<Vec<Route>> {
        let caller = &self.call()?.caller;
        offer(
            caller
                .routes(&name, &pattern, &config, None)
                .await
                .map(to_wit),
        )
    }

    async fn process_routes(&mut self, name: String, routes: Vec<Route>) -> Offered<Vec<Route>> {
        let caller = &self.call()?.caller;
        offer(
            async {
                caller
                    .process_routes(&name, from_wit(routes)?)
                    .await
                    .map(to_wit)
            }
            .await,
        )
    }

    async fn render(&mut self, name: String, route: Route) -> Offered<String> {
        let caller = &self.call()?.caller;
        offer(async { caller.render(&name, &route.try_into()?).await }.await)
    }

    async fn convert(&mut self, extension: String, text: String, route: Route) -> Offered<String> {
        let caller = &self.call()?.caller;
        offer(async { caller.convert(&extension, &text, &route.try_into()?).await }.await)
    }

    async fn process_dom(
        &mut self,
        name: String,
        _: Resource<wit::dom::Document>,
        route: Route,
    ) -> Offered<()> {
        let caller = &self.call()?.caller;
        offer(async { caller.process_dom(&name, &route.try_into()?).await }.await)
    }

    async fn process_html(&mut self, name: String, html: String, route: Route) -> Offered<String> {
        let caller = &self.call()?.caller;
        offer(async { caller.process_html(&name, &html, &route.try_into()?).await }.await)
    }
}
