//! Scripts in the plugin folder.

use std::process::Command;

use serde_json::json;

use super::{notes, scripted};
use crate::support::{Answer, Project, Run, Server, assert_has, fixture};

fn noting(name: &str, expression: &str) -> String {
    format!(
        "import {{ registerPlugin }} from 'stillpage';\nimport * as fs from 'fs';\nregisterPlugin('postProcessByHtml', '{name}', async (html) => html + ({expression}));"
    )
}

#[test]
fn the_template_runs_and_checks_against_the_shipped_types() {
    let project = Project::plain(json!({ "extraRoutes": "/a" }));
    project
        .run(&["plugin", "new", "links", "--lang", "ts"])
        .succeeds()
        .says("Wrote plugins/links.ts");
    project
        .run(&["plugin", "new", "links", "--lang", "ts"])
        .fails()
        .says("exists already");
    project.write("page.html", r#"<a href="https://example.com">A</a>"#);
    for plugin in ["links", "plugins/links.ts"] {
        project
            .run(&["plugin", "run", plugin, "page.html"])
            .succeeds()
            .says(r#"rel="noopener" data-from="/""#);
    }
    project.configure(json!({ "extraRoutes": "/a", "defaultPostRenderers": ["links"], "plugins": { "links": { "options": { "rel": "me" } } } }));
    project.write(
        "app/main.js",
        "document.querySelector('app-root').innerHTML = '<a href=https://example.com>A</a>';",
    );
    project.build();
    assert_has(&project.page("a"), r#"rel="me" data-from="/a""#);

    let check = || {
        let mut tsc = Command::new(fixture("node_modules/.bin/tsc"));
        tsc.args([
            "--strict",
            "--noEmit",
            "--target",
            "es2022",
            "--skipLibCheck",
            "links.ts",
            "stillpage.d.ts",
        ]);
        Run::from(tsc.current_dir(project.path("plugins")).output().unwrap())
    };
    check().succeeds();
    project.write(
        "plugins/links.ts",
        project
            .read("plugins/links.ts")
            .replace("'postProcessByDom'", "'router'"),
    );
    check().says("error TS2345");
}

#[test]
fn a_script_gets_only_what_is_granted() {
    let server = Server::start(|_| Answer::text("served"));
    let fetch = format!("await (await fetch('{}')).text()", server.url);
    for (expression, allow, refusal, note) in [
        (
            "fs.readFileSync('secret.txt', 'utf8')",
            json!({ "read": ["secret.txt"] }),
            "it may not read",
            "secret",
        ),
        (
            "require('../secret.json')",
            json!({ "read": ["secret.json"] }),
            "it may not read",
            "1",
        ),
        (
            "fs.writeFileSync('made.txt', 'x') ?? 'wrote'",
            json!({ "write": ["made.txt"] }),
            "it may not write",
            "wrote",
        ),
        (
            &fetch,
            json!({ "http": [server.url] }),
            "it may not reach",
            "served",
        ),
    ] {
        let config = |allow| json!({ "extraRoutes": "/", "defaultPostRenderers": ["note"], "plugins": { "note": { "allow": allow } } });
        let project = Project::plain(config(json!({})));
        project.write("secret.txt", "secret");
        project.write("secret.json", "1");
        project.write("plugins/note.ts", noting("note", expression));
        project
            .run(&[])
            .fails()
            .says(refusal)
            .says(r#"add to stillpage.config.json:  "plugins": { "note": { "allow""#);
        assert!(!project.path("made.txt").exists());
        project.configure(config(allow));
        project.build();
        assert_eq!(notes(&project, ""), note);
    }
    assert_eq!(server.asked().len(), 1);
}

#[test]
fn a_script_sees_only_the_variables_that_are_granted_and_no_arguments() {
    let project = Project::plain(
        json!({ "extraRoutes": "/", "defaultPostRenderers": ["note"], "plugins": { "note": { "allow": { "env": ["GIVEN"] } } } }),
    );
    project.write(
        "plugins/other-name.js",
        noting("note", "JSON.stringify([process.env, process.argv.length])"),
    );
    Run::from(
        project
            .command(&["--stats"])
            .envs([("GIVEN", "1"), ("KEPT", "2")])
            .output()
            .unwrap(),
    )
    .succeeds();
    assert_eq!(notes(&project, ""), r#"[{"GIVEN":"1"},2]"#);
}

#[test]
fn a_file_that_another_imports_is_no_plugin_of_its_own() {
    let project = scripted(
        "import './plugins/imported';",
        "extraRoutes: '/', defaultPostRenderers: ['imported', 'dropped']",
    );
    project.write(
        "plugins/imported.js",
        noting("imported", "fs.existsSync('app')"),
    );
    project.write(
        "plugins/dropped.ts",
        "import { text } from './helper';".to_owned() + &noting("dropped", "text"),
    );
    project.write("plugins/helper.ts", "export const text = '+helper';");
    project.write("plugins/webpack.js", "require('not-installed');");
    project
        .build()
        .says("plugins/dropped.ts is loaded, though the config does not import it")
        .says("a file in the plugin folder is left out: plugins/webpack.js:1")
        .never_says("helper.ts");
    assert_eq!(notes(&project, ""), "true+helper");
}

#[test]
fn a_script_that_is_faulty_or_not_the_pinned_one_stops_the_build() {
    let project = Project::plain(json!({ "extraRoutes": "/" }));
    project.write("plugins/p.ts", "\nconst a = ;");
    project.run(&[]).fails().says("plugins/p.ts:2: ");
    project.write("plugins/q.js", "const a: number = 1;");
    project.write("plugins/p.ts", "");
    project.run(&[]).fails().says("end the file's name in .ts");
    std::fs::remove_file(project.path("plugins/q.js")).unwrap();
    project.write(
        "plugins/p.ts",
        "require('stillpage').setPluginConfig('rss', { title: 'Mine' });",
    );
    project
        .run(&[])
        .fails()
        .says("may not set up the plugin \"rss\"");
    project.write("plugins/p.ts", "console.log('it has run');");
    project
        .run(&["routes"])
        .succeeds()
        .says("plugins/p.ts registers no plugin");
    project.configure(json!({ "plugins": { "p": { "sha256": "0".repeat(64) } } }));
    project
        .run(&[])
        .fails()
        .says("plugins/p.ts is not the file that was pinned")
        .never_says("it has run");
}
