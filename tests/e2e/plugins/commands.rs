//! `stillpage plugin list`, `run` and `new`. None of these projects has an app.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Project, Run, assert_has, built_plugin};

fn appless(config: Value) -> Project {
    let project = Project::empty().with_plugin("probe.wasm");
    project.write("stillpage.config.json", config.to_string());
    project.write("page.html", "<ul><li class=a>1<li class=b>2<li>3</ul>");
    project
}

fn run(project: &Project, arguments: &[&str]) -> Run {
    project.run(&[&["plugin", "run"], arguments].concat())
}

fn printed(run: Run) -> Value {
    serde_json::from_str(&run.succeeds().stdout).unwrap()
}

pub fn listed(project: &Project, name: &str) -> Value {
    let rows = printed(project.run(&["plugin", "list", "--json"]));
    rows.as_array()
        .unwrap()
        .iter()
        .find(|row| row["name"] == name)
        .unwrap()
        .clone()
}

#[test]
fn list_shows_hooks_source_and_grants() {
    let project = appless(json!({
        "routes": { "/:x": { "type": "json", "x": { "url": "https://user:hidden@api.test/a" } }, "/b": { "plugins": { "reader": { "options": { "target": "b.txt" } } } } },
        "plugins": { "reader": { "options": { "target": "a.txt" }, "allow": { "write": ["out"], "http": ["/"], "env": ["CI"] } } },
    }));
    let reader = listed(&project, "reader");
    assert_eq!(reader["source"], "plugins/probe.wasm");
    assert_eq!(reader["hooks"], json!(["post-process-html"]));
    assert_eq!(
        reader["grants"],
        json!({ "read": ["a.txt", "b.txt"], "write": ["out"], "http": ["/"], "env": ["CI"] })
    );

    let table = project
        .run(&["plugin", "list"])
        .succeeds()
        .never_says("hidden")
        .stdout;
    let table = regex::Regex::new("  +").unwrap().replace_all(&table, " | ");
    assert_has(
        &table,
        "\njson | router | built-in | http https://api.test\n",
    );
    assert_has(
        &table,
        "\ncensus | post-process-html, all-done | plugins/probe.wasm | none\n",
    );
    assert_has(&table, "| read a.txt, b.txt; write out; http /; env CI\n");

    let pinned = json!({ "plugins": { "reader": { "sha256": reader["sha256"] } } });
    project.write("stillpage.config.json", pinned.to_string());
    project.run(&["plugin", "list"]).succeeds();
}

#[test]
fn run_tries_a_file_on_a_page_outside_any_project() {
    let project = Project::empty();
    project.write("bare.wasm", built_plugin("bare.wasm"));
    project.write("page.html", "\u{feff}<p>é");
    assert_eq!(
        run(&project, &["bare.wasm", "page.html", "--route", "a/b"])
            .succeeds()
            .stdout,
        "<p>é<!--/a/b-->"
    );

    let mut command = project.command(&["plugin", "run", "seoHrefOptimise", "-"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"<a href=//a.test>")
        .unwrap();
    Run::from(child.wait_with_output().unwrap())
        .succeeds()
        .says(r#"rel="noreferrer noopener""#);
    assert_eq!(project.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn run_uses_the_projects_options_and_grants() {
    let project = appless(json!({
        "routes": { "/own": { "plugins": { "note": { "options": { "text": "route" } } } } },
        "plugins": { "note": { "options": { "text": "site" }, "allow": { "read": ["a.txt"] } } },
    }));
    project.write("a.txt", "granted");
    let note = |more: &[&str]| run(&project, &[&["note", "page.html"], more].concat());
    note(&[]).succeeds().says("</ul><!--site-->");
    note(&["--route", "/own"]).succeeds().says("<!--route-->");
    note(&["--options", r#"{"action":"read","target":"a.txt"}"#])
        .succeeds()
        .says("<!--granted-->");
    note(&["--options", r#"{"action":"read","target":"page.html"}"#])
        .fails()
        .says("it may not read page.html");
    run(
        &project,
        &["greet", "page.html", "--options", r#"{"name":1}"#],
    )
    .fails()
    .says("× --options: name: 1 is not of type");

    let emitting = ["--options", r#"{"action":"emit","target":"x/a.txt"}"#];
    note(&emitting)
        .succeeds()
        .says("It emitted x/a.txt (7 bytes)");
    assert!(!project.path("dist").exists());
    note(&[&emitting[..], &["--out", "tried"]].concat()).succeeds();
    assert_eq!(project.read("tried/x/a.txt"), "emitted");
}

#[test]
fn run_tries_every_other_kind_of_hook() {
    let project =
        appless(json!({ "routes": { "/p/:x": { "type": "json", "x": { "file": "ids.json" } } } }));
    project.write("ids.json", "[1, 2]");
    project.write("entry.json", r#"{ "y": { "file": "ids.json" } }"#);
    let paths = |run: Run| run.succeeds().routes();
    assert_eq!(
        paths(run(&project, &["json", "--route", "/p/:x"])),
        ["/p/1", "/p/2"]
    );
    assert_eq!(
        paths(run(&project, &["json", "entry.json", "--route", "/q/:y"])),
        ["/q/1", "/q/2"]
    );

    project.write(
        "routes.json",
        r#"["/a", { "route": "/b", "title": "B", "tags": [1], "extra": { "c": 2 } }]"#,
    );
    let retitled = printed(run(
        &project,
        &["retitleLate", "routes.json", "--options", r#"{"text":"!"}"#],
    ));
    assert_eq!(
        retitled,
        json!([{ "route": "/a", "title": "!" }, { "route": "/b", "title": "B!", "data": { "tags": [1] }, "extra": { "c": 2 } }])
    );

    let around = |more: &[&str]| {
        run(
            &project,
            &[&["around", "--options", r#"{"action":"on"}"#], more].concat(),
        )
    };
    assert_eq!(around(&["--route", "/a"]).stdout, "<h1>/A</h1>");
    assert_eq!(
        printed(around(&["--hook", "pre-render"])),
        json!({ "route": "/", "title": "prepared" })
    );
    assert_eq!(
        printed(around(&["--hook", "pre-render", "--route", "/skipped"])),
        json!(null)
    );
    around(&["--hook", "before-all"])
        .succeeds()
        .says("[around] before");
    around(&["routes.json"])
        .succeeds()
        .says("[around] 2 routes are done");
    around(&["routes.json", "--hook", "all-done"])
        .succeeds()
        .says("meta/paths.txt");
    project.write("a.loud", "[quiet]");
    assert_eq!(
        run(&project, &["shout", "a.loud"]).stdout,
        "<h1>[QUIET]</h1>"
    );
}

#[test]
fn run_says_what_it_lacks() {
    let project = appless(json!({}));
    project.write("routes.json", r#"[{ "title": "A" }]"#);
    project.write("entry.json", r#"{ "x": 1 }"#);
    for (arguments, message) in [
        (&["nte", "page.html"][..], "did you mean \"note\"?"),
        (&["note"], "needs a page to work on"),
        (&["note", "none.html"], "cannot read none.html"),
        (
            &["note", "page.html", "--hook", "router"],
            "has only: post-process-html",
        ),
        (&["around", "page.html"], "pick one with --hook"),
        (&["plugins/probe.wasm", "page.html"], "pick one with --name"),
        (&["json", "--route", "/:x"], "the config has no route /:x"),
        (
            &["retitleLate", "routes.json"],
            "routes.json: a route cannot be read",
        ),
        (
            &["retitleLate", "page.html"],
            "no hook of plugin \"retitleLate\" fits page.html",
        ),
        (&["note", "routes.json"], "fits routes.json"),
        (&["note", "plugins"], "name a file, not a folder"),
        (&["page.html"], "name its .wasm file"),
        (
            &["json", "entry.json", "--route", "/:x"],
            "entry.json: /:x.x",
        ),
    ] {
        run(&project, arguments).fails().says(message);
    }
    run(
        &project,
        &["plugins/probe.wasm", "page.html", "--name", "edit"],
    )
    .succeeds()
    .says("<li>new</li>");
}

#[test]
fn new_overwrites_nothing_and_takes_only_a_plain_name() {
    let project = Project::empty();
    project.write("taken/main.c", "mine");
    project
        .run(&["plugin", "new", "taken", "--lang", "c"])
        .fails()
        .says("taken exists already");
    assert_eq!(project.read("taken/main.c"), "mine");
    project
        .run(&["plugin", "new", "json", "--lang", "c"])
        .succeeds()
        .says("is the name of a built-in");
    for name in ["../up", "a\"b", "1st", ""] {
        assert_eq!(
            project.run(&["plugin", "new", name, "--lang", "c"]).code,
            Some(2)
        );
    }
}
