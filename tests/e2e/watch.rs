//! `--watch`.

use std::fs;
use std::process::Stdio;

use serde_json::json;

use crate::support::{Answer, Project, Running, Server, assert_has, browser};

const IDLE: &str = "Watching for changes";

fn watch(project: &Project) -> Running {
    let running = Running::start(project.command(&["--watch", "--port", "0"]));
    running.until(IDLE);
    running
}

/// One change may be seen as two, so this waits for the build that has all of it.
#[track_caller]
fn comes_to_show(running: &Running, path: &str, text: &str) {
    running.until(IDLE);
    while !running.get(path).body.contains(text) {
        running.until(IDLE);
    }
}

fn app(text: &str) -> String {
    format!(
        "document.querySelector('app-root').innerHTML = '{text}<scully-content></scully-content>';"
    )
}

fn children(running: &Running) -> String {
    let tasks = fs::read_dir(format!("/proc/{}/task", running.child.id())).unwrap();
    String::from_iter(
        tasks
            .flatten()
            .filter_map(|task| fs::read_to_string(task.path().join("children")).ok()),
    )
}

#[test]
fn it_follows_the_app_content_config_and_plugins_with_one_browser() {
    let project = Project::empty();
    project.copy("tests/sites/plain", "app");
    project.write("app/main.js", app("app one"));
    let config = |extra: &str| {
        format!(
            "import './scully/own'; export const config = {{ distFolder: 'app', sourceRoot: 'scully', bareProject: true, defaultPostRenderers: ['own', 'dropped'], extraRoutes: '{extra}', routes: {{ '/blog/:slug': {{ type: 'contentFolder', slug: {{ folder: 'blog' }} }} }} }};"
        )
    };
    let plugin = |name: &str, text: &str| {
        format!(
            "require('@scullyio/scully').registerPlugin('render', '{name}', (html) => html + {text});"
        )
    };
    project.write("scully.site.config.ts", config("/"));
    project.write(
        "scully/own.ts",
        plugin("own", "require('fs').readFileSync('data/note.txt')"),
    );
    project.write("data/note.txt", "data one");
    project.write("plugins/dropped.js", plugin("dropped", "''"));
    project.write("blog/deep/a.md", "post one");
    let mut running = watch(&project);
    let browser = children(&running);
    assert!(!browser.is_empty());

    for (file, contents, path, text) in [
        (
            "blog/deep/a.md",
            "post two".to_owned(),
            "/blog/deep/a/",
            "post two",
        ),
        (
            "blog/new/er/b.md",
            "new post".to_owned(),
            "/blog/new/er/b/",
            "new post",
        ),
        (
            "blog/new/er/b.md",
            "changed post".to_owned(),
            "/blog/new/er/b/",
            "changed post",
        ),
        ("app/main.js", app("app two"), "/", "app two"),
        ("data/note.txt", "data two".to_owned(), "/", "data two"),
        ("scully/own.ts", plugin("own", "'own two'"), "/", "own two"),
        (
            "plugins/dropped.js",
            plugin("dropped", "'dropped two'"),
            "/",
            "dropped two",
        ),
        (
            "scully.site.config.ts",
            config("/added"),
            "/added/",
            "app two",
        ),
    ] {
        project.write(file, contents);
        comes_to_show(&running, path, text);
    }
    assert_eq!(children(&running), browser);

    // As `ng build` does it.
    fs::remove_dir_all(project.path("app")).unwrap();
    running.until("there is no built app");
    project.copy("tests/sites/plain", "app");
    project.write("app/main.js", app("app three"));
    comes_to_show(&running, "/added/", "app three");

    running.type_line("r");
    running.until("Wrote 3 pages");
    running.type_line("q");
    assert!(running.child.wait().unwrap().success());
    assert!(!fs::exists(format!("/proc/{}", browser.trim())).unwrap());
}

#[test]
fn it_survives_failed_builds_and_serves_the_earlier_site() {
    let project = Project::plain(json!({ "extraRoutes": "/a" }));
    project.build();
    project.write("plugins/p.js", "const = ;");
    let running = watch(&project);
    assert_has(&running.get("/a/").body, "<h1>/a</h1>");
    fs::remove_file(project.path("plugins/p.js")).unwrap();
    running.until("Wrote 1 page");

    fs::remove_file(project.path("stillpage.config.json")).unwrap();
    running.until("stillpage.config.json has gone");
    project.write("stillpage.config.json", "{ bareProject: ");
    running.until("stillpage.config.json:1");
    assert_has(&running.get("/a/").body, "<h1>/a</h1>");
    project.configure(json!({ "extraRoutes": "/b" }));
    comes_to_show(&running, "/b/", "<h1>/b</h1>");
}

#[test]
fn what_a_build_writes_starts_no_other() {
    let project = Project::plain(
        json!({ "extraRoutes": "/", "plugins": { "p": { "allow": { "write": ["made"] } } } }),
    );
    project.write("made/first", "");
    let code = "const fs = require('fs'); require('stillpage').registerPlugin('allDone', 'p', () => fs.writeFileSync(`made/${fs.readdirSync('made').length}`, ''));";
    project.write("plugins/p.js", code);
    let running = watch(&project);
    for text in ["one", "two"] {
        project.write("app/main.js", app(text));
        assert_has(&running.until(IDLE), "app/main.js has changed");
    }
}

#[test]
fn an_open_tab_is_reloaded() {
    let beacon = Server::start(|_| Answer::text(""));
    let telling = |name: &str| {
        format!(
            "if (window.ScullyIO === 'generated') fetch('{}/{name}');{}",
            beacon.url,
            app(name)
        )
    };
    let project = Project::plain(json!({ "extraRoutes": "/" }));
    project.write("app/main.js", telling("first"));
    let running = watch(&project);
    assert!(!project.page("").contains("reload"));

    let profile = tempfile::TempDir::new().unwrap();
    let mut command = browser(&profile);
    command
        .args([
            "--remote-debugging-port=0",
            &format!("http://127.0.0.1:{}/", running.port),
        ])
        .stderr(Stdio::null());
    let tab = Group(
        std::os::unix::process::CommandExt::process_group(&mut command, 0)
            .spawn()
            .unwrap(),
    );
    beacon.wait_for("/first");
    project.write("app/main.js", telling("second"));
    beacon.wait_for("/second");
    drop(tab);
    assert_eq!(beacon.count("/first"), 1);
}

/// Debian's browser is a script, so its whole group must be ended.
struct Group(std::process::Child);

impl Drop for Group {
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process_group};
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.wait();
    }
}
