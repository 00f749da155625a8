//! The app's start over a saved page, frame by frame, on a slow network.

use serde_json::{Value, json};

use super::site::{App, NEWEST, in_both_apps};
use super::visitor::Host;
use crate::blog::blog;
use crate::support::Project;

in_both_apps!(lazy_routes_live_data_and_deferred_blocks_start_unseen);

const DELAY_MS: u64 = 500;

fn seamless() -> Value {
    json!({ "sawSavedPage": true, "blank": false, "doubled": false, "moved": false })
}

fn slow(project: &Project) -> Host {
    Host {
        delay_ms: DELAY_MS,
        ..Host::of(project.path("dist/static"), "/")
    }
}

#[test]
fn the_blog_starts_seamlessly_and_only_through_the_librarys_handover() {
    let project = blog(|_| {});
    project.build();
    let start = |host: Host| {
        let given = json!({ "watched": "main :is(h1, h2)", "link": "a[href^='/posts/dates']" });
        let visit = host.visit("posts/from-file-to-page/", "start", given);
        visit.without_problems().seen
    };
    assert_eq!(
        start(slow(&project)),
        json!({ "frames": seamless(), "repeatedStyles": 0 })
    );
    let unmarked = Host {
        edit: |text| Some(text.replace(" data-stillpage-root", " data-other")),
        ..slow(&project)
    };
    assert_eq!(start(unmarked)["frames"]["blank"], true);
}

#[test]
fn the_shop_starts_seamlessly_with_flash_prevention_and_not_without() {
    let frames = |plugins: &[&str]| {
        let config = json!({
            "bareProject": true,
            "extraRoutes": "/products/1",
            "defaultPostRenderers": plugins,
        });
        let project = Project::of("examples/shop/dist/shop/browser", config);
        project.build();
        let given = json!({ "watched": "main :is(h1, tr)", "link": "a[href='/about']" });
        let visit = slow(&project).visit("products/1/", "start", given);
        visit.without_problems().seen["frames"].take()
    };
    assert_eq!(frames(&["ScullyPluginFlashPrevention"]), seamless());
    assert_eq!(
        frames(&[]),
        json!({ "sawSavedPage": true, "blank": true, "doubled": false, "moved": true })
    );
}

#[test]
fn the_library_and_flash_prevention_work_together() {
    let project = blog(|config| {
        config["defaultPostRenderers"] = json!(["ScullyPluginFlashPrevention", "http404"]);
    });
    project.build();
    let given = json!({ "watched": "main :is(h1, h2)", "link": "a.brand" });
    let visit = slow(&project).visit("posts/from-file-to-page/", "start", given);
    assert_eq!(visit.without_problems().seen["frames"], seamless());
}

fn lazy_routes_live_data_and_deferred_blocks_start_unseen(app: App) {
    let routes = ["/long", "/notes/1"];
    let config = json!({ "extraRoutes": routes, "defaultPostRenderers": ["minifyHtml"] });
    let mut site = app.site(config).built();
    site.host.delay_ms = DELAY_MS;
    let blocks = ["in-view", "on-idle", "at-once", "on-timer"];
    let visit = site.host.visit("long/", "long", Value::Null);
    assert_eq!(
        visit.without_problems().seen,
        json!({
            "frames": seamless(),
            "place": [50, "count"],
            "savedBlocks": blocks,
            "startedBlocks": blocks,
            // The page's global style goes with its component, so no saved copy is left.
            "colours": ["rgb(1, 2, 3)", "rgb(0, 0, 0)"],
        })
    );
}

#[test]
fn the_saved_page_stays_if_its_route_does_not_load() {
    let mut site = NEWEST.site(json!({ "extraRoutes": "/long" })).built();
    site.host.edit = |text| (!text.contains("selectors:[[\"app-long\"]]")).then_some(text);
    let visit = site.host.visit("long/", "stranded", Value::Null);
    assert!(visit.problems.iter().any(|text| text.starts_with("404")));
    assert_eq!(visit.seen[1], "built filtered");
}
