//! What `merge` refuses.

use std::fs;
use std::process::Stdio;

use serde_json::{Value, json};

use super::{
    RECORD, all_shards, assert_equals_a_single_build, browserless, browserless_config, merge,
    merge_folders, numbered, shard,
};
use crate::support::{Answer, Project, Run, Server, files_in};

const BOTH: [&str; 2] = ["shards/1", "shards/2"];

/// Two good shards, and an earlier site that differs from theirs in every page and in the app.
fn ready_to_merge() -> Project {
    let project = browserless(&numbered(12));
    let plugin = project.read("plugins/make.ts");
    project.write("plugins/make.ts", plugin.replace("h1", "h2"));
    project.build();
    project.write("plugins/make.ts", plugin);
    project.write("app/content.html", "Newer");
    project.configure(browserless_config(&numbered(10)));
    all_shards(&project, 2, &[]);
    project
}

#[track_caller]
fn refused(project: &Project, folders: &[&str]) -> Run {
    let before = files_in(&project.path("dist/static"));
    let run = merge_folders(project, folders).fails();
    assert!(
        files_in(&project.path("dist/static")) == before,
        "{}",
        run.log
    );
    run
}

#[test]
fn a_shard_that_is_missing_given_twice_or_unfinished_is_refused() {
    let project = ready_to_merge();
    refused(&project, &["shards/1"]).says("missing");
    refused(&project, &["shards/1", "nowhere"]).says("nowhere");
    refused(&project, &["shards/1", "shards/2", "shards/1"]).says("twice");
    fs::remove_dir_all(project.path("shards/2").join(RECORD)).unwrap();
    refused(&project, &BOTH).says("shards/2").says("finish");
}

#[test]
fn shards_of_different_counts_are_refused() {
    let project = ready_to_merge();
    shard(&project, 2, 3, &[]).succeeds();
    refused(&project, &BOTH).says("1/2 and 2/3");
}

#[test]
fn a_shard_of_another_app_config_or_plugin_is_refused() {
    let project = ready_to_merge();
    for (file, from, to, message) in [
        ("app/content.html", "Newer", "Other", "app"),
        (
            "stillpage.config.json",
            "{",
            r#"{ "settleMs": 1,"#,
            "config",
        ),
        ("plugins/make.ts", "<h1>", "<h1 id=top>", "plugin"),
    ] {
        let original = project.read(file);
        project.write(file, original.replacen(from, to, 1));
        // The shards agree with each other here, but not with the project.
        refused(&project, &BOTH).says(message);
        project
            .run(&["--shard", "2/2", "--out", "other"])
            .succeeds();
        project.write(file, original);
        refused(&project, &["shards/1", "other"]).says(message);
    }
    merge(&project, 2).succeeds();
}

#[test]
fn a_shard_of_another_version_is_refused() {
    let project = ready_to_merge();
    let file = format!("shards/2/{RECORD}/shard.json");
    let record: Value = serde_json::from_str(&project.read(&file)).unwrap();
    for (key, value, message) in [
        ("stillpage", json!("0.0.0"), "another version"),
        ("version", json!(99), "newer"),
    ] {
        let mut other = record.clone();
        other[key] = value;
        project.write(&file, other.to_string());
        refused(&project, &BOTH).says("shards/2").says(message);
    }
}

#[test]
fn a_page_or_capture_that_is_missing_or_altered_is_refused() {
    let routes = json!({ "/copied": {}, "/captured": { "postRenderers": ["same"] } });
    let project = Project::plain(json!({ "routes": routes }));
    project.write(
        "plugins/same.ts",
        "require('stillpage').registerPlugin('postProcessByHtml', 'same', (html) => html);",
    );
    project.build();
    project.write("app/content.html", "Newer");
    all_shards(&project, 1, &[]);
    let captures = files_in(&project.path(&format!("shards/1/{RECORD}/captures")));
    let capture = format!("{RECORD}/captures/{}", captures.keys().next().unwrap());
    for name in ["copied/index.html", &capture] {
        let file = format!("shards/1/{name}");
        let bytes = fs::read(project.path(&file)).unwrap();
        let mut altered = bytes.clone();
        altered[bytes.len() / 2] ^= 1;
        project.write(&file, altered);
        refused(&project, &["shards/1"]).says(name).says("altered");
        fs::remove_file(project.path(&file)).unwrap();
        refused(&project, &["shards/1"]).says(name).says("missing");
        project.write(&file, bytes);
    }
    merge(&project, 1).succeeds();
}

#[test]
fn the_output_is_emptied_only_once_the_shards_have_passed() {
    let project = ready_to_merge();
    project.write("dist/static/foreign.txt", "");
    let arguments = ["shards/1", "shards/2", "--removeStaticDist"];
    let plugin = project.read("plugins/make.ts");
    project.write("plugins/make.ts", plugin.replace("h1", "h3"));
    refused(&project, &arguments);
    project.write("plugins/make.ts", plugin);
    merge_folders(&project, &arguments).succeeds();
    assert_equals_a_single_build(&project);
}

#[test]
fn a_record_that_is_cut_short_is_refused() {
    let project = ready_to_merge();
    for (name, bytes) in files_in(&project.path("shards/2").join(RECORD)) {
        let file = format!("shards/2/{RECORD}/{name}");
        project.write(&file, &bytes[..bytes.len() / 2]);
        refused(&project, &BOTH).says("shards/2");
        project.write(&file, bytes);
    }
}

/// One shard of four pages, each of which shows what the API says for its path.
fn asking(api: &Server) -> Project {
    let project = Project::plain(json!({ "extraRoutes": numbered(4) }));
    let script = format!(
        "fetch('{}' + location.pathname).then((reply) => reply.text()).then((text) => {{
            document.querySelector('app-root').textContent = JSON.parse(text);
        }});",
        api.url
    );
    project.write("app/main.js", script);
    project
}

#[test]
fn a_killed_shard_is_refused_until_it_has_been_run_again() {
    let api = Server::start(|asked| match (asked.path.as_str(), asked.repeats) {
        ("/p/4", 1) => Answer::never(),
        _ => Answer::json(json!(asked.path)),
    });
    let project = asking(&api);
    // The record of this run must not vouch for the next.
    all_shards(&project, 1, &[]);
    merge(&project, 1).succeeds();

    fs::create_dir(project.path("tmp")).unwrap();
    let mut command = project.command(&["--shard", "1/1", "--out", "shards/1"]);
    // A killed build cannot remove its browser's profile.
    command.env("TMPDIR", project.path("tmp"));
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while api.count("/p/4") < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    refused(&project, &["shards/1"]).says("finish");

    all_shards(&project, 1, &[]);
    merge(&project, 1).succeeds();
    assert_equals_a_single_build(&project);
}

#[test]
fn a_shard_with_a_failed_page_is_refused_until_it_has_been_run_again() {
    let api = Server::start(|asked| match (asked.path.as_str(), asked.repeats) {
        ("/p/4", 0) => Answer::text("no JSON"),
        _ => Answer::json(json!(asked.path)),
    });
    let project = asking(&api);
    shard(&project, 1, 1, &[]).fails();
    refused(&project, &["shards/1"]).says("finish");
    all_shards(&project, 1, &[]);
    merge(&project, 1).succeeds();
    assert_equals_a_single_build(&project);
}
