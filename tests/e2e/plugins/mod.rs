//! The plugin system, with real components.

mod calls;
mod commands;
mod dom;
mod grants;
mod hooks;
mod languages;
mod limits;
mod loading;
mod options;

use serde_json::{Value, json};

use crate::support::{Project, Run};

pub fn probed(config: Value) -> Project {
    Project::plain(config).with_plugin("probe.wasm")
}

/// What HTML plugins have appended to a page.
fn notes(project: &Project, route: &str) -> String {
    project
        .page(route)
        .split_once("</html>")
        .unwrap()
        .1
        .to_owned()
}

fn noting(text: &str) -> Value {
    json!({ "options": { "text": text } })
}

/// A site of one page with no browser, on which `note` does something.
fn acting(action: &str, target: &str, mut settings: Value) -> Project {
    settings["options"] = json!({ "action": action, "target": target });
    let project = one_page(&["note"], json!({ "note": settings }));
    project.write("data/a.txt", "granted");
    project.write("secret.txt", "secret");
    project
}

#[track_caller]
fn assert_gives(project: &Project, note: &str) {
    project.build();
    assert_eq!(project.page(""), format!("<h1>/</h1><!--{note}-->"));
}

#[track_caller]
fn refused(project: &Project, message: &str) -> Run {
    let run = project
        .run(&[])
        .fails()
        .says(&format!("/: plugin \"note\" failed: {message}"));
    assert!(!project.has_page(""));
    run
}

/// A route whose page needs no browser.
fn rendered(post_renderers: &[&str]) -> Value {
    json!({ "renderPlugin": "around", "postRenderers": post_renderers })
}

fn one_page(post_renderers: &[&str], plugins: Value) -> Project {
    probed(json!({ "routes": { "/": rendered(post_renderers) }, "plugins": plugins }))
}

fn doing(action: &str, target: &str) -> Value {
    json!({ "options": { "action": action, "target": target } })
}
