//! The order and effect of each hook.

use serde_json::{Value, json};

use super::{assert_gives, doing, notes, noting, one_page, probed, rendered};
use crate::support::{Project, Run, Server, assert_has};

#[test]
fn seo_href_optimise_adds_slashes_and_rel() {
    let config =
        json!({ "extraRoutes": ["/", "/café"], "defaultPostRenderers": ["seoHrefOptimise"] });
    let project = Project::plain(config.clone());
    let links = r#"<a href="/caf%C3%A9"></a><a href="/café#x"></a><a href="/other"></a><a href="//e.org" rel="me"></a>"#;
    project.write("app/content.html", links);
    project.run(&["--routeFilter", "/"]).succeeds();
    let expected = links
        .replace("%A9\"", "%A9/\"")
        .replace("\"me\"", "\"me noreferrer noopener\"");
    assert_has(&project.page(""), &expected);

    let mut config = config;
    config["outputStyle"] = json!("file");
    project.configure(config);
    project.build();
    assert_has(&project.out("café.html"), r#"<a href="/caf%C3%A9">"#);
}

#[test]
fn a_route_list_replaces_the_defaults_unless_it_splices_them_in() {
    let project = probed(json!({
        "defaultPostRenderers": ["note"],
        "plugins": { "note": noting("default"), "otherNote": noting("own") },
        "routes": {
            "/defaults": {},
            "/none": { "postRenderers": [] },
            "/own": { "postRenderers": ["otherNote"] },
            "/both": { "postRenderers": ["otherNote", "...defaults", "otherNote"] },
            "/overridden": { "plugins": { "note": noting("for this route") } },
        },
    }));
    project.build();
    let expected = [
        "<!--default-->",
        "",
        "<!--own-->",
        "<!--own--><!--default--><!--own-->",
        "<!--for this route-->",
    ];
    assert_eq!(
        ["defaults", "none", "own", "both", "overridden"].map(|route| notes(&project, route)),
        expected
    );
}

#[test]
fn route_process_plugins_run_by_priority() {
    let page =
        json!({ "route": "a/?x", "title": "T", "data": { "tags": ["x"], "route": "/wrong" } });
    let mut config = json!({
        "routes": { "/a": { "type": "listed", "pages": [page] } },
        "plugins": { "retitleLate": noting(" late"), "retitleEarly": noting(" early") },
    });
    let project = probed(config.clone());
    project.build().says("gave a/?x, which is cut at ? or #");
    assert_eq!(
        project.out("assets/scully-routes.json"),
        r#"[{"route":"/a","title":"T early late","tags":["x"]}]"#
    );

    config["plugins"]["retitleLate"]["priority"] = json!(1);
    project.configure(config);
    project.run(&["routes", "--json"]).says("T late early");
}

#[test]
fn a_failing_route_process_plugin_stops_the_build_whatever_the_flag_says() {
    let project = probed(
        json!({ "extraRoutes": "/", "plugins": { "retitleLate": { "options": { "action": "fail" } } } }),
    );
    project
        .run(&["--pluginsError=false"])
        .fails()
        .says("plugin \"retitleLate\" failed: told to fail")
        .says("help: stop telling it to");
    assert!(!project.path("dist").exists());
}

#[test]
fn a_failing_post_renderer_fails_its_page_or_is_passed_over() {
    let project = probed(json!({
        "plugins": { "note": { "options": { "action": "panic" } }, "otherNote": noting("after") },
        "routes": { "/dom": { "postRenderers": ["spoil"] }, "/html": { "postRenderers": ["note", "otherNote"] }, "/fine": {} },
    }));
    let run = project
        .run(&[])
        .fails()
        .says("× /dom: plugin \"spoil\" failed: gave up halfway");
    run.says("× /html: plugin \"note\" failed: it crashed")
        .says("told to panic");
    assert_eq!(
        ["dom", "html", "fine"].map(|route| project.has_page(route)),
        [false, false, true]
    );

    project
        .run(&["--pluginsError=false"])
        .succeeds()
        .says("⚠ /dom: plugin \"spoil\" failed");
    assert_has(&project.page("dom"), "<p>Content</p>");
    assert_eq!(notes(&project, "html"), "<!--after-->");
}

#[test]
fn the_hooks_around_the_pages_run_and_a_render_plugin_needs_no_browser() {
    let route = json!({ "renderPlugin": "around" });
    let project = probed(
        json!({ "routes": { "/a": route, "/skipped": route }, "plugins": { "around": { "options": { "action": "on" } } } }),
    );
    let output = project
        .command(&[])
        .env("SCULLY_PUPPETEER_EXECUTABLE_PATH", "/nowhere")
        .output();
    Run::from(output.unwrap())
        .succeeds()
        .says("[around] before, with 0 routes\n[around] 2 routes are done")
        .says("1 route skipped by plugin \"around\"")
        .says("filtered: false");
    assert_eq!(project.page("a"), "<h1>PREPARED</h1>");
    assert!(!project.has_page("skipped"));
    assert_eq!(project.out("meta/paths.txt"), "/a /skipped");
    assert_eq!(project.out("meta/skipped.txt"), "/skipped");
    project
        .run(&["--routeFilter", "/a"])
        .succeeds()
        .says("filtered: true")
        .never_says("no bytes");
}

#[test]
fn a_plugin_that_skips_every_page_does_not_empty_the_site() {
    let project = probed(json!({ "routes": { "/a": rendered(&[]) } }));
    project.build();
    project.configure(json!({ "routes": { "/skipped": rendered(&[]) } }));
    project
        .run(&[])
        .fails()
        .says("plugin \"around\" skipped pages until none was left");
    assert!(project.has_page("a"));
}

#[test]
fn a_post_renderer_that_nothing_names_is_pointed_out() {
    let project = one_page(
        &["note"],
        json!({ "note": noting("a"), "otherNote": noting("b") }),
    )
    .with_plugin("bare.wasm");
    let run = project
        .build()
        .says("Plugin \"bare\" did not run")
        .says("Plugin \"otherNote\" did not run");
    assert_eq!(run.log.matches("did not run").count(), 2);
}

#[test]
fn state_lasts_one_call_unless_the_manifest_asks_for_more() {
    let counting = doing("count", "");
    let project = one_page(
        &["note", "note", "worker", "worker", "keeper", "keeper"],
        json!({ "note": counting, "worker": counting, "keeper": counting }),
    );
    assert_gives(
        &project,
        &[1, 1, 1, 2, 1, 2]
            .map(|n| format!("call {n}"))
            .join("--><!--"),
    );
}

#[test]
fn one_instance_sees_every_page_and_then_the_end_of_the_build() {
    let routes: Value = (0..50)
        .map(|n| (format!("/{n}"), rendered(&["census"])))
        .collect();
    let project = probed(json!({ "routes": routes }));
    project.build();
    assert_eq!(project.out("census.txt"), "50");
}

#[test]
fn plugins_work_on_several_pages_at_once_while_the_browser_goes_on() {
    // The first two pages stay in their plugin until the browser has rendered all the others.
    let meeting = Server::meeting(&["/a", "/b", "/last"]);
    let waiting = |path: &str| {
        let url = meeting.at(path);
        json!({ "postRenderers": ["note"], "plugins": { "note": { "options": { "ping": url, "action": "fetch", "target": url } } } })
    };
    let mut routes = json!({ "/a": waiting("/a"), "/b": waiting("/b") });
    (0..6).for_each(|n| routes[format!("/{n}")] = json!({}));
    routes["/last"] = waiting("/last");
    let project = probed(
        json!({ "routes": routes, "maxRenderThreads": 2, "plugins": { "note": { "allow": { "http": [meeting.url] } } } }),
    );
    project.build();
    assert_eq!(
        ["a", "b"].map(|route| notes(&project, route)),
        ["<!--met-->"; 2]
    );
}

#[test]
fn a_site_that_plugins_render_needs_no_app_and_starts_no_browser() {
    let project = Project::empty().with_plugin("probe.wasm");
    project.write("browser", "#!/bin/sh\ntouch \"$0.started\"\n");
    std::fs::set_permissions(
        project.path("browser"),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )
    .unwrap();
    let build = |routes: Value| {
        project.write(
            "stillpage.config.json",
            json!({ "bareProject": true, "routes": routes }).to_string(),
        );
        let mut command = project.command(&[]);
        Run::from(
            command
                .env("SCULLY_PUPPETEER_EXECUTABLE_PATH", project.path("browser"))
                .output()
                .unwrap(),
        )
    };
    build(json!({ "/a": rendered(&[]), "/b": {} }))
        .fails()
        .says("/b needs an app: there is no angular.json");
    assert!(!project.path("dist").exists());
    build(json!({ "/a": rendered(&[]) })).succeeds();
    assert_eq!(project.page("a"), "<h1>/A</h1>");
    assert!(!project.path("browser.started").exists());
}

#[test]
fn emitted_files_neither_replace_pages_nor_race_each_other() {
    let emitting = |action, target| {
        probed(json!({
            "routes": { "/a": rendered(&["note"]), "/b": rendered(&["note"]), "/c": rendered(&[]) },
            "plugins": { "note": doing(action, target) },
        }))
    };
    emitting("emit", "same.txt").build();
    let run = emitting("emitPath", "differs.txt").run(&[]).fails();
    run.says("plugin \"note\" emitted differs.txt: ")
        .says("has other contents for that file");

    let project = emitting("emit", "c/index.html");
    project
        .run(&[])
        .fails()
        .says("/a: plugin \"note\" emitted c/index.html: that is the file of the page /c");
    assert_eq!(project.page("c"), "<h1>/C</h1>");
    emitting("emit", "a/index.html")
        .run(&[])
        .fails()
        .says("/a: plugin \"note\" emitted a/index.html: that is the file");
}

#[test]
fn a_page_that_fails_emits_nothing() {
    let project = probed(json!({
        "routes": { "/a": rendered(&["note", "otherNote"]), "/b": rendered(&[]) },
        "plugins": { "note": doing("emit", "a.txt"), "otherNote": doing("fail", "") },
    }));
    project.run(&[]).fails();
    assert!(project.has_page("b") && !project.has("a.txt"));
}

#[test]
fn the_summary_and_the_stats_give_each_plugins_own_time() {
    let project = one_page(
        &["note", "note"],
        json!({ "note": doing("call", "otherNote"), "otherNote": doing("sleep", "100") }),
    );
    let log = project.build().log;
    assert!(
        regex::Regex::new(r"\n  otherNote +\d+\.\d\d s  post-process-html, 2 calls\n")
            .unwrap()
            .is_match(&log),
        "{log}"
    );
    assert!(!project.path("scullyStats.json").exists());

    project.run(&["--stats"]).succeeds();
    let stats: Value = serde_json::from_str(&project.read("scullyStats.json")).unwrap();
    let ms = |name: &str| {
        stats["pluginTimings"][format!("postProcessByHtml:{name}")]
            .as_f64()
            .unwrap()
    };
    assert_eq!(stats["numberOfRoutes"], 1);
    assert!(ms("otherNote") >= 200.0);
    // Had the caller's time included the callee's, the two would not fit into the phase.
    assert!(ms("note") + ms("otherNote") <= 1000.0 * stats["renderingPages"].as_f64().unwrap());
}
