use serde_json::{Value, json};
use stillpage_sdk::testing::Host;
use stillpage_sdk::{Result, RouteProcess};

use super::*;

fn site() -> Vec<Route> {
    let post = |name: &str, data: Value| {
        let mut route = Route::new(format!("/blog/{name}"));
        route.template_file = Some(format!("{name}.md"));
        route.data = serde_json::from_value(data).unwrap();
        route
            .extra
            .insert("wordCount".into(), (name.len() * 100).into());
        route
    };
    vec![
        post(
            "a",
            json!({ "title": "A", "date": "2024-01-01", "rank": 10, "tags": ["C#", "Web dev", "web/dev"] }),
        ),
        Route::new("/blog"),
        post("undated", json!({ "title": " ", "tags": "c, c#" })),
        post(
            "b",
            json!({ "title": "B", "date": "2024-02-01", "rank": 9 }),
        ),
        post(
            "draft",
            json!({ "published": false, "date": "2025-01-01", "tags": ["secret"] }),
        ),
    ]
}

fn run<P: RouteProcess>(options: Value) -> Result<Vec<Route>> {
    Host::new().options(options).run(|| P::process(site()))
}

fn paths(routes: &[Route]) -> String {
    Vec::from_iter(routes.iter().map(|route| route.path.as_str()))
        .join(" ")
        .replace("/blog/", "")
}

#[test]
fn sorting_moves_only_posts_and_puts_those_without_the_key_last() {
    assert_eq!(
        paths(&run::<Sort>(json!({})).unwrap()),
        "draft /blog b a undated"
    );
    assert_eq!(
        paths(&run::<Sort>(json!({ "by": "rank", "path": "/blog/" })).unwrap()),
        "b /blog a undated draft"
    );
}

#[test]
fn pages_list_the_public_posts() {
    let routes =
        run::<Paginate>(json!({ "route": "/blog/page/:n", "first": "/blog", "perPage": 2 }))
            .unwrap();
    assert_eq!(paths(&routes), "a /blog undated b draft page/2");
    let first = json!({ "page": 1, "pages": 2, "posts": ["/blog/a", "/blog/undated"], "previous": null, "next": "/blog/page/2" });
    assert_eq!(json!(routes[1].data), first);
    assert_eq!(
        (&routes[5].data["posts"], &routes[5].data["previous"]),
        (&json!(["/blog/b"]), &json!("/blog"))
    );
}

#[test]
fn tags_that_differ_only_in_case_or_spacing_share_a_page() {
    let routes = run::<TagPages>(json!({})).unwrap();
    assert_eq!(paths(&routes[5..]), "/tags/c /tags/c# /tags/web-dev");
    assert_eq!(
        json!(routes[6].data),
        json!({ "title": "C#", "tag": "C#", "posts": ["/blog/a", "/blog/undated"] })
    );
    assert_eq!(routes[7].data["posts"], json!(["/blog/a"]));
}

#[test]
fn reading_takes_at_least_a_minute() {
    let routes = run::<TimeToRead>(json!({})).unwrap();
    assert_eq!(
        json!([0, 1, 2].map(|n| routes[n].field("readingTime"))),
        json!([1, null, 3.5])
    );
}

#[test]
fn every_public_post_that_lacks_a_field_is_named() {
    let error = run::<RequiredFields>(json!({ "fields": ["title", "date", "tags"] })).unwrap_err();
    assert_eq!(
        error.to_string(),
        "undated.md has no title, date\nb.md has no tags"
    );
    assert!(run::<RequiredFields>(json!({ "fields": ["title"], "path": "/docs" })).is_ok());
}
