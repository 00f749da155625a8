//! The app that was written for `@scullyio/ng-lib`, with only its imports changed.

use serde_json::{Value, json};

use super::visitor::Host;
use crate::support::{Project, assert_has};

fn site(mut config: Value) -> Project {
    config["bareProject"] = json!(true);
    Project::of("target/angular/migrated/site/dist/ng-lib/browser", config)
}

#[test]
fn state_content_and_routes_work_as_they_did() {
    let project = site(json!({
        "extraRoutes": ["/", "/notes/1", "/notes/2"],
        "routes": { "/blog/:slug": { "type": "contentFolder", "slug": { "folder": "posts" } } },
    }));
    project.write("app/api/notes/1.json", "1");
    project.write("app/api/notes/2.json", "2");
    project.write("posts/second.md", "---\ntitle: Second\n---\nTwo.");
    project.write("posts/third.md", "---\ntitle: Third\npublished: false\n---");
    project.build();

    let steps = json!([
        ["/old-note", "2"],
        ["/", "Home|Second at /blog/second|Draft: Third"],
        ["/old-post", "Second|TWO."],
        ["/notes/1", "1"],
    ]);
    let host = Host::of(project.path("dist/static"), "/");
    let visit = host.visit("notes/1/", "migrated", steps).without_problems();
    assert_eq!(
        visit.seen,
        json!(["/notes/2", "/", "/blog/second", "/notes/1"])
    );
    assert_eq!(visit.asked_for("api/"), [""; 0]);
    assert!(!project.has("data.json"), "the home page has no state");
}

#[test]
fn stillpage_decides_when_a_page_is_ready_unless_the_route_or_the_app_asks_to() {
    let project = site(json!({
        "extraRoutes": "/slow/automatic",
        "routes": { "/slow/manual": { "type": "default", "manualIdleCheck": true } },
    }));
    project.build();
    assert_has(&project.page("slow/manual"), "<p>Finished</p>");
    assert_has(&project.page("slow/automatic"), "<p>Under way</p>");

    let flag = "<script>window.manualIdle = true</script></head>";
    let shell = project.read("app/index.html").replace("</head>", flag);
    project.write("app/index.html", shell);
    project.build();
    assert_has(&project.page("slow/automatic"), "<p>Finished</p>");
}
