//! `provideHttpReplay`.

use serde_json::{Value, json};

use super::site::{App, NEWEST, in_both_apps, values};
use crate::support::files_in;

in_both_apps!(replies_are_replayed_unless_they_may_be_private);

fn item(id: u8) -> Value {
    json!({
        "item": format!("built {id}"),
        "open": [
            "built plain", "\"built text\"", "built query", "built versioned", "built full", "200 7",
        ],
        "closed": [
            "live signed", "live cookies", "live header", "live query", "live filtered",
            "live posted", "failed",
        ],
    })
}

fn replies_are_replayed_unless_they_may_be_private(app: App) {
    let site = app.site(json!({
        "extraRoutes": ["/items/1", "/items/2"],
        "siteUrl": "https://example.com",
    }));
    let site = site.built();
    let visit = site.browse(&["/items/1", "/items/2", "/items/1"]);
    assert_eq!(values(&visit), [item(1), item(2), item(1)]);
    assert_eq!(visit.without_problems().asked_for("api/open"), [""; 0]);

    for (name, bytes) in files_in(&site.project.path("dist/static/items")) {
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains("api/open/plain"), "{name}");
        assert!(!text.contains("api/closed"), "{name}");
        assert!(!text.contains("hush"), "{name}");
    }
}

#[test]
fn asking_more_often_than_the_build_did_reaches_the_server() {
    let site = NEWEST.site(json!({ "extraRoutes": "/items/1" })).built();
    let visit = site.host.visit("items/1", "refresh", Value::Null);
    assert_eq!(visit.without_problems().seen, "live plain");
}
