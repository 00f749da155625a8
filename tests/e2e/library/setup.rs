//! What `ng add` has left in the apps.

use serde_json::{Value, json};

use super::site::{App, in_both_apps};
use crate::support::{Project, assert_has, fixture};

in_both_apps!(ng_add_leaves_a_workspace_that_builds);

fn ng_add_leaves_a_workspace_that_builds(app: App) {
    let read = |path| std::fs::read_to_string(fixture(&app.path(path))).unwrap();
    let root = match app.major {
        17 => "src/app/app.module.ts",
        _ => "src/app/app.config.ts",
    };
    assert_eq!(read(root).matches("provideStillpage()").count(), 1);
    assert_eq!(read(".gitignore").matches("\n.stillpage\n").count(), 1);
    let manifest: Value = serde_json::from_str(&read("package.json")).unwrap();
    assert_eq!(
        manifest["scripts"]["build:static"],
        json!("ng build site && stillpage")
    );

    let project = Project::empty();
    project.copy(&app.path("dist"), "dist");
    for file in ["angular.json", "stillpage.config.json"] {
        project.write(file, read(file));
    }
    project.build();
    assert_has(&project.page(""), "data-stillpage-root");
}

#[test]
fn ng_add_keeps_a_scully_projects_config_and_changes_only_its_imports() {
    let site = fixture("target/angular/migrated/site");
    assert!(!site.join("stillpage.config.json").exists());
    let read = std::fs::read_to_string;
    let before = read(fixture("tests/apps/ng-lib/app.module.ts")).unwrap();
    assert_eq!(
        read(site.join("ng-lib/app.module.ts")).unwrap(),
        before.replace("@scullyio/ng-lib", "@stillpage/angular")
    );
}
