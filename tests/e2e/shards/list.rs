//! The saved route list.

use serde_json::{Value, json};

use super::{
    LISTED, SAVE, all_shards, assert_equals_a_single_build, browserless, merge, numbered, shard,
};
use crate::support::{Answer, Project, Run, Server, assert_has, files_in};

/// A site whose API has one more row each time that it is asked.
fn growing() -> (Project, Server) {
    let api = Server::start(|asked| Answer::json(json!(Vec::from_iter(1..=4 + asked.repeats))));
    let router = json!({ "type": "json", "id": { "url": api.at("/ids") } });
    let project = Project::plain(json!({ "routes": { "/p/:id": router } }));
    (project, api)
}

#[test]
fn shards_that_found_different_routes_are_refused() {
    let (project, _api) = growing();
    project.build();
    let before = files_in(&project.path("dist/static"));
    all_shards(&project, 2, &[]);
    merge(&project, 2).fails().says("--routeList");
    assert!(files_in(&project.path("dist/static")) == before);
}

#[test]
fn a_saved_list_holds_while_the_api_changes() {
    let (project, api) = growing();
    project.run(&SAVE).succeeds();
    all_shards(&project, 2, &LISTED);
    merge(&project, 2).succeeds();
    assert_eq!(api.count("/ids"), 1);
    assert_eq!(
        project.out("assets/scully-routes.json"),
        Value::from_iter(numbered(4).iter().map(|route| json!({ "route": route }))).to_string()
    );
    assert!(
        numbered(4)
            .iter()
            .all(|route| project.has_page(&route[1..]))
    );
}

#[test]
fn values_from_the_environment_are_left_out_of_the_list_and_filled_in_again() {
    let api = Server::start(|_| Answer::json(json!([1])));
    let headers = json!({ "Authorization": "Bearer ${env:TOKEN}" });
    let project = Project::plain(json!({ "routes": { "/p/:id": {
        "type": "json",
        "id": { "url": api.at("/ids?key=${env:TOKEN}"), "headers": headers },
        "exposeToPage": { "token": "${env:TOKEN}" },
    } } }));
    project.write(
        "app/main.js",
        "const { token } = window['ScullyIO-exposed'];
        document.querySelector('app-root').textContent = [...token].reverse().join('');",
    );
    let run = |arguments: &[&str]| {
        let mut command = project.command(arguments);
        command.env("TOKEN", "first-token");
        Run::from(command.output().unwrap())
    };
    run(&SAVE).succeeds();
    let list = project.read("routes.json");
    assert!(!list.contains("first-token"), "{list}");

    let flags = [&LISTED[..], &["--shard", "1/1", "--out", "shard"]].concat();
    run(&flags).succeeds();
    assert_has(&project.read("shard/p/1/index.html"), "nekot-tsrif");
    for (name, bytes) in files_in(&project.path("shard")) {
        let text = String::from_utf8_lossy(&bytes);
        assert!(!text.contains("first-token"), "{name}");
    }
    project.run(&LISTED).fails().says("TOKEN");
}

#[test]
fn a_list_reads_the_same_after_a_shell_or_an_editor_has_saved_it() {
    let project = browserless(&["/grün".to_owned(), "/世界/😀".to_owned()]);
    project.run(&SAVE).succeeds();
    project.build();
    let list: Value = serde_json::from_str(&project.read("routes.json")).unwrap();
    let with_crlf = format!("{list:#}\n").replace('\n', "\r\n");
    let marked = format!("\u{feff}{with_crlf}");
    let utf_16 = |order: fn(u16) -> [u8; 2]| Vec::from_iter(marked.encode_utf16().flat_map(order));
    let spellings = [
        with_crlf.into_bytes(),
        marked.clone().into_bytes(),
        utf_16(u16::to_le_bytes),
        utf_16(u16::to_be_bytes),
    ];
    for (index, bytes) in spellings.iter().enumerate() {
        project.write("routes.json", bytes);
        shard(&project, index + 1, spellings.len(), &LISTED).succeeds();
    }
    merge(&project, spellings.len()).succeeds();
    assert_equals_a_single_build(&project);
}

#[test]
fn a_list_that_is_missing_damaged_or_newer_is_an_error() {
    let project = browserless(&numbered(3));
    project.run(&LISTED).fails().says("routes.json");
    project.run(&SAVE).succeeds();
    let list = project.read("routes.json");
    let mut newer: Value = serde_json::from_str(&list).unwrap();
    newer["version"] = json!(99);
    let printed = project.run(&["routes", "--json"]).succeeds().stdout;
    for (text, message) in [
        ("", "damaged"),
        (&list[..list.len() / 2], "damaged"),
        (&printed, "--save"),
        (&newer.to_string(), "newer"),
        (r#"{ "version": 99, "other": "layout" }"#, "newer"),
    ] {
        project.write("routes.json", text);
        let run = project.run(&LISTED);
        run.fails().says("routes.json").says(message);
    }
    assert!(!project.path("dist/static").exists());
}
