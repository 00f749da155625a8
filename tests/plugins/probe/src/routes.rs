//! Routers and route-process plugins.

use serde::Deserialize;
use stillpage_sdk::{Object, Pattern, Result, Route, RouteProcess, Router, options};

use crate::actions::{Settings, act};

/// Returns the routes that its config spells out.
pub struct Listed;

#[derive(Deserialize)]
pub struct ListedConfig {
    pages: Vec<ListedPage>,
}

#[derive(Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
pub struct ListedPage {
    route: String,
    title: Option<String>,
    post_renderers: Option<Vec<String>>,
    raw_route: Option<String>,
    data: Object,
    expose_to_page: Object,
    inject_to_page: Object,
}

impl Router for Listed {
    type Config = ListedConfig;

    fn routes(_pattern: &Pattern, config: ListedConfig) -> Result<Vec<Route>> {
        let route = |page: ListedPage| {
            let mut route = Route::new(page.route);
            route.title = page.title;
            route.post_renderers = page.post_renderers;
            route.raw_route = page.raw_route;
            route.data = page.data;
            route.expose_to_page = page.expose_to_page;
            route.inject_to_page = page.inject_to_page;
            route
        };
        Ok(config.pages.into_iter().map(route).collect())
    }
}

/// Appends its `text`, if it has one, to every title.
pub struct Retitle;

impl RouteProcess for Retitle {
    fn process(mut routes: Vec<Route>) -> Result<Vec<Route>> {
        let settings: Settings = options()?;
        match settings.action.as_str() {
            "add" => routes.push(Route::new(&settings.target)),
            "redirect" => routes[0].raw_route = Some(settings.target.clone()),
            _ => drop(act(&settings, &Route::new("/"))?),
        }
        if let Some(text) = settings.text {
            for route in &mut routes {
                route.title.get_or_insert_default().push_str(&text);
            }
        }
        Ok(routes)
    }
}
