//! `stillpage build`.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Project, summary};
use crate::error::{Error, Result};
use crate::files;
use crate::output::{Output, copy_app, empty};
use crate::pages::{EmittedFiles, Pages, Source, Tally};
use crate::plugins::{Fates, Hook};
use crate::route::{OutputPath, RoutePath};
use crate::routes::{Routes, listed_routes, route_list};
use crate::web::ROUTE_LIST;

pub async fn build(project: &mut Project) -> Result<()> {
    if project.options().empties_output {
        empty(&project.config)?;
    }
    project.before_all().await?;
    let patterns = project.discover().await?;
    project
        .state
        .save_patterns(patterns.iter().map(|each| each.text.as_str()).collect());
    let routes = project.resolve(patterns).await?;
    let selected = adopt(project, routes)?;

    let writer = Writer::new(project);
    writer.write_route_list(project)?;
    project.run_hooks(Hook::RoutesDone).await?;
    writer.copy_app(project, &selected)?;
    writer.write_emitted(project)?;
    project.stopwatch.lap("copying the app");

    let tally = writer.pages.render_all(selected).await?;
    project.stopwatch.lap("rendering");
    adopt_fates(project, &tally)?;

    let removed = writer.finish(project, &tally).await?;
    project.stopwatch.lap("finishing");
    summary::report(project, &tally, removed)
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

/// The build's use of the output folder. Even when the build is cut short, what it wrote is noted.
struct Writer {
    pages: Arc<Pages>,
}

impl Writer {
    fn new(project: &Project) -> Self {
        let output = Arc::new(Output::new(&project.config.out, project.state.clone()));
        if project.options().filters.is_active() || project.config.keys.keep_stale_pages {
            output.keep_stale();
        }
        let shared = output.clone();
        project
            .plugins
            .site
            .output
            .get_or_init(|| Box::new(move |path| shared.find(path)));
        let pages = Pages {
            plugins: project.plugins.clone(),
            browser: project.browser.clone(),
            emitted: EmittedFiles::new(&project.plugins, &output),
            output,
            tolerates_plugins: project.options().tolerates_plugins,
        };
        Self {
            pages: Arc::new(pages),
        }
    }

    fn write_route_list(&self, project: &Project) -> Result<()> {
        let site = &project.plugins.site;
        let list = route_list(listed_routes(site));
        site.web.app.publish_route_list(list.clone());
        self.pages
            .output
            .write(&OutputPath::new(ROUTE_LIST)?, &*list)?;
        // `ng serve` reads this copy. Only a Scully project, or one that has it, wants it.
        let config = &project.config;
        let sources = config.sources.as_ref().filter(|sources| sources.is_dir());
        let copy = sources.map(|sources| sources.join(ROUTE_LIST));
        copy.iter()
            .for_each(|copy| config.inputs.note_written(copy));
        match copy.filter(|copy| std::fs::read(copy).map_or(config.is_scullys, |old| old != list)) {
            Some(copy) => files::write_bytes(&copy, &list),
            None => Ok(()),
        }
    }

    fn copy_app(&self, project: &Project, selected: &[RoutePath]) -> Result<()> {
        let (config, site, output) = (&project.config, &project.plugins.site, &self.pages.output);
        let selected: HashSet<_> = selected.iter().collect();
        // A page that is filtered out and was never built can do with the app's own file.
        let pages = site
            .routes()
            .map(|route| (&route.path, config.output_file(&route.path)));
        let pages = pages.filter(|(path, file)| selected.contains(path) || output.has(file));
        let mut taken: HashSet<_> = pages.map(|(_, file)| file).collect();
        taken.insert(OutputPath::new(ROUTE_LIST)?);
        taken.extend(self.adopt_scripts_files(project));
        if let Some(dist) = config.dist.as_ref().filter(|dist| dist.is_dir()) {
            let copied = copy_app(output, dist, &taken)?;
            taken.extend(copied);
        }
        // Hosts serve this for unknown paths, where the app then routes as it always did.
        let not_found = OutputPath::new("404.html")?;
        // It may be a plugin's, from a page that this build leaves out.
        if project.options().filters.is_active() && output.has(&not_found) {
            return Ok(());
        }
        match site
            .web
            .app
            .shell_path
            .as_ref()
            .filter(|_| !taken.contains(&not_found))
        {
            Some(shell) => output.write(&not_found, files::read(shell)?.as_slice()),
            None => Ok(()),
        }
    }

    /// Scripts write with `fs`. What they put in the output is this build's, and beats the app's.
    fn adopt_scripts_files(&self, project: &Project) -> Vec<OutputPath> {
        let scripts = project.plugins.catalogue.scripts.iter();
        let written = Vec::from_iter(scripts.flat_map(|script| script.outputs.take()));
        written
            .iter()
            .for_each(|path| self.pages.output.adopt(path));
        written
    }

    fn write_emitted(&self, project: &Project) -> Result<()> {
        self.pages
            .emitted
            .write(project.caller.take_emitted(), Source::Site)
    }

    /// Runs the `all-done` hooks, each of which can read what the earlier ones emitted. Returns how
    /// many stale files were removed.
    async fn finish(&self, project: &Project, tally: &Tally) -> Result<usize> {
        if !tally.failed.is_empty() {
            self.pages.output.keep_stale();
        }
        for name in project.plugins.in_order(Hook::AllDone).await? {
            self.adopt_scripts_files(project);
            project.run_hook(name, Hook::AllDone).await?;
            self.write_emitted(project)?;
        }
        self.adopt_scripts_files(project);
        self.pages.output.remove_stale()
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.pages.output.save_record();
    }
}
