//! Loading plugins, and the order and effect of their hooks.

use serde_json::{Value, json};

use crate::support::{Project, Run, assert_has};

pub fn probed(config: Value) -> Project {
    Project::plain(config).with_plugin("probe.wasm")
}

/// What HTML plugins have appended to a page.
pub fn notes(project: &Project, route: &str) -> String {
    project
        .page(route)
        .split_once("</html>")
        .unwrap()
        .1
        .to_owned()
}

fn noting(text: &str) -> Value {
    json!({ "options": { "text": text } })
}

#[test]
fn a_dropped_in_plugin_takes_its_name_from_its_file() {
    let project =
        Project::plain(json!({ "extraRoutes": "/", "defaultPostRenderers": ["external_links"] }))
            .with_plugin("external_links.wasm");
    project.write(
        "app/content.html",
        r#"<a href="https://example.com">a</a><a href="/">b</a>"#,
    );
    project.build();
    assert_has(
        &project.page(""),
        r#"<a href="https://example.com" target="_blank">a</a><a href="/">b</a>"#,
    );

    std::fs::rename(
        project.path("plugins/external_links.wasm"),
        project.path("plugins/seoHrefOptimise.wasm"),
    )
    .unwrap();
    project.configure(json!({ "extraRoutes": "/", "defaultPostRenderers": ["seoHrefOptimise"] }));
    project
        .build()
        .says("plugins/seoHrefOptimise.wasm replaces the built-in plugin \"seoHrefOptimise\"");
    assert_has(
        &project.page(""),
        r#"<a href="https://example.com" target="_blank">"#,
    );
}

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
fn dom_plugins_edit_the_page_before_html_plugins_see_it() {
    let project = probed(
        json!({ "extraRoutes": "/", "defaultPostRenderers": ["note", "edit"], "plugins": { "note": noting("last") } }),
    );
    project.write(
        "app/content.html",
        r#"<ul><li class="a">1</li><li class="b">2</li><li>3</li></ul>"#,
    );
    project.build();
    let list = r#"<ul><li class="b">&lt;copy&gt; &amp; more</li><li class="a">1</li><li class="b">2</li><li>new</li><!--end--></ul><output>"#;
    assert_has(&project.page(""), list);
    assert_eq!(
        project.shown(""),
        [r#"[true,"<li class=\"a\">1</li>","3",true,true,true]"#]
    );
    assert_eq!(notes(&project, ""), "<!--last-->");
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
        .says("1 route skipped");
    assert_eq!(project.page("a"), "<h1>PREPARED</h1>");
    assert!(!project.has_page("skipped"));
    assert_eq!(project.out("meta/paths.txt"), "/a /skipped");
}

#[test]
fn a_file_that_is_no_plugin_is_named_with_its_fault() {
    let whole = std::fs::read(crate::support::fixture(
        "target/wasm/wasm32-wasip2/plugin/probe.wasm",
    ))
    .unwrap();
    for (bytes, fault) in [
        (&b""[..], "this is not WebAssembly"),
        (b"\0asm\x01\0\0\0", "this is a core module"),
        (b"\0asm\x0d\0\x01\0", "this component has no hook"),
        (&whole[..5000], "this component is damaged"),
    ] {
        let project = Project::plain(json!({ "extraRoutes": "/", "pluginFolder": "own" }));
        project.write("own/bad.wasm", bytes);
        project
            .run(&["routes"])
            .fails()
            .says(&format!("own/bad.wasm: {fault}"));
    }
}

#[test]
fn compiled_plugins_are_cached_and_a_damaged_cache_only_costs_time() {
    let project = Project::plain(json!({ "routes": { "/a": {} } }));
    let run = || {
        Run::from(
            project
                .command(&["routes"])
                .env("XDG_CACHE_HOME", project.path("cache"))
                .output()
                .unwrap(),
        )
    };
    let compiled = || {
        let mut files = crate::support::files_in(&project.path("cache"));
        files.retain(|_, bytes| bytes.len() > 10_000);
        files
    };
    run().succeeds();
    // Only the one built-in that the config uses.
    let first = compiled();
    assert_eq!(first.len(), 1);
    let name = format!("cache/{}", first.keys().next().unwrap());
    let modified = || project.path(&name).metadata().unwrap().modified().unwrap();
    let before = modified();
    run().succeeds();
    assert_eq!(modified(), before);

    project.write(&name, "damaged");
    run().succeeds().says("/a");
    assert_eq!(compiled().len(), 1);
}

#[test]
fn a_component_with_one_function_and_no_manifest_is_a_plugin() {
    let project = Project::plain(json!({ "extraRoutes": "/a", "defaultPostRenderers": ["bare"] }))
        .with_plugin("bare.wasm");
    project.build();
    assert_eq!(notes(&project, "a"), "<!--/a-->");
}

#[test]
fn two_files_cannot_offer_one_name() {
    let project = probed(json!({ "extraRoutes": "/" }));
    std::fs::copy(
        project.path("plugins/probe.wasm"),
        project.path("plugins/copy.wasm"),
    )
    .unwrap();
    project
        .run(&["routes"])
        .fails()
        .says("plugins/copy.wasm and plugins/probe.wasm both offer a plugin");
}
