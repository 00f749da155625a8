//! The other hooks, calls between plugins, and typed options.

use std::sync::atomic::{AtomicU32, Ordering};

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use stillpage_sdk::{
    AllDone, BeforeAll, Document, FileHandler, Object, Pattern, PostProcessDom, PostProcessHtml,
    PreRender, Render, Result, Route, Router, RoutesDone, emit, log, options, plugins, site,
};

use crate::actions::Settings;

/// Has the hooks around the pages. It acts only when its `action` is `on`.
pub struct Around;

fn is_on() -> Result<bool> {
    Ok(options::<Settings>()?.action == "on")
}

impl BeforeAll for Around {
    fn run() -> Result<()> {
        if is_on()? {
            log::info(&format!("before, with {} routes", site::routes().len()));
        }
        Ok(())
    }
}

impl RoutesDone for Around {
    fn run(routes: &[Route]) -> Result<()> {
        if is_on()? {
            log::info(&format!("{} routes are done", routes.len()));
        }
        Ok(())
    }
}

impl PreRender for Around {
    fn prepare(mut route: Route) -> Result<Option<Route>> {
        if is_on()? {
            route.title = Some("prepared".to_owned());
        }
        Ok((route.path != "/skipped").then_some(route))
    }
}

impl Render for Around {
    fn render(route: &Route) -> Result<String> {
        let title = route.title.as_deref().unwrap_or(&route.path);
        plugins::convert("loud", title, route)
    }
}

impl AllDone for Around {
    fn run(routes: &[Route]) -> Result<()> {
        if is_on()? {
            let paths: Vec<_> = routes.iter().map(|route| route.path.as_str()).collect();
            emit("meta/paths.txt", paths.join(" "))?;
            emit("meta/skipped.txt", site::skipped_paths().join(" "))?;
            log::info(&format!("filtered: {}", site::is_filtered()));
        }
        Ok(())
    }
}

pub struct Shout;

impl FileHandler for Shout {
    fn convert(text: String, _route: &Route) -> Result<String> {
        Ok(format!("<h1>{}</h1>", text.to_uppercase()))
    }
}

/// Leaves all of its work to other plugins.
pub struct Relay;

impl Router for Relay {
    type Config = Object;

    fn routes(pattern: &Pattern, config: Object) -> Result<Vec<Route>> {
        let router = config["router"].as_str().unwrap_or_default();
        plugins::process_routes("retitleEarly", plugins::routes(router, pattern, &config)?)
    }
}

impl Render for Relay {
    fn render(route: &Route) -> Result<String> {
        let paths = Vec::from_iter(site::routes().into_iter().map(|route| route.path));
        let facts = json!([
            plugins::has("edit", "post-process-dom"),
            plugins::has("edit", "router"),
            paths
        ]);
        Ok(format!(
            "{}<b></b><output></output><p>{facts}",
            plugins::render("around", route)?
        ))
    }
}

impl PostProcessDom for Relay {
    fn process(page: &Document, route: &Route) -> Result<()> {
        for bold in page.select("b")? {
            bold.set_outer_html("<section><b></b></section>")?;
        }
        plugins::process_dom("restyle", page, route)
    }
}

/// Counts the pages that it sees, and emits the count at the end.
pub struct Census;

static PAGES: AtomicU32 = AtomicU32::new(0);

impl PostProcessHtml for Census {
    fn process(html: String, _route: &Route) -> Result<String> {
        PAGES.fetch_add(1, Ordering::Relaxed);
        Ok(html)
    }
}

impl AllDone for Census {
    fn run(_routes: &[Route]) -> Result<()> {
        match PAGES.load(Ordering::Relaxed) {
            0 => Ok(()),
            pages => emit("census.txt", pages.to_string()),
        }
    }
}

pub struct Greet;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Greeting {
    /// Who is greeted.
    name: String,
    /// How often.
    times: Option<u8>,
}

impl PostProcessHtml for Greet {
    fn process(html: String, _route: &Route) -> Result<String> {
        let Greeting { name, times } = options()?;
        Ok(html + &stillpage_sdk::escape::html(&name).repeat(times.unwrap_or(1).into()))
    }
}
