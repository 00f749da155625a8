//! Building in shards: the saved route list, `--shard` and `merge`.

mod flags;
mod list;
mod plugins;
mod refusals;
mod sites;

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Project, Run, files_in};

const SAVE: [&str; 3] = ["routes", "--save", "routes.json"];
const LISTED: [&str; 2] = ["--routeList", "routes.json"];
const RECORD: &str = "_stillpage-shard";

fn numbered(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("/p/{number}")).collect()
}

/// A site whose pages a script makes, which spares the tests a browser.
fn browserless(routes: &[String]) -> Project {
    let project = Project::plain(browserless_config(routes));
    project.write(
        "plugins/make.ts",
        "import { registerPlugin } from 'stillpage';
        registerPlugin('scullySystem', 'make', (route) => `<h1>${route.route}</h1>`);",
    );
    project
}

fn browserless_config(routes: &[String]) -> Value {
    let entry = |route| (route, json!({ "renderPlugin": "make" }));
    json!({ "routes": Value::from_iter(routes.iter().map(entry)) })
}

fn folder(index: usize) -> String {
    format!("shards/{index}")
}

fn shard(project: &Project, index: usize, count: usize, flags: &[&str]) -> Run {
    let (share, out) = (format!("{index}/{count}"), folder(index));
    project.run(&[&["--shard", &share, "--out", &out], flags].concat())
}

#[track_caller]
fn all_shards(project: &Project, count: usize, flags: &[&str]) {
    for index in 1..=count {
        shard(project, index, count, flags).succeeds();
    }
}

/// Runs where no browser can be found, since a merge needs none.
fn merge_folders(project: &Project, folders: &[&str]) -> Run {
    let mut command = project.command(&["merge"]);
    command.args(folders);
    command.env("SCULLY_PUPPETEER_EXECUTABLE_PATH", "./no-browser");
    command.output().unwrap().into()
}

fn merge(project: &Project, count: usize) -> Run {
    let folders = Vec::from_iter((1..=count).map(folder));
    merge_folders(project, &Vec::from_iter(folders.iter().map(String::as_str)))
}

#[track_caller]
fn assert_equals_a_single_build(project: &Project) {
    project.run(&["--out", "single"]).succeeds();
    project.assert_same("dist/static", "single");
}

/// Lists, renders and merges, and compares the site with a single build. Returns the merge.
#[track_caller]
fn build_in_shards(project: &Project, count: usize) -> Run {
    project.run(&SAVE).succeeds();
    all_shards(project, count, &LISTED);
    let merged = merge(project, count).succeeds();
    assert_equals_a_single_build(project);
    merged
}

/// Those of the routes that have a page in the folder.
fn share(project: &Project, folder: &str, routes: &[String]) -> Vec<String> {
    let has_page = |route: &&String| {
        project
            .path(&format!("{folder}{route}/index.html"))
            .exists()
    };
    routes.iter().filter(has_page).cloned().collect()
}

fn copy_folder(from: &Path, to: &Path) {
    for (name, bytes) in files_in(from) {
        fs::create_dir_all(to.join(&name).parent().unwrap()).unwrap();
        fs::write(to.join(name), bytes).unwrap();
    }
}
