//! Changes to plugins, and to what they read.

use serde_json::{Value, json};

use super::{counted, edit, increment, increment_with, rebuild, rebuild_with, remove};
use crate::support::{Answer, Project, Server, assert_has, built_plugin};

/// Two pages, of which `/noted` passes through the plugin.
fn through(plugin: &str, settings: Value) -> Project {
    let routes = json!({ "/noted": { "postRenderers": [plugin] }, "/other": {} });
    Project::plain(json!({ "routes": routes, "plugins": { plugin: settings } }))
        .with_plugin("probe.wasm")
}

fn acting(action: &str, target: &str, allow: Value) -> Project {
    let options = json!({ "action": action, "target": target, "careless": true });
    through("note", json!({ "options": options, "allow": allow }))
}

#[track_caller]
fn assert_noted(project: &Project, note: &str) {
    assert_has(&project.page("noted"), &format!("<!--{note}-->"));
}

#[test]
fn a_changed_option_or_plugin_file_processes_pages_again() {
    let project = through("note", json!({ "options": { "text": "first" } }));
    increment(&project, [2, 0, 0]);
    increment(&project, [0, 0, 2]);
    edit(&project, "stillpage.config.json", "first", "second");
    rebuild(&project, [0, 2, 0]);
    assert_noted(&project, "second");

    // An empty custom section, named "x".
    let longer = [built_plugin("probe.wasm"), vec![0, 2, 1, b'x']].concat();
    project.write("plugins/probe.wasm", longer);
    rebuild(&project, [0, 2, 0]);
}

#[test]
fn only_a_granted_variable_counts() {
    let project = acting("env", "GRANTED", json!({ "env": ["GRANTED"] }));
    increment_with(&project, &[("GRANTED", "one")], [2, 0, 0]);
    increment_with(&project, &[("GRANTED", "one"), ("OTHER", "1")], [0, 0, 2]);
    rebuild_with(&project, &[("GRANTED", "two")], [0, 2, 0]);
    assert_noted(&project, "two");
    rebuild(&project, [0, 2, 0]);
    assert_noted(&project, "unset");
}

#[test]
fn a_file_that_a_plugin_asked_for_counts_whether_found_or_not() {
    let project = acting("read", "data/a.txt", json!({ "read": ["data"] }));
    project.write("data/unread.txt", "one");
    increment(&project, [2, 0, 0]);
    project.write("data/unread.txt", "two");
    increment(&project, [0, 0, 2]);
    for text in ["found", "other"] {
        project.write("data/a.txt", text);
        rebuild(&project, [0, 1, 1]);
        assert_noted(&project, text);
    }
}

#[test]
fn a_folder_that_a_plugin_listed_counts() {
    let project = acting("list", "data", json!({ "read": ["data"] }));
    project.write("data/a.txt", "");
    increment(&project, [2, 0, 0]);
    increment(&project, [0, 0, 2]);
    project.write("data/b.txt", "");
    rebuild(&project, [0, 1, 1]);
    assert_noted(&project, "a.txt,b.txt");
}

#[test]
fn a_reply_to_a_plugin_counts_and_is_asked_for_once() {
    let api = Server::start(|asked| Answer::text(if asked.repeats < 2 { "old" } else { "new" }));
    let project = acting("fetch", &api.at("/news"), json!({ "http": [api.url] }));
    increment(&project, [2, 0, 0]);
    increment(&project, [0, 0, 2]);
    increment(&project, [0, 1, 1]);
    assert_noted(&project, "new");
    assert_eq!(api.count("/news"), 3);
}

#[test]
fn a_page_for_which_a_plugin_emits_writes_or_warns_is_processed_in_every_build() {
    let emitting = acting("emit", "made.txt", json!({}));
    increment(&emitting, [2, 0, 0]);
    rebuild(&emitting, [0, 1, 1]);
    assert_eq!(emitting.out("made.txt"), "emitted");

    let writing = acting("write", "data/made.txt", json!({ "write": ["data"] }));
    increment(&writing, [2, 0, 0]);
    remove(&writing, "data/made.txt");
    increment(&writing, [0, 1, 1]);
    assert_eq!(writing.read("data/made.txt"), "written");

    let warning = acting("log", "0", json!({}));
    increment(&warning, [2, 0, 0]);
    increment(&warning, [0, 1, 1]).says("careful");
}

#[test]
fn a_component_that_lives_for_the_whole_build_sees_its_pages_in_every_build() {
    let project = through("census", json!({}));
    increment(&project, [2, 0, 0]);
    rebuild(&project, [0, 1, 1]);
    assert_eq!(project.out("census.txt"), "1");
}

#[test]
fn a_script_gathers_its_index_from_every_page_and_its_changes_need_no_browser() {
    let project = Project::plain(json!({
        "extraRoutes": ["/a", "/b", "/c"],
        "defaultPostRenderers": ["search"],
        "plugins": { "search": { "allow": { "write": ["dist/static", "full"] } } },
    }));
    let own_file = "`${location.pathname}.txt`";
    edit(&project, "app/main.js", "'content.html'", own_file);
    for (name, text) in [("a", "apple"), ("b", "birch"), ("c", "cedar")] {
        project.write(&format!("app/{name}.txt"), text);
    }
    let script = "import { writeFileSync } from 'fs';
        import { registerPlugin, scullyConfig } from 'stillpage';
        const texts: string[] = [];
        registerPlugin('postProcessByDom', 'search', async (dom) => {
          texts.push(dom.window.document.querySelector('app-root').textContent);
          return dom;
        });
        registerPlugin('allDone', 'index', async () =>
          writeFileSync(`${scullyConfig.outDir}/search.txt`, texts.sort().join(' ')));";
    project.write("plugins/search.ts", script);
    increment(&project, [3, 0, 0]);

    project.write("app/b.txt", "beech");
    rebuild(&project, [1, 2, 0]);
    assert_eq!(project.out("search.txt"), "/aapple /bbeech /ccedar");
    edit(&project, "plugins/search.ts", "'app-root'", "'h1'");
    rebuild(&project, [0, 3, 0]);
    assert_eq!(project.out("search.txt"), "/a /b /c");
}

#[test]
fn a_page_whose_plugin_failed_keeps_its_earlier_version_until_it_is_redone() {
    let options = json!({ "action": "read", "target": "data/a.txt" });
    let settings = json!({ "options": options, "allow": { "read": ["data"] } });
    let project = through("note", settings);
    project.write("data/a.txt", "first");
    increment(&project, [2, 0, 0]);
    remove(&project, "data/a.txt");
    counted(&project, project.command(&[]), [0, 1, 1]).fails();
    assert_noted(&project, "first");
    project.write("data/a.txt", "second");
    rebuild(&project, [0, 1, 1]);
}
