//! `stillpage build`.

use std::sync::Arc;

use super::session::Outline;
use super::writer::Writer;
use super::{Project, Session, locales, summary};
use crate::error::{Error, Result};
use crate::output::{Output, State, empty};
use crate::pages::Tally;
use crate::plugins::{Fates, Hook};
use crate::route::RoutePath;
use crate::routes::Routes;

/// An app whose pages are done.
pub struct Built {
    pub project: Project,
    pub tally: Tally,
    writer: Writer,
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
    let output = open_output(&apps[0].1)?;

    let mut all = Vec::new();
    for (selected, mut project) in apps {
        let writer = Writer::new(&project, &output);
        let tally = project
            .in_turn(async |project| render(project, &writer, selected).await)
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

async fn render(project: &mut Project, writer: &Writer, selected: Vec<RoutePath>) -> Result<Tally> {
    writer.write_route_list(project)?;
    project.run_hooks(Hook::RoutesDone).await?;
    writer.copy_app(project, &selected)?;
    writer.write_emitted(project)?;
    project.stopwatch.lap("copying the app");

    let tally = writer.pages.render_all(selected).await?;
    project.stopwatch.lap("rendering");
    adopt_fates(project, &tally)?;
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

/// Makes the routes final, and returns those that this build renders.
fn adopt(project: &Project, routes: Routes) -> Result<Vec<RoutePath>> {
    let selected = routes
        .all
        .iter()
        .filter(|route| routes.is_selected(route, &project.options().filters));
    let selected: Vec<_> = selected.map(|route| route.path.clone()).collect();
    if selected.is_empty() {
        return Err(Error::new("the filter leaves no route to render")
            .help("see the routes with `stillpage routes`"));
    }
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
    Ok(selected)
}

fn adopt_fates(project: &Project, tally: &Tally) -> Result<()> {
    project.plugins.site.fates.get_or_init(|| Fates {
        skipped: tally.skipped.values().flatten().cloned().collect(),
        redirected: tally.redirected.iter().cloned().collect(),
    });
    match project.options().filters.is_active() {
        true => Ok(()),
        false => tally.check_not_all_skipped(),
    }
}
