//! An app's use of the output folder, around its pages.

use std::collections::HashSet;
use std::sync::Arc;

use super::Project;
use crate::config::{Locale, SHELL_NAMES};
use crate::error::Result;
use crate::files;
use crate::output::{Output, copy_app};
use crate::pages::{Pages, Part, Source};
use crate::plugins::Hook;
use crate::route::{OutputPath, RoutePath};
use crate::routes::{listed_routes, route_list};
use crate::web::ROUTE_LIST;

pub struct Writer {
    pub pages: Arc<Pages>,
}

impl Writer {
    pub fn new(project: &Project, whole: &Output, part: Part) -> Self {
        let output = Arc::new(
            whole.within(
                project
                    .config
                    .locale
                    .as_ref()
                    .map_or("", |locale| &locale.folder),
            ),
        );
        let shared = output.clone();
        project
            .plugins
            .site
            .output
            .get_or_init(|| Box::new(move |path| shared.find(path)));
        let (store, tolerates_plugins) =
            (project.store.clone(), project.options().tolerates_plugins);
        Self {
            pages: Pages::new(
                &project.plugins,
                &project.browser,
                output,
                store,
                part,
                tolerates_plugins,
            ),
        }
    }

    pub fn write_route_list(&self, project: &Project) -> Result<()> {
        let site = &project.plugins.site;
        let list = route_list(listed_routes(site));
        site.web.app.publish_route_list(list.clone());
        self.pages
            .output
            .write(&OutputPath::new(ROUTE_LIST)?, &*list)?;
        // `ng serve` reads this copy. Only a Scully project, or one that has it, wants it.
        let config = &project.config;
        let is_source_locale = |own: &Locale| {
            config
                .locales()
                .first()
                .is_some_and(|first| first.folder == own.folder)
        };
        let sources = config.sources.as_ref().filter(|sources| {
            sources.is_dir() && config.locale.as_ref().is_none_or(is_source_locale)
        });
        let copy = sources.map(|sources| sources.join(ROUTE_LIST));
        copy.iter()
            .for_each(|copy| config.inputs.note_written(copy));
        match copy.filter(|copy| std::fs::read(copy).map_or(config.is_scullys, |old| old != list)) {
            Some(copy) => files::write_bytes(&copy, &list),
            None => Ok(()),
        }
    }

    pub fn copy_app(&self, project: &Project, selected: &[RoutePath]) -> Result<()> {
        let (config, site, output) = (&project.config, &project.plugins.site, &self.pages.output);
        let selected: HashSet<_> = selected.iter().collect();
        let is_shard = project.options().shard.is_some();
        // A page that is filtered out and was never built can do with the app's own file.
        let pages = site
            .routes()
            .map(|route| (&route.path, config.output_file(&route.path)));
        let pages =
            pages.filter(|(path, file)| is_shard || selected.contains(path) || output.has(file));
        let mut taken: HashSet<_> = pages.map(|(_, file)| file).collect();
        taken.insert(OutputPath::new(ROUTE_LIST)?);
        taken.extend(self.adopt_scripts_files(project));
        if let Some(dist) = config.dist.as_ref().filter(|dist| dist.is_dir()) {
            let copied = copy_app(
                output,
                config,
                dist,
                &super::locales::folders(config),
                &taken,
            )?;
            taken.extend(copied);
        }
        let Some(shell) = &site.web.app.shell_path else {
            return Ok(());
        };
        // Hosts serve one of these for unknown paths, where the app then routes as it always did.
        for name in [SHELL_NAMES[0], "404.html"] {
            let path = OutputPath::new(name)?;
            // It may be a plugin's, from a page that this build leaves out.
            let stays =
                name == "404.html" && project.options().filters.is_active() && output.has(&path);
            if !stays && !taken.contains(&path) {
                output.write(&path, files::read(shell)?.as_slice())?;
            }
        }
        Ok(())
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

    pub fn write_emitted(&self, project: &Project) -> Result<()> {
        self.pages
            .emitted
            .write(project.caller.take_emitted(), Source::Site)
            .map(drop)
    }

    /// Runs the `all-done` hooks, each of which can read what the earlier ones emitted.
    pub async fn finish(&self, project: &mut Project) -> Result<()> {
        for name in project.plugins.in_order(Hook::AllDone).await? {
            self.adopt_scripts_files(project);
            project.run_hook(name, Hook::AllDone).await?;
            self.write_emitted(project)?;
        }
        self.adopt_scripts_files(project);
        project.stopwatch.lap("finishing");
        Ok(())
    }
}
