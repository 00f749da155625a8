//! `init`.

use serde_json::json;

use crate::support::{Project, assert_has};

#[test]
fn in_a_workspace_it_names_the_project_and_its_content() {
    let project = Project::empty();
    project.write(
        "angular.json",
        json!({ "projects": { "blog": { "root": "", "architect": { "build": {} } } } }).to_string(),
    );
    project.copy("examples/blog/dist/blog", "dist/blog");
    project.write("posts/first.md", "---\ntitle: First\n---\nText");
    project
        .run(&["init"])
        .succeeds()
        .says("Wrote stillpage.config.json");
    let config = project.read("stillpage.config.json");
    assert_has(&config, r#""projectName": "blog""#);
    assert_has(&config, r#"// "/tags/:tag": {"type":"json""#);
    assert!(project.routes().contains(&"/posts/first".to_owned()));

    project.run(&["init"]).fails().says("has a config already");
    assert_eq!(project.read("stillpage.config.json"), config);
}

#[test]
fn elsewhere_it_finds_the_built_app_or_says_to_build_it() {
    let project = Project::empty();
    project.copy("tests/sites/plain", "build");
    project.run(&["init"]).succeeds();
    project.build();
    assert_has(&project.page(""), "<h1>/</h1>");

    let project = Project::empty();
    project
        .run(&["init"])
        .succeeds()
        .says("build the app first");
    project.copy("tests/sites/plain", "dist");
    project.build();
    assert_has(&project.page(""), "<h1>/</h1>");
}
