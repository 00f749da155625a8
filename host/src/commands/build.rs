//! `stillpage build`.

use std::sync::Arc;

use super::session::Outline;
use super::writer::Writer;
use super::{Project, Session, locales, summary};
use crate::error::{Error, Result};
use crate::output::{Output, State, empty};
use crate::pages::Tally;
use crate::plugins::{Fates, Hook};
use crate::route::{Route, RoutePath};
use crate::routes::Routes;

/// An app whose pages are done.
pub struct Built {
    pub project: Project,
    pub tally: Tally,
    writer: Writer,
}

/// The routes of an app that this build renders.
struct Share {
    selected: Vec<RoutePath>,
    /// Of the others, those that the app's table says are redirects.
    other_redirects: Vec<RoutePath>,
}

/// Most sites are one app. Of a localised one, each stage is done for every locale before the next.
pub async fn build(session: &Arc<Session>, outline: Outline, empties_output: bool) -> Result<()> {
    if empties_output {
        empty(&outline.config)?;
    }
    let mut apps = Vec::new();
    for (project, routes) in Project::all_with_routes(session, outline).await? {
        apps.push((adopt(&project, routes)?, project));
    }
    if apps.iter().all(|(share, _)| share.selected.is_empty()) {
        return Err(Error::new("the filter leaves no route to render")
            .help("see the routes with `stillpage routes`"));
    }
    let output = open_output(&apps[0].1)?;

    let mut all = Vec::new();
    for (share, mut project) in apps {
        let writer = Writer::new(&project, &output);
        let tally = project
            .in_turn(async |project| render(project, &writer, share).await)
            .await?;
        all.push(Built {
            project,
            tally,
            writer,
        });
    }
    if all.iter().any(|built| !built.tally.failed.is_empty()) {
        output.keep_stale();
    }
    locales::join(&all, &output)?;
    for Built {
        project, writer, ..
    } in &mut all
    {
        project
            .in_turn(async |project| writer.finish(project).await)
            .await?;
    }
    summary::report(&all, output.remove_stale()?)
}

async fn render(project: &mut Project, writer: &Writer, share: Share) -> Result<Tally> {
    writer.write_route_list(project)?;
    project.run_hooks(Hook::RoutesDone).await?;
    writer.copy_app(project, &share.selected)?;
    writer.write_emitted(project)?;
    project.stopwatch.lap("copying the app");

    let tally = writer.pages.render_all(share.selected).await?;
    project.stopwatch.lap("rendering");
    adopt_fates(project, &tally, share.other_redirects)?;
    Ok(tally)
}

fn open_output(project: &Project) -> Result<Output> {
    let config = &project.config;
    let output = Output::new(
        &config.site_out,
        State::open(config, &config.site_out, &project.console)?,
    );
    if project.options().filters.is_active() || config.keys.keep_stale_pages {
        output.keep_stale();
    }
    Ok(output)
}

/// Makes the routes final.
fn adopt(project: &Project, routes: Routes) -> Result<Share> {
    let is_selected = |route: &&Route| routes.is_selected(route, &project.options().filters);
    let (selected, mut others): (Vec<_>, Vec<_>) = routes.all.iter().partition(is_selected);
    others.retain(|route| {
        routes
            .origins
            .get(&route.path)
            .is_some_and(|pattern| pattern.redirect_to.is_some())
    });
    let [selected, other_redirects] =
        [selected, others].map(|all| all.iter().map(|route| route.path.clone()).collect());
    if let Some(route) = routes
        .all
        .iter()
        .find(|route| route.render_plugin.is_none() && route.raw_route.is_none())
    {
        let fault = project.config.why_no_app.clone();
        Error::all(fault.map(|fault| fault.about(format!("{} needs an app", route.path))))?;
    }
    project.state.save_patterns(&project.patterns);
    project.state.save_router_results(routes.results);
    let site = &project.plugins.site;
    site.is_filtered
        .get_or_init(|| project.options().filters.is_active());
    site.set_routes(routes.all);
    Ok(Share {
        selected,
        other_redirects,
    })
}

fn adopt_fates(project: &Project, tally: &Tally, other_redirects: Vec<RoutePath>) -> Result<()> {
    project.plugins.site.fates.get_or_init(|| Fates {
        skipped: tally.skipped.values().flatten().cloned().collect(),
        redirected: tally
            .redirected
            .iter()
            .cloned()
            .chain(other_redirects)
            .collect(),
    });
    match project.options().filters.is_active() {
        true => Ok(()),
        false => tally.check_not_all_skipped(),
    }
}
