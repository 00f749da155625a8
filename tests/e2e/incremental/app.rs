//! Changes to the built app, its data and its routes.

use std::collections::BTreeMap;
use std::fs::File;
use std::time::SystemTime;

use serde_json::{Value, json};

use super::{assert_as_full, counted, counts, edit, increment, rebuild, remove};
use crate::support::{Project, assert_has, files_in};

const CONFIG: &str = "stillpage.config.json";

fn shop(mut config: Value) -> Project {
    let id = json!({ "url": "/api/products.json", "property": "id" });
    config["routes"] = json!({ "/products/:id": { "type": "json", "id": id } });
    config["defaultPostRenderers"] = json!(["seoHrefOptimise"]);
    Project::of("examples/shop/dist/shop/browser", config)
}

fn describe_anew(project: &Project, product: u8) {
    let file = format!("app/api/products/{product}.json");
    edit(project, &file, "made to order", "in the sale");
}

fn modified(project: &Project, path: &str) -> SystemTime {
    project.path(path).metadata().unwrap().modified().unwrap()
}

fn output_times(project: &Project) -> BTreeMap<String, SystemTime> {
    let timed = |name| {
        let time = modified(project, &format!("dist/static/{name}"));
        (name, time)
    };
    let names = files_in(&project.path("dist/static")).into_keys();
    names.map(timed).collect()
}

#[test]
fn with_no_change_no_browser_starts_and_no_file_is_touched() {
    let config = json!({ "siteUrl": "https://example.com", "plugins": { "sitemap": {} } });
    let project = shop(config);
    increment(&project, [14, 0, 0]);
    let times = output_times(&project);
    rebuild(&project, [0, 0, 14]);
    assert_eq!(output_times(&project), times);
}

#[test]
fn a_plain_build_keeps_the_times_of_unchanged_files_and_discards_the_captures() {
    let project = Project::plain(json!({ "extraRoutes": ["/", "/a"] }));
    increment(&project, [2, 0, 0]);
    let times = output_times(&project);
    project.build().never_says("Incremental:");
    assert_eq!(output_times(&project), times);
    increment(&project, [2, 0, 0]);
    assert_eq!(output_times(&project), times);
}

#[test]
fn a_changed_record_renders_only_its_page() {
    let project = shop(json!({}));
    increment(&project, [14, 0, 0]);
    let before = output_times(&project);
    describe_anew(&project, 3);
    rebuild(&project, [1, 0, 13]);
    assert_has(&project.page("products/3"), "in the sale");
    let mut touched = output_times(&project);
    touched.retain(|name, time| before[name] != *time);
    assert_eq!(
        Vec::from_iter(touched.keys()),
        ["api/products/3.json", "products/3/index.html"]
    );
}

#[test]
fn under_warm_a_changed_record_also_renders_the_pages_that_its_app_went_on_to() {
    // With one page at a time, one running app takes the products in their order.
    let project = shop(json!({ "maxRenderThreads": 1 }));
    let warm = |expected| {
        let command = project.command(&["--isolation", "warm"]);
        let run = counted(&project, command, expected);
        run.succeeds().never_says("fell back");
    };
    warm([14, 0, 0]);
    warm([0, 0, 14]);
    describe_anew(&project, 7);
    warm([6, 0, 8]);
    warm([0, 0, 14]);
    assert_as_full(&project, &[]);
}

#[test]
fn a_changed_script_or_shell_renders_every_page() {
    let project = Project::plain(json!({ "extraRoutes": ["/", "/a"] }));
    increment(&project, [2, 0, 0]);
    edit(&project, "app/main.js", "<h1></h1>", "<h2></h2>");
    rebuild(&project, [2, 0, 0]);
    edit(&project, "app/index.html", "Plain", "Newer");
    rebuild(&project, [2, 0, 0]);
}

#[test]
fn a_file_of_the_app_counts_for_all_pages_once_any_has_loaded_it() {
    let routes = ["/surroundings/origin", "/requests/many/0"];
    let project = Project::cases(json!({ "extraRoutes": routes }));
    increment(&project, [2, 0, 0]);
    edit(&project, "app/assets/late.js", "ran", "unused");
    project.write("app/assets/new.txt", "new");
    remove(&project, "app/assets/dot.svg");
    rebuild(&project, [0, 0, 2]);
    edit(
        &project,
        "app/cases/surroundings.js",
        "${location.href} ",
        "",
    );
    rebuild(&project, [2, 0, 0]);
    edit(&project, "app/assets/site.css", "margin: 0", "margin: 1px");
    rebuild(&project, [2, 0, 0]);
}

#[test]
fn files_are_compared_by_content_and_never_by_time() {
    let project = Project::plain(json!({ "extraRoutes": "/a" }));
    increment(&project, [1, 0, 0]);
    project.copy("tests/sites/plain", "app");
    increment(&project, [0, 0, 1]);

    let file = "app/content.html";
    let time = modified(&project, file);
    edit(&project, file, "Content", "Altered");
    let opened = File::options().write(true).open(project.path(file));
    opened.unwrap().set_modified(time).unwrap();
    rebuild(&project, [1, 0, 0]);
}

#[test]
fn a_file_that_a_page_missed_renders_it_once_it_is_there() {
    let project = Project::plain(json!({ "extraRoutes": "/a" }));
    remove(&project, "app/content.html");
    increment(&project, [1, 0, 0]);
    increment(&project, [0, 0, 1]);
    project.write("app/content.html", "<p>Here now</p>");
    rebuild(&project, [1, 0, 0]);
}

#[test]
fn data_for_a_page_renders_that_page_and_a_setting_renders_all() {
    let config = json!({
        "settleMs": 400,
        "routes": {
            "/scully/globals/1": { "exposeToPage": { "word": "exposed one" } },
            "/scully/globals/2": { "exposeToPage": { "word": "fixed" }, "injectToPage": { "word": "injected one" } },
        },
    });
    let project = Project::cases(config);
    increment(&project, [2, 0, 0]);
    edit(&project, CONFIG, "exposed one", "exposed two");
    rebuild(&project, [1, 1, 0]);
    edit(&project, CONFIG, "injected one", "injected two");
    rebuild(&project, [1, 1, 0]);
    edit(&project, CONFIG, "400", "600");
    rebuild(&project, [2, 0, 0]);
}

#[test]
fn an_added_route_is_rendered_and_a_removed_one_goes() {
    let project = Project::plain(json!({
        "siteUrl": "https://example.com",
        "plugins": { "sitemap": {} },
        "routes": { "/items/:id": { "type": "json", "id": { "file": "items.json" } } },
    }));
    project.write("items.json", "[1, 2]");
    increment(&project, [2, 0, 0]);
    project.write("items.json", "[1, 2, 3]");
    rebuild(&project, [1, 0, 2]);
    assert_has(&project.out("sitemap.xml"), "/items/3");
    project.write("items.json", "[3, 1]");
    rebuild(&project, [0, 0, 2]);
    assert!(!project.has("items/2"));
}

#[test]
fn a_route_that_the_app_gains_is_discovered() {
    let project = Project::of("tests/apps/dist/standalone", json!({}));
    let filtered = || {
        let run = project.run(&["--incremental", "--routeFilter", "/about,/fresh"]);
        counts(&run.succeeds().log)
    };
    assert_eq!(filtered(), [1, 0, 0]);
    project.write("app/browser/added.json", r#"["fresh"]"#);
    // Every page reads that file as the app starts.
    assert_eq!(filtered(), [2, 0, 0]);
    assert_has(&project.page("fresh"), "<h1>Page at /fresh</h1>");
}

#[test]
fn a_filtered_build_neither_loses_nor_vouches_for_the_other_pages() {
    let project = Project::plain(json!({ "extraRoutes": ["/", "/a", "/b"] }));
    let only_a = |expected| {
        let command = project.command(&["--routeFilter", "/a"]);
        counted(&project, command, expected).succeeds();
    };
    increment(&project, [3, 0, 0]);
    only_a([0, 0, 1]);
    increment(&project, [0, 0, 3]);
    for (file, from, to) in [
        ("app/content.html", "Content", "Altered"),
        ("app/main.js", "<h1></h1>", "<h2></h2>"),
    ] {
        edit(&project, file, from, to);
        only_a([1, 0, 0]);
        rebuild(&project, [2, 0, 1]);
    }
}

#[test]
fn a_crawl_follows_the_links_of_unchanged_pages() {
    let project = Project::of("tests/sites/plain", json!({}));
    let own_file = "`links${location.pathname}/list.html`.replace('//', '/')";
    edit(&project, "app/main.js", "'content.html'", own_file);
    let link = |from: &str, to: &[&str]| {
        let links = to.iter().map(|path| format!("<a href='{path}'>link</a>"));
        let file = format!("app/links{from}/list.html");
        project.write(&file, String::from_iter(links));
    };
    link("", &["/a"]);
    link("/a", &["/b"]);
    link("/b", &[]);
    link("/c", &[]);
    increment(&project, [3, 0, 0]);
    increment(&project, [0, 0, 3]);
    link("/b", &["/c"]);
    rebuild(&project, [2, 0, 2]);
    link("/a", &[]);
    rebuild(&project, [1, 0, 1]);
    assert!(!project.has("b") && !project.has("c"));
}

#[test]
fn unchanged_pages_repeat_their_warnings_and_stay_redirects() {
    let routes = [
        "/faults/afterContent",
        "/faults/nothing",
        "/surroundings/leave",
    ];
    let project = Project::cases(json!({ "extraRoutes": routes }));
    let build = |expected| {
        increment(&project, expected)
            .says("⚠ /faults/afterContent: uncaught error: TypeError: a widget broke")
            .says("⚠ /faults/nothing: the app showed nothing")
            .says("1 route redirected");
    };
    build([3, 0, 0]);
    build([0, 0, 3]);
    remove(&project, "dist");
    build([0, 3, 0]);
    assert_as_full(&project, &[]);
}

#[test]
fn a_page_that_fails_is_tried_in_every_build() {
    let routes = ["/faults/beforeContent", "/surroundings/origin"];
    let project = Project::cases(json!({ "extraRoutes": routes }));
    for expected in [[2, 0, 0], [1, 0, 1]] {
        counted(&project, project.command(&[]), expected)
            .fails()
            .says("could not start");
    }
}
