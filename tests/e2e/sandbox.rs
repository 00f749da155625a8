//! Each limit and grant of a plugin, obeyed and violated.

use serde_json::{Value, json};

use crate::plugins::probed;
use crate::support::{Answer, Project, Run, Server};

/// A site of one page with no browser, on which `note` does something.
fn acting(action: &str, target: &str, mut settings: Value) -> Project {
    settings["options"] = json!({ "action": action, "target": target });
    let route = json!({ "renderPlugin": "around", "postRenderers": ["note"] });
    let project = probed(json!({ "routes": { "/": route }, "plugins": { "note": settings } }));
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

#[test]
fn time_is_limited_whether_spent_computing_or_sleeping() {
    assert_gives(&acting("sleep", "10", json!({})), "slept");
    for action in ["spin", "sleep"] {
        refused(
            &acting(action, "600000", json!({ "timeoutMs": 300 })),
            "it ran for more than 300 ms",
        );
    }
}

#[test]
fn waiting_for_a_reply_is_not_the_plugins_time() {
    let api = Server::start(|_| Answer::text("late").after(2500));
    assert_gives(
        &acting(
            "fetch",
            &api.url,
            json!({ "timeoutMs": 1500, "allow": { "http": [api.url] } }),
        ),
        "late",
    );
}

#[test]
fn memory_is_limited() {
    assert_gives(
        &acting("allocate", "8", json!({ "memoryMb": 16 })),
        "8388608",
    );
    refused(
        &acting("allocate", "17", json!({ "memoryMb": 16 })),
        "it used more than 16 MB",
    );
    refused(
        &acting("allocate", "600", json!({})),
        "it used more than 512 MB",
    );
}

#[test]
fn files_need_a_grant_that_neither_dots_nor_links_can_leave() {
    let allowed = json!({ "allow": { "read": ["data"] } });
    assert_gives(&acting("read", "data/a.txt", allowed.clone()), "granted");
    assert_gives(&acting("list", "data", allowed.clone()), "a.txt");
    refused(
        &acting("read", "data/a.txt", json!({})),
        "it may not read data/a.txt",
    )
    .says(r#""plugins": { "note": { "allow": { "read": ["data/a.txt"] } } }"#);
    refused(
        &acting("read", "data/../secret.txt", allowed.clone()),
        "it may not read",
    );
    refused(
        &acting("write", "data/b.txt", allowed.clone()),
        "it may not write",
    );

    let project = acting("read", "data/link", allowed);
    std::os::unix::fs::symlink(project.path("secret.txt"), project.path("data/link")).unwrap();
    refused(&project, "it may not read data/link");

    let project = acting(
        "write",
        "data/new/b.txt",
        json!({ "allow": { "write": ["data"] } }),
    );
    assert_gives(&project, "wrote");
    assert_eq!(project.read("data/new/b.txt"), "written");
}

#[test]
fn an_option_that_the_manifest_declares_grants_its_path() {
    let route = json!({ "renderPlugin": "around", "postRenderers": ["reader"] });
    let settings = json!({ "options": { "action": "read", "target": "a.txt" } });
    let project = probed(json!({ "routes": { "/": route }, "plugins": { "reader": settings } }));
    project.write("a.txt", "named");
    assert_gives(&project, "named");
}

#[test]
fn origins_and_the_app_need_a_grant() {
    let api = Server::start(|_| Answer::text("reached"));
    refused(
        &acting("fetch", &api.url, json!({})),
        &format!("it may not reach {}", api.url),
    );
    assert!(api.asked().is_empty());
    refused(
        &acting("fetch", "/content.html", json!({})),
        "it may not reach /content.html in the app",
    );
    assert_gives(
        &acting(
            "fetch",
            "/content.html",
            json!({ "allow": { "http": ["/"] } }),
        ),
        "<p>Content</p>",
    );
}

#[test]
fn the_environment_needs_a_grant() {
    assert_gives(&acting("env", "XDG_CACHE_HOME", json!({})), "unset");
    let project = acting(
        "env",
        "XDG_CACHE_HOME",
        json!({ "allow": { "env": ["XDG_CACHE_HOME"] } }),
    );
    assert_gives(&project, env!("CARGO_TARGET_TMPDIR"));
}

#[test]
fn an_emitted_file_stays_inside_the_output() {
    let project = acting("emit", "feed/a.xml", json!({}));
    project.build();
    assert_eq!(project.out("feed/a.xml"), "emitted");
    refused(
        &acting("emit", "../a.xml", json!({})),
        "the output path \"../a.xml\"",
    );
}

#[test]
fn a_plugin_can_call_another_but_not_itself() {
    assert_gives(&acting("call", "otherNote", json!({})), "from <!---->");
    refused(
        &acting("call", "note", json!({})),
        "plugins call each other in a cycle: note → note",
    );
}

#[test]
fn state_lasts_one_call_unless_the_manifest_asks_for_more() {
    let route =
        json!({ "renderPlugin": "around", "postRenderers": ["note", "note", "keeper", "keeper"] });
    let counting = json!({ "options": { "action": "count" } });
    let project = probed(
        json!({ "routes": { "/": route }, "plugins": { "note": counting, "keeper": counting } }),
    );
    assert_gives(&project, "call 1--><!--call 1--><!--call 1--><!--call 2");
}
