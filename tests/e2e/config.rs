//! The config file and the command line: what is accepted, and how faults are reported.

use serde_json::json;

use crate::support::{Project, Run};

fn with_text(text: impl AsRef<[u8]>) -> Run {
    let project = Project::plain(json!({}));
    project.write("stillpage.config.json", text);
    project.run(&["routes", "--json", "--dist", "app"])
}

#[test]
fn a_fault_is_reported_with_file_line_key_and_remedy() {
    for (line, message, help) in [
        (
            r#""outdir": "x""#,
            r#"outdir: unknown key "outdir""#,
            r#"did you mean "outDir"?"#,
        ),
        (
            r#""isolation": "tabs""#,
            r#"isolation: unknown value "tabs""#,
            r#"did you mean "tab"?"#,
        ),
        (
            r#""timeoutMs": "5s""#,
            r#"timeoutMs: expected a whole number above zero, found string "5s""#,
            "",
        ),
        (
            r#""extraRoutes": [1]"#,
            "extraRoutes: expected a string or a list of strings",
            "",
        ),
        (
            r#""siteUrl": "example.com""#,
            "siteUrl: expected a full URL",
            "https://example.com",
        ),
        (
            r#""bareProject": true"#,
            r#""bareProject" is set twice"#,
            "keep one",
        ),
        (
            r#""version": 2, "future": 1"#,
            "version: this stillpage reads version 1",
            "upgrade",
        ),
        (
            r#""thumbnails" true"#,
            "Expected colon",
            "this must be JSON",
        ),
        (
            r#""plugins": { "jsn": {} }"#,
            r#"plugins.jsn: there is no plugin "jsn""#,
            r#""json"?"#,
        ),
        (
            r#""defaultPostRenderers": ["seoHrefOptimize"]"#,
            "defaultPostRenderers.0: there is no post-renderer",
            r#""seoHrefOptimise"?"#,
        ),
        (
            r#""routes": { "/a": { "type": "ignore" } }"#,
            r#"routes./a.type: there is no router "ignore""#,
            r#""ignored"?"#,
        ),
        (
            r#""routes": { "/a": { "postRenderer": [] } }"#,
            "routes./a.postRenderer: unknown key",
            r#""postRenderers"?"#,
        ),
        (
            r#""routes": { "/:a": { "type": "default" } }"#,
            r#"routes./:a.type: "default" has no values for :a"#,
            "",
        ),
        (
            r#""routes": { "/:a": { "type": "json", "a": { "uri": "/" } } }"#,
            r#"routes./:a.a.uri: unknown key "uri""#,
            r#""url"?"#,
        ),
        (
            r#""routes": { "": {}, "/": {} }"#,
            r#"routes./: this is the same route as """#,
            "keep one",
        ),
    ] {
        with_text(format!(
            "{{\n  // A comment\n  \"bareProject\": true,\n  {line}\n}}"
        ))
        .fails()
        .says(&format!("stillpage.config.json:4: {message}"))
        .says(help);
    }
}

#[test]
fn all_faults_of_plugins_are_reported_together() {
    let routes = json!({ "/:a": { "type": "json" }, "/b": { "type": "none" } });
    with_text(json!({ "routes": routes }).to_string())
        .fails()
        .says(":a has no source")
        .says("no router \"none\"");
}

#[test]
fn a_config_reads_the_same_however_it_was_saved() {
    let text =
        "{\r\n  /* routes */ \"extraRoutes\": [\"/é\",],\r\n  \"bareProject\": true,\r\n}\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        let bytes: Vec<u8> = bytes;
        assert_eq!(with_text(bytes).succeeds().routes(), ["/é"]);
    }
    with_text(b"{\n\"extraRoutes\": \"/\xE9\" }")
        .fails()
        .says("stillpage.config.json:2 is not UTF-8");
}

#[test]
fn every_key_of_scully_is_accepted() {
    let config = json!({
        "projectName": "app", "projectRoot": "./src", "sourceRoot": "src", "homeFolder": ".", "target": "targets",
        "distFolder": "app", "outDir": "./out", "outHostFolder": "out", "hostFolder": "app", "routes": {},
        "extraRoutes": ["/a"], "defaultPostRenderers": [], "bareProject": true,
        "guessParserOptions": { "excludedFiles": [] }, "inlineStateOnly": false, "thumbnails": false,
        "maxRenderThreads": 4, "ignoreResourceTypes": ["image", "websocket"], "puppeteerLaunchOptions": {},
        "appPort": 1, "staticPort": 2, "reloadPort": 3, "hostName": "localhost", "hostUrl": "http://localhost:4200",
        "proxyConfig": "", "handle404": "index", "spsModulePath": "src/sps.ts",
    });
    let run = with_text(config.to_string()).succeeds();
    assert_eq!(run.routes(), ["/a"]);
}

#[test]
fn flags_beat_the_config_and_are_relative_to_the_working_directory() {
    let project = Project::plain(json!({ "extraRoutes": "/a", "outDir": "unused" }));
    project.copy("tests/sites/plain", "deep/other");
    project.write("deep/other/content.html", "other");
    let output = project
        .command(&["build", "--dist", "other", "--out", "site"])
        .current_dir(project.path("deep"))
        .output();
    Run::from(output.unwrap()).succeeds();
    assert!(
        project
            .read("deep/site/a/index.html")
            .contains("</h1>other")
    );
    assert!(!project.path("unused").exists());
}

#[test]
fn another_config_can_be_named() {
    let project = Project::plain(json!({ "extraRoutes": "/a" }));
    project.write(
        "staging.json",
        project.read("stillpage.config.json").replace("/a", "/b"),
    );
    assert_eq!(
        project
            .run(&["routes", "--json", "--configFile", "staging.json"])
            .routes(),
        ["/b"]
    );
    project
        .run(&["--configFile", "missing.json"])
        .fails()
        .says("missing.json");
}

#[test]
fn bad_usage_exits_with_2() {
    for arguments in [
        &["--isolation", "none"][..],
        &["--routeFilters", "/"],
        &["bild"],
    ] {
        assert_eq!(Project::empty().run(arguments).code, Some(2));
    }
    Project::empty()
        .run(&["--version"])
        .succeeds()
        .says("stillpage 0.");
}
