//! Replies from other servers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use axum::body::Body;
use serde_json::json;

use super::{assert_as_full, counted, increment, rebuild};
use crate::network::using;
use crate::support::{Answer, Asked, Project, Server};

/// A server whose answers depend on a revision, which starts at 0.
struct Api {
    server: Server,
    revision: Arc<AtomicUsize>,
}

impl Api {
    fn start(answer: impl Fn(&Asked, usize) -> Answer + Send + Sync + 'static) -> Self {
        let revision = Arc::<AtomicUsize>::default();
        let current = revision.clone();
        let server = Server::start(move |asked| answer(asked, current.load(Relaxed)));
        Self { server, revision }
    }

    fn revise(&self) {
        self.revision.fetch_add(1, Relaxed);
    }

    /// A site of these pages, built once.
    #[track_caller]
    fn site(&self, routes: &[&str]) -> Project {
        let project = using(&self.server, routes.iter().copied(), json!({}));
        increment(&project, [routes.len(), 0, 0]);
        project
    }

    /// One header of each request for the path.
    fn sent(&self, path: &str, header: &str) -> Vec<String> {
        let all = self.server.asked().into_iter();
        all.filter(|asked| asked.path == path)
            .map(|asked| asked.header(header).to_owned())
            .collect()
    }
}

/// Only `/news` ever changes.
fn news(asked: &Asked, revision: usize) -> Answer {
    match asked.path.as_str() {
        "/news" => Answer::text(format!("news {revision}")),
        _ => Answer::text("fixed"),
    }
}

#[test]
fn a_changed_reply_renders_its_readers_and_each_is_asked_for_once_a_build() {
    let api = Api::start(news);
    let project = api.site(&[
        "/network/once/news",
        "/requests/orElse/news",
        "/network/once/fixed",
        "/requests/orElse/fixed",
    ]);
    let asked = || ["/news", "/fixed"].map(|path| api.server.count(path));
    increment(&project, [0, 0, 4]);
    assert_eq!(asked(), [2, 2]);
    api.revise();
    increment(&project, [2, 0, 2]);
    assert_eq!(asked(), [3, 3]);
    assert_as_full(&project, &[]);
}

#[test]
fn replies_are_followed_in_a_tab_and_through_xhr() {
    let api = Api::start(news);
    let routes = ["/requests/xhr/news", "/requests/xhr/fixed"];
    let project = using(&api.server, routes, json!({ "isolation": "tab" }));
    increment(&project, [2, 0, 0]);
    api.revise();
    rebuild(&project, [1, 0, 1]);
    assert_eq!(project.shown(routes[0]), ["news 1"]);
}

#[test]
fn validators_are_sent_and_a_304_means_unchanged() {
    let dates = [
        "Mon, 01 Jan 2024 00:00:00 GMT",
        "Tue, 02 Jan 2024 00:00:00 GMT",
    ];
    let tags = [r#""zero""#, r#""one""#];
    let api = Api::start(move |asked, revision| {
        let (validator, condition, value) = match asked.path.as_str() {
            "/tagged" => ("etag", "if-none-match", tags[revision]),
            _ => ("last-modified", "if-modified-since", dates[revision]),
        };
        if asked.header(condition) == value {
            Answer::status(304)
        } else {
            Answer::text(revision.to_string()).header(validator, value)
        }
    });
    let project = api.site(&["/network/once/tagged", "/network/once/dated"]);
    increment(&project, [0, 0, 2]);
    api.revise();
    increment(&project, [2, 0, 0]);
    increment(&project, [0, 0, 2]);
    for (path, header, [old, new]) in [
        ("/tagged", "if-none-match", tags),
        ("/dated", "if-modified-since", dates),
    ] {
        assert_eq!(api.sent(path, header), ["", old, old, new]);
    }
    assert_as_full(&project, &[]);
}

#[test]
fn a_page_that_is_rendered_gets_the_body_of_a_reply_that_was_not_modified() {
    let api = Api::start(|asked, revision| match asked.path.as_str() {
        "/wait/0" => Answer::text(revision.to_string()),
        _ if asked.header("if-none-match").is_empty() => {
            Answer::text("tagged").header("etag", r#""same""#)
        }
        _ => Answer::status(304),
    });
    let project = api.site(&["/network/race"]);
    api.revise();
    rebuild(&project, [1, 0, 0]);
    assert_eq!(project.shown("network/race"), ["tagged", "1"]);
}

#[test]
fn only_headers_that_describe_the_data_count() {
    const HEADERS: [&str; 8] = [
        "content-type",
        "link",
        "content-range",
        "x-total",
        "x-item-count",
        "x-next-page",
        "x-request-id",
        "etag",
    ];
    let api = Api::start(|asked, revision| {
        let name = HEADERS.iter().find(|name| **name == &asked.path[1..]);
        Answer::text("same").header(name.unwrap(), &format!("text/v{revision}"))
    });
    let routes = HEADERS.map(|name| format!("/network/once/{name}"));
    let project = api.site(&routes.each_ref().map(String::as_str));
    api.revise();
    increment(&project, [6, 0, 2]);
}

#[test]
fn a_404_that_becomes_a_200_renders_its_page() {
    let api = Api::start(|_, revision| match revision {
        0 => Answer::status(404),
        _ => Answer::text(""),
    });
    let project = api.site(&["/network/once/late"]);
    increment(&project, [0, 0, 1]).says("got status 404");
    api.revise();
    rebuild(&project, [1, 0, 0]).never_says("got status 404");
}

#[test]
fn a_redirect_and_the_reply_behind_it_both_count() {
    let api = Api::start(|asked, revision| match asked.path.as_str() {
        "/moving" if revision == 0 => Answer::redirect("/fixed"),
        "/moving" | "/steady" => Answer::redirect("/news"),
        _ => news(asked, revision),
    });
    let project = api.site(&["/network/once/moving", "/network/once/steady"]);
    increment(&project, [0, 0, 2]);
    api.revise();
    rebuild(&project, [2, 0, 0]);
}

#[test]
fn a_page_whose_request_got_no_answer_is_rendered_until_it_gets_one() {
    let api = Api::start(|_, revision| match revision {
        0 => {
            let broken = async { Err::<String, _>("cut off") };
            Answer::text(Body::from_stream(futures_util::stream::once(broken)))
        }
        _ => Answer::text("answered"),
    });
    let route = "/requests/orElse/a";
    let project = api.site(&[route]);
    increment(&project, [1, 0, 0]);
    assert_eq!(project.shown(route), ["no answer"]);
    api.revise();
    rebuild(&project, [1, 0, 0]);
    increment(&project, [0, 0, 1]);
}

#[test]
fn a_page_that_ran_out_of_time_is_rendered_in_the_next_build() {
    let api = Api::start(|_, revision| match revision {
        0 => Answer::never(),
        _ => Answer::text("answered"),
    });
    let route = json!({ "exposeToPage": { "api": api.server.url }, "timeoutMs": 2000 });
    let project = Project::cases(json!({ "routes": { "/network/once/a": route } }));
    counted(&project, project.command(&[]), [1, 0, 0]).fails();
    api.revise();
    rebuild(&project, [1, 0, 0]);
}

#[test]
fn a_page_that_writes_is_rendered_every_time_and_only_it_sends_the_request() {
    let api = Api::start(news);
    let project = api.site(&[
        "/requests/post",
        "/requests/graphql/mutation/buy",
        "/network/once/fixed",
    ]);
    increment(&project, [2, 0, 1]);
    let asked = ["/orders", "/graphql"].map(|path| api.server.count(path));
    assert_eq!(asked, [2, 2]);
    assert_as_full(&project, &[]);
}

#[test]
fn a_graphql_query_is_asked_again_like_a_get() {
    let api = Api::start(|asked, revision| {
        let value = if asked.body.contains("news") {
            revision
        } else {
            0
        };
        Answer::json(json!({ "data": value }))
    });
    let project = api.site(&[
        "/requests/graphql/query/news",
        "/requests/graphql/query/fixed",
    ]);
    increment(&project, [0, 0, 2]);
    assert_eq!(
        api.sent("/graphql", "content-type"),
        ["application/json"; 4]
    );
    api.revise();
    rebuild(&project, [1, 0, 1]);
}

#[test]
fn a_changed_script_from_another_origin_renders_the_pages_that_load_it() {
    let api = Api::start(|_, revision| {
        Answer::text(format!("window.widget = 'widget {revision}';"))
            .header("content-type", "text/javascript")
    });
    let project = api.site(&["/requests/script", "/surroundings/origin"]);
    increment(&project, [0, 0, 2]);
    api.revise();
    rebuild(&project, [1, 0, 1]);
    assert_eq!(project.shown("requests/script"), ["widget 1"]);
}

#[test]
fn a_page_with_a_worker_or_a_synchronous_request_is_rendered_every_time() {
    let routes = [
        "/requests/worker",
        "/requests/synchronous",
        "/surroundings/origin",
    ];
    let project = Project::cases(json!({ "extraRoutes": routes }));
    increment(&project, [3, 0, 0]);
    rebuild(&project, [2, 0, 1]);
}
