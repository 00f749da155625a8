//! The state and the output, as they are lost, damaged and moved.

use std::collections::BTreeMap;

use serde_json::json;

use super::{assert_as_full, counts, increment, increment_with, rebuild, rebuild_with, remove};
use crate::content::folder_at;
use crate::support::{Answer, Project, Server, files_in};

const OUTPUTS: &str = ".stillpage/outputs";
const SECRET: (&str, &str) = ("STILLPAGE_SECRET", "sixteen characters or more");

type Files = BTreeMap<String, Vec<u8>>;

fn write_all(project: &Project, folder: &str, files: &Files) {
    for (name, bytes) in files {
        project.write(&format!("{folder}/{name}"), bytes);
    }
}

#[track_caller]
fn assert_state_lacks(project: &Project, text: &str) {
    let state = files_in(&project.path(".stillpage"));
    assert!(state.keys().any(|name| name.ends_with(".sealed")));
    for (name, bytes) in state {
        let contents = String::from_utf8_lossy(&bytes);
        assert!(!contents.contains(text), "{text:?} is in {name}");
    }
}

#[test]
fn missing_or_altered_output_is_restored_without_a_browser() {
    let project = Project::plain(json!({ "extraRoutes": ["/a", "/b", "/c"] }));
    increment(&project, [3, 0, 0]);
    remove(&project, "dist/static/a");
    remove(&project, "dist/static/main.js");
    let same_length = project.page("b").replace("Content", "Altered");
    project.write("dist/static/b/index.html", same_length);
    project.write("dist/static/content.html", "altered");
    rebuild(&project, [0, 2, 1]);
}

#[test]
fn the_files_beside_a_page_stay_and_are_restored_with_it() {
    let project = Project::plain(json!({ "extraRoutes": ["/a", "/b", "/c"], "thumbnails": true }));
    let state = r#"<script id="ScullyIO-transfer-state" type="application/json">{"a":1}</script>"#;
    project.write("app/content.html", state);
    increment(&project, [3, 0, 0]);
    increment(&project, [0, 0, 3]);
    remove(&project, "dist/static/a/data.json");
    remove(&project, "dist/static/b/thumbnail.jpg");
    rebuild(&project, [0, 2, 1]);
}

#[test]
fn the_state_holds_in_another_folder_with_or_without_the_output() {
    let posts = [("a.md", "[next](b.md)"), ("b.md", "Linked")];
    let project = folder_at("/blog/:slug", json!({ "extraRoutes": "/" }), &posts);
    increment_with(&project, &[SECRET], [3, 0, 0]);
    assert!(!project.path(".stillpage/secret.json").exists());
    let folder = project.path("");
    assert_state_lacks(&project, folder.file_name().unwrap().to_str().unwrap());
    let files = files_in(&folder);
    drop(project);

    let moved = Project::empty();
    write_all(&moved, ".", &files);
    rebuild_with(&moved, &[SECRET], [0, 0, 3]);

    let without_output = Project::empty();
    write_all(&without_output, ".", &files);
    remove(&without_output, "dist");
    increment_with(&without_output, &[SECRET], [0, 3, 0]);
    without_output.assert_same("dist/static", moved.path("full").to_str().unwrap());
}

#[test]
fn another_secret_costs_one_full_build() {
    let project = Project::plain(json!({ "extraRoutes": ["/a", "/b"] }));
    increment_with(&project, &[SECRET], [2, 0, 0]);
    let other = [(SECRET.0, "another sixteen characters")];
    rebuild_with(&project, &other, [2, 0, 0]);
    increment_with(&project, &other, [0, 0, 2]);
}

#[test]
fn damaged_state_costs_only_the_work_that_it_had_saved() {
    let project = Project::plain(json!({ "extraRoutes": ["/a", "/b"] }));
    increment(&project, [2, 0, 0]);
    let sound = files_in(&project.path(OUTPUTS));
    assert_as_full(&project, &[]);
    let captures = Vec::from_iter(sound.keys().filter(|name| name.contains("/captures/")));
    assert_eq!(captures.len(), 2);

    // Without the output, every capture is needed.
    let recover = |name: &str, damaged: &[u8], expected| {
        remove(&project, "dist");
        remove(&project, OUTPUTS);
        write_all(&project, OUTPUTS, &sound);
        project.write(&format!("{OUTPUTS}/{name}"), damaged);
        let run = project.run(&["--incremental"]).succeeds();
        assert_eq!(counts(&run.log), expected, "{name}");
        project.assert_same("dist/static", "full");
        remove(&project, "dist");
        increment(&project, [0, 2, 0]);
    };
    for (name, bytes) in &sound {
        let expected = match name {
            name if name.ends_with("/visits.sealed") => [2, 0, 0],
            name if captures.contains(&name) => [1, 1, 0],
            _ => [0, 2, 0],
        };
        let middle = bytes.len() / 2;
        let mut flipped = bytes.clone();
        flipped[middle] ^= 1;
        for damaged in [&bytes[..middle], &flipped] {
            recover(name, damaged, expected);
        }
    }
    recover(captures[0], &sound[captures[1]], [1, 1, 0]);
}

#[test]
fn tokens_are_sent_again_but_cannot_be_read_in_the_state() {
    let api = Server::start(|asked| {
        let given = format!("{} {}", asked.path, asked.header("authorization"));
        match (given.contains("token-one"), given.contains("token-two")) {
            (true, _) => Answer::json(json!([1])),
            (_, true) => Answer::json(json!([1, 2])),
            _ => Answer::status(401),
        }
    });
    let source = json!({
        "url": api.at("/ids?key=${env:TOKEN}"),
        "headers": { "Authorization": "Bearer ${env:TOKEN}" },
    });
    let exposed = json!({ "api": api.url, "token": "${env:TOKEN}" });
    let route = json!({ "type": "json", "id": source, "exposeToPage": exposed });
    let project = Project::cases(json!({ "routes": { "/requests/authorised/:id": route } }));
    for (token, expected) in [
        ("token-one", [1, 0, 0]),
        ("token-one", [0, 0, 1]),
        ("token-two", [2, 0, 0]),
    ] {
        increment_with(&project, &[("TOKEN", token)], expected);
        assert_state_lacks(&project, "token-");
        assert_state_lacks(&project, "by-header");
    }
    assert_eq!(project.shown("requests/authorised/1"), ["[1,2]"; 2]);
}
