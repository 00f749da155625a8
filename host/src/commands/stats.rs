//! Where a build's time went: in the summary, and in `scullyStats.json`.

use indexmap::IndexMap;
use serde_json::json;

use super::Project;
use super::build::Built;
use crate::console::counted;
use crate::error::Result;
use crate::files;
use crate::plugins::{Hook, Timing};

pub fn plugin_lines(project: &Project) -> Vec<String> {
    let timings = project.plugins.timings.slowest_first();
    let width = timings
        .iter()
        .map(|each| each.plugin.chars().count() + 1)
        .fold(20, usize::max);
    let lines = timings.iter().map(
        |Timing {
             plugin,
             hook,
             calls,
             time,
         }| {
            let (seconds, calls) = (time.as_secs_f64(), counted(*calls, "call"));
            format!(
                "  {plugin:<width$}{seconds:>8.2} s  {}, {calls}",
                hook.name()
            )
        },
    );
    let heading = timings
        .first()
        .map(|_| "Of that in plugins, added up over all threads:".to_owned());
    heading.into_iter().chain(lines).collect()
}

/// Dropping one in, or giving it options, is not enough to make it run.
pub fn unused_post_renderers(project: &Project) -> Vec<String> {
    let (catalogue, timings) = (
        &project.plugins.catalogue,
        project.plugins.timings.slowest_first(),
    );
    let is_missed = |name: &&str| {
        let mut ran = timings.iter().map(|timing| timing.plugin.as_str());
        match catalogue.file(name) {
            _ if project.config.keys.plugins.contains_key(*name) => {
                !ran.any(|other| other == *name)
            }
            // A config may register plugins that only other plugins call, or that it uses elsewhere.
            Some(_) if project.is_configs_own(name) => false,
            Some(file) => !ran.any(|other| catalogue.file(other) == Some(file)),
            None => false,
        }
    };
    let is_post_renderer = |name: &&str| {
        Hook::POST_RENDER
            .iter()
            .any(|&hook| catalogue.has(name, hook))
    };
    let remedy = r#"name it in "defaultPostRenderers", or in a route's "postRenderers""#;
    let missed = catalogue.names().filter(is_post_renderer).filter(is_missed);
    missed
        .map(|name| format!("Plugin \"{name}\" did not run: {remedy}"))
        .collect()
}

/// The name, keys and units are Scully's.
pub fn write(all: &[Built]) -> Result<()> {
    let projects = || all.iter().map(|built| &built.project);
    let mut timings = IndexMap::<String, f64>::new();
    for each in projects().flat_map(|project| project.plugins.timings.slowest_first()) {
        let name = format!("{}:{}", scully_type(each.hook), each.plugin);
        *timings.entry(name).or_default() += each.time.as_secs_f64() * 1000.0;
    }
    let pages: usize = all.iter().map(|built| built.tally.pages()).sum();
    let total: f64 = projects()
        .map(|project| project.stopwatch.total().as_secs_f64())
        .sum();
    let phase = |name| {
        projects()
            .map(|project| project.stopwatch.of(name).as_secs_f64())
            .sum::<f64>()
    };
    let project = &all[0].project;
    let stats = json!({
        "numberOfRoutes": pages,
        "generatingTime": total,
        "routesPerSecond": pages as f64 / total,
        "findingRoutesAngular": phase("discovery"),
        "routeDiscovery": phase("routers"),
        "renderingPages": phase("rendering"),
        "pluginTimings": timings,
    });
    let path = project.config.root.join("scullyStats.json");
    project.config.inputs.note_written(&path);
    files::write_bytes(&path, format!("{stats:#}\n").as_bytes())
}

fn scully_type(hook: Hook) -> &'static str {
    match hook {
        Hook::BeforeAll => "beforeAll",
        Hook::Router => "router",
        Hook::RouteProcess => "routeProcess",
        Hook::RoutesDone => "routeDiscoveryDone",
        Hook::PreRender => "preRenderer",
        Hook::Render => "renderPlugin",
        Hook::FileHandler => "fileHandler",
        Hook::PostProcessDom => "postProcessByDom",
        Hook::PostProcessHtml => "postProcessByHtml",
        Hook::AllDone => "allDone",
    }
}
