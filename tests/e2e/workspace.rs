//! Finding the built app with no config, in Angular and Nx workspaces.

use serde_json::{Value, json};

use crate::support::{Project, Run, assert_has};

fn app(output_path: Value) -> Value {
    let options = if output_path.is_null() {
        json!({})
    } else {
        json!({ "outputPath": output_path })
    };
    json!({ "projectType": "application", "architect": { "build": { "options": options } } })
}

fn nx_app(name: &str, output_path: &str) -> String {
    json!({ "name": name, "targets": { "build": { "options": { "outputPath": output_path } } } })
        .to_string()
}

/// Puts a built app in a folder. Its page says which.
fn built(project: &Project, folder: &str) {
    project.copy("tests/sites/plain", folder);
    project.write(
        &format!("{folder}/content.html"),
        format!("built in {folder}"),
    );
}

#[track_caller]
fn assert_renders(project: &Project, arguments: &[&str], folder: &str) {
    project.run(arguments).succeeds();
    assert_has(&project.page(""), &format!("built in {folder}<"));
}

#[test]
fn every_form_of_output_path_is_understood() {
    for (output_path, folder) in [
        (json!("dist"), "dist"),
        (json!("dist/old"), "dist/old"),
        (json!("dist/new"), "dist/new/browser"),
        (json!(null), "dist/site/browser"),
        (json!({ "base": "out" }), "out/browser"),
        (json!({ "base": "out", "browser": "" }), "out"),
        (json!({ "base": "out", "browser": "www" }), "out/www"),
    ] {
        let project = Project::empty();
        let library = json!({ "projectType": "library", "architect": { "build": {} } });
        let workspace = json!({ "projects": { "lib": library, "site": app(output_path) } });
        project.write(
            "angular.json",
            format!("// No default project\n{workspace}"),
        );
        built(&project, folder);
        assert_renders(&project, &[], folder);
        assert!(project.has("main.js"));
    }
}

#[test]
fn several_apps_are_listed_until_one_is_picked() {
    let project = Project::empty();
    let projects = json!({ "shop": app(json!("dist/shop")), "admin": app(json!("dist/admin")) });
    project.write("angular.json", json!({ "projects": projects }).to_string());
    built(&project, "dist/shop");
    project
        .run(&[])
        .fails()
        .says("several apps: shop, admin")
        .says("--project NAME");
    project
        .run(&["--project", "shopp"])
        .fails()
        .says("did you mean \"shop\"?");
    project
        .run(&["--project", "admin"])
        .fails()
        .says("dist/admin has no index.html")
        .says("ng build");
    assert_renders(&project, &["--project", "shop"], "dist/shop");

    built(&project, "dist/admin");
    project.write(
        "angular.json",
        json!({ "projects": projects, "defaultProject": "admin" }).to_string(),
    );
    assert_renders(&project, &[], "dist/admin");
}

#[test]
fn nx_projects_are_found_by_their_files() {
    let project = Project::empty();
    project.write("nx.json", "{}");
    project.write(
        "apps/web/project.json",
        nx_app("web", "{workspaceRoot}/dist/{projectRoot}"),
    );
    project.write("node_modules/x/project.json", nx_app("stranger", "x"));
    built(&project, "dist/apps/web/browser");
    assert_renders(&project, &[], "dist/apps/web/browser");

    project.write("apps/docs/project.json", nx_app("docs", "dist/docs"));
    built(&project, "dist/docs");
    project.run(&[]).fails().says("several apps: docs, web");
    Run::from(
        project
            .command(&[])
            .current_dir(project.path("apps/docs"))
            .output()
            .unwrap(),
    )
    .succeeds();
    assert_has(&project.page(""), "built in dist/docs");
}

#[test]
fn an_older_nx_workspace_names_its_projects_by_folder() {
    let project = Project::empty();
    project.write(
        "workspace.json",
        json!({ "projects": { "web": "apps/web" } }).to_string(),
    );
    project.write("apps/web/project.json", nx_app("", "dist/web"));
    built(&project, "dist/web");
    assert_renders(&project, &["--project", "web"], "dist/web");
}

#[test]
fn dist_alone_is_enough_and_without_it_the_remedy_is_given() {
    let project = Project::empty();
    built(&project, "build");
    project
        .run(&[])
        .fails()
        .says("there is no angular.json or project.json")
        .says("--dist DIR");
    assert_renders(&project, &["--dist", "build"], "build");
}
