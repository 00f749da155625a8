//! Changes to posts, in single builds and while watching.

use std::fs;

use serde_json::json;

use super::{assert_as_full, counts, edit, increment, rebuild, remove};
use crate::content::{content, folder_at};
use crate::support::{Answer, Project, Running, Server, assert_has};

const POSTS: [(&str, &str); 3] = [
    ("a.md", "---\ntitle: First\n---\n[next](b.md)"),
    ("b.md", "---\ntitle: Second\n---\nLinked"),
    ("c.md", "---\ntitle: Third\n---\nAlone"),
];

/// Three posts and a home page, which also shows the reply from `address`.
fn blog_whose_home_reads(address: &str) -> Project {
    let project = folder_at("/blog/:slug", json!({ "extraRoutes": "/" }), &POSTS);
    let choice = format!("location.pathname === '/' ? '{address}' : 'content.html'");
    edit(&project, "app/main.js", "'content.html'", &choice);
    project
}

fn built_blog() -> Project {
    let project = blog_whose_home_reads("content.html");
    increment(&project, [4, 0, 0]);
    project
}

#[test]
fn a_changed_post_is_processed_again_without_a_browser() {
    let project = built_blog();
    edit(&project, "posts/c.md", "Alone", "Edited");
    rebuild(&project, [0, 1, 3]);
    assert_eq!(content(&project, "blog/c"), "<p>Edited</p>");
    edit(&project, "posts/c.md", "Third", "Retitled");
    rebuild(&project, [0, 1, 3]);
    assert_has(&project.out("assets/scully-routes.json"), "Retitled");
}

#[test]
fn a_new_title_renders_the_pages_that_read_the_route_list_and_a_new_body_does_not() {
    let project = blog_whose_home_reads("assets/scully-routes.json");
    increment(&project, [4, 0, 0]);
    edit(&project, "posts/c.md", "Alone", "Edited");
    rebuild(&project, [0, 1, 3]);
    edit(&project, "posts/c.md", "Third", "Retitled");
    rebuild(&project, [1, 1, 2]);
    assert_has(&project.page(""), "Retitled");
}

#[test]
fn a_link_follows_its_post_as_that_is_renamed_removed_and_restored() {
    let project = built_blog();
    edit(&project, "posts/b.md", "title: Second", "slug: moved");
    rebuild(&project, [1, 1, 2]);
    assert_has(&content(&project, "blog/a"), r#"href="/blog/moved""#);
    assert!(!project.has("blog/b"));

    remove(&project, "posts/b.md");
    let warning = "links to b.md, which has no page";
    rebuild(&project, [0, 1, 2]).says(warning);
    increment(&project, [0, 1, 2]).says(warning);

    project.write("posts/b.md", "---\nslug: back\n---\nAgain");
    rebuild(&project, [1, 1, 2]).never_says(warning);
}

#[test]
fn a_file_beside_a_post_is_kept_up_to_date_and_found_once_it_is_there() {
    let project = blog_whose_home_reads("content.html");
    edit(&project, "posts/c.md", "Alone", "![](picture.svg)");
    increment(&project, [4, 0, 0]);
    project.write("posts/picture.svg", "<svg>one</svg>");
    rebuild(&project, [0, 1, 3]);
    assert_has(&content(&project, "blog/c"), r#"src="/blog/picture.svg""#);
    project.write("posts/picture.svg", "<svg>two</svg>");
    project.run(&["--incremental"]).succeeds();
    assert_as_full(&project, &[]);
}

#[test]
fn watching_redoes_only_what_has_changed() {
    let api = Server::start(|asked| Answer::text(if asked.repeats < 2 { "old" } else { "new" }));
    let project = blog_whose_home_reads(&api.at("/news"));
    let mut running = Running::start(project.command(&["--watch", "--port", "0"]));
    let idle = "Watching for changes";
    running.until(idle);

    // Renamed into place, so that no build sees half of it.
    project.write("next.md", POSTS[2].1.replace("Alone", "Edited"));
    fs::rename(project.path("next.md"), project.path("posts/c.md")).unwrap();
    assert_eq!(counts(&running.until(idle)), [0, 1, 3]);
    assert_has(&running.get("/blog/c/").body, "Edited");

    running.type_line("r");
    assert_eq!(counts(&running.until(idle)), [1, 0, 3]);
    assert_has(&running.get("/").body, "</h1>new");
    drop(running);
    assert_as_full(&project, &[]);
}
