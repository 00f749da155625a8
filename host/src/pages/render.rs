//! Asks the browser for a route, and decides what its answer is worth.

use std::sync::Arc;

use super::{Fate, Pages, Remarks, redirect};
use crate::browser::{Browser, Outcome, SETTLE_MS};
use crate::error::{Error, Result};
use crate::plugins::{Plugins, Site};
use crate::route::Route;

pub enum Rendered {
    Page {
        html: String,
        thumbnail: Option<Vec<u8>>,
    },
    /// The named plugin is to make the page.
    ByPlugin(String),
    Redirect(String),
    Nothing(Fate),
}

/// An error means that the browser cannot be used at all.
pub async fn render(pages: &Pages, route: &Route, remarks: &mut Remarks) -> Result<Rendered> {
    if let Some(name) = &route.render_plugin {
        return Ok(Rendered::ByPlugin(name.clone()));
    }
    in_browser(&pages.plugins.site, &pages.browser, route, remarks).await
}

/// Lets scripts call the renderer themselves.
pub fn lend_browser(plugins: &Arc<Plugins>, browser: &Arc<Browser>) {
    let (weak, browser) = (Arc::downgrade(plugins), browser.clone());
    let render = async move |route: Route| {
        let plugins = weak
            .upgrade()
            .ok_or_else(|| Error::new("the build has ended"))?;
        let mut remarks = Remarks::default();
        let rendered = in_browser(&plugins.site, &browser, &route, &mut remarks).await?;
        for warning in remarks.warnings {
            plugins.site.console.warn(&warning.about(&route.path));
        }
        match rendered {
            Rendered::Page { html, .. } | Rendered::Redirect(html) => Ok(html),
            Rendered::Nothing(Fate::Failed(error)) => Err(error),
            _ => Err(
                Error::new(format!("the app gives no page for {}", route.path))
                    .help("leave that route out"),
            ),
        }
    };
    let render = Arc::new(render);
    plugins.site.browser.get_or_init(|| {
        Box::new(move |route| {
            let render = render.clone();
            Box::pin(async move { render(route).await })
        })
    });
}

async fn in_browser(
    site: &Site,
    browser: &Browser,
    route: &Route,
    remarks: &mut Remarks,
) -> Result<Rendered> {
    let failed = |error| Rendered::Nothing(Fate::Failed(error));
    let job = match browser.job_for(route).await {
        Ok(job) => job,
        Err(error) => return Ok(failed(error)),
    };
    let visit = browser.visit(&job).await?;
    remarks.moved_to_tab = visit.moved_to_tab;
    let mut warnings: Vec<_> = visit.warnings.into_iter().map(Error::new).collect();
    let rendered = match visit.outcome {
        // A raw route is expected to be somewhere else.
        Outcome::Page { url, .. }
            if route.raw_route.is_none() && redirect::has_moved(site, &route.path, &url) =>
        {
            Rendered::Redirect(redirect::page(site, &url))
        }
        Outcome::Page {
            blank,
            changes_after_ms,
            ..
        } => {
            warnings.extend(changes_after_ms.map(late_change));
            let help = "if the app needs longer, set \"manualIdleCheck\" for the route";
            warnings.extend(blank.then(|| {
                Error::new("the app showed nothing, and the page is saved empty").help(help)
            }));
            Rendered::Page {
                html: visit.html,
                thumbnail: visit.thumbnail,
            }
        }
        Outcome::Left { url } => Rendered::Redirect(redirect::page(site, &url)),
        Outcome::Refused => {
            let warning = Error::new("a guard or resolver refused the route, so it gets no page");
            warnings.push(
                warning.help("to leave it out without this warning, give it \"type\": \"ignored\""),
            );
            Rendered::Nothing(Fate::Skipped(None))
        }
        outcome => {
            let mut error = outcome.into_error(job.timeout);
            // What else went wrong is often the cause.
            for warning in warnings.drain(..) {
                if !error
                    .message
                    .contains(warning.message.trim_start_matches("uncaught error: "))
                {
                    error.message = format!("{}\n{}", error.message, warning.message);
                }
            }
            failed(error)
        }
    };
    remarks.warnings.extend(warnings);
    Ok(rendered)
}

fn late_change(ms: u32) -> Error {
    let enough = (ms + 1).next_multiple_of(1000);
    Error::new(format!("a timer would have changed the page {ms} ms after it was saved")).help(format!(
        "to wait for it, set \"settleMs\": {enough} on the route or the site; if the page is right, set \"settleMs\": {SETTLE_MS}"
    ))
}
