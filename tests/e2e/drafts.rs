//! Drafts: their secret addresses, and where they are listed.

use serde_json::json;

use crate::content::{blog, content, folder_at, route_list};
use crate::support::{Run, files_in};

const DRAFTS: [(&str, &str); 5] = [
    ("a.md", "---\npublished: false\nslug: a\n---\na"),
    (
        "due.md",
        "---\npublished: false\npublish date: 2001-01-01\n---\nb",
    ),
    ("future.md", "---\npublishDate: 1 May 2999\n---\nc"),
    (
        "kept.md",
        "---\npublished: false\nslugs: [x, ___UNPUBLISHED___kept]\n---\nd",
    ),
    (
        "quoted.md",
        "---\npublished: false\npublish-date: '2001-01-01'\n---\ne",
    ),
];

#[test]
fn a_draft_gets_a_stable_secret_address_and_its_file_is_not_touched() {
    let project = blog(&DRAFTS);
    let before = files_in(&project.path("posts"));
    let run = project
        .build()
        .says("4 drafts, which the public route list names");
    let (routes, list) = (project.routes(), route_list(&project));
    run.says(&format!("posts/a.md → {}", routes[0]));
    let is_secret = |route: &String| {
        regex::Regex::new("^/blog/___UNPUBLISHED___[0-9a-f]{32}$")
            .unwrap()
            .is_match(route)
    };
    assert_eq!(
        Vec::from_iter(routes.iter().map(is_secret)),
        [true, false, true, false, true]
    );
    assert_eq!(
        [&routes[1], &routes[3]],
        ["/blog/due", "/blog/___UNPUBLISHED___kept"]
    );
    assert_eq!(
        [&list[0]["route"], &list[0]["slug"]],
        [&routes[0], &routes[0]["/blog/".len()..]]
    );
    assert_eq!(
        [&list[1]["published"], &list[2]["published"]],
        [true, false]
    );
    assert_eq!(content(&project, &routes[0]), "<p>a</p>");
    assert!(files_in(&project.path("posts")) == before);
    assert_eq!(project.read(".stillpage/.gitignore"), "*\n");
    assert_ne!(blog(&DRAFTS).routes()[0], routes[0]);
}

#[test]
fn the_secret_comes_from_the_environment_or_from_its_stored_form() {
    let (secret, address) = (
        "0123456789abcdef",
        "/blog/___UNPUBLISHED___abe80a5874f571b48d522567538983e3",
    );
    let project = blog(&DRAFTS);
    let with = |secret: &str| {
        Run::from(
            project
                .command(&["routes", "--json"])
                .env("STILLPAGE_SECRET", secret)
                .output()
                .unwrap(),
        )
    };
    assert_eq!(with(secret).succeeds().routes()[0], address);
    assert!(!project.path(".stillpage").exists());
    with("short").fails().says("STILLPAGE_SECRET is too short");

    project.write(
        ".stillpage/secret.json",
        json!({ "version": 1, "secret": secret }).to_string(),
    );
    assert_eq!(project.routes()[0], address);
    project.write(
        ".stillpage/secret.json",
        json!({ "version": 2, "secret": secret }).to_string(),
    );
    project
        .run(&["routes"])
        .fails()
        .says("secret.json is damaged, or from a newer stillpage");
}

#[test]
fn drafts_can_be_unlisted_or_skipped() {
    for (mode, message, is_rendered) in [
        ("unlisted", "4 drafts, not in the route list", true),
        ("skip", "Left out 4 drafts", false),
    ] {
        let project = folder_at("/blog/:slug", json!({ "drafts": mode }), &DRAFTS);
        project.build().says(message);
        assert_eq!(route_list(&project).as_array().unwrap().len(), 1);
        assert_eq!(project.has_page("blog/___UNPUBLISHED___kept"), is_rendered);
    }
}
