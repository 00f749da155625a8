use serde_json::json;

use super::*;
use crate::http::Request;
use crate::{files, log, options, plugins, site};

#[test]
fn a_host_answers_only_while_it_runs() {
    let mut host = Host::new()
        .options(json!({ "a": 1 }))
        .site_url("https://a.org/");
    let ask = || (options::<Value>().unwrap(), site::url());
    assert_eq!(
        host.run(ask),
        (json!({ "a": 1 }), Some("https://a.org".to_owned()))
    );
    assert_eq!(ask(), (json!({}), None));
}

#[test]
fn files_can_be_listed_read_and_written() {
    let mut host = Host::new()
        .file("blog/b.md", "b")
        .file("blog/a/c.md", "c")
        .file("blogs.md", "");
    let entries = host.run(|| files::entries("./blog/")).unwrap();
    let entries: Vec<_> = entries
        .iter()
        .map(|each| (&*each.name, each.is_folder))
        .collect();
    assert_eq!(entries, [("a", true), ("b.md", false)]);
    assert_eq!(host.run(|| files::entries(".")).unwrap().len(), 2);
    host.run(|| files::write("copy.md", files::read("blog/b.md")?))
        .unwrap();
    assert_eq!(host.file_text("copy.md").unwrap(), "b");
    assert!(host.run(|| files::read("none.md")).is_err());
}

#[test]
fn replies_routes_and_file_handlers_are_those_of_the_test() {
    struct Loud;
    impl FileHandler for Loud {
        fn convert(text: String, route: &Route) -> Result<String> {
            log::info(&route.path);
            Ok(text.to_uppercase())
        }
    }
    let mut route = Route::new("/a");
    route.config_key = Some("/:id".to_owned());
    let mut host = Host::new()
        .reply("https://a.org/x", 201, "[1]")
        .reply("https://a.org/gone", 404, "[]")
        .route(route)
        .skipped_route(Route::new("/b"))
        .filtered()
        .route_config("/:id", json!({ "type": "json" }))
        .file_handler::<Loud>("loud");
    host.run(|| {
        let reply = Request::get("https://a.org/x").send().unwrap();
        assert_eq!((reply.status(), reply.json()), (201, Ok([1])));
        let gone = Request::get("https://a.org/gone")
            .send()
            .unwrap()
            .json::<Value>();
        assert_eq!(
            gone,
            Err(Error::new("https://a.org/gone answered with status 404"))
        );
        assert!(Request::get("https://a.org/y").send().is_err());
        assert_eq!(
            (
                site::routes().len(),
                site::skipped_paths(),
                site::is_filtered()
            ),
            (2, vec!["/b".to_owned()], true)
        );
        let route = site::find_route("/a/").unwrap();
        assert_eq!(site::route_config(&route).unwrap()["type"], "json");
        assert_eq!(plugins::convert("loud", "a", &route).unwrap(), "A");
        assert!(plugins::convert("md", "a", &route).is_err());
    });
    assert_eq!(host.logged(), ["/a"]);
}
