//! Disks that are full or read-only. Each is a small tmpfs that only its build can see.

use std::process::Command;

use serde_json::json;

use super::EARLIER;
use crate::support::{Project, Run, assert_has, files_in};

const FILL: &str = "cat /dev/zero > filler 2> /dev/null || true";

/// Moves the project to a disk of 2 MB, runs `prepare` and a build there, and moves it back.
fn build_on_own_disk(project: &Project, prepare: &str, arguments: &[&str]) -> Run {
    let script = format!(
        r#"set -e
        mkdir -p disk
        mount -t tmpfs -o size=2m tmpfs disk
        cp -a app dist .stillpage stillpage.config.json disk
        rm -r dist .stillpage
        cd disk
        {prepare}
        code=0
        "$0" "$@" || code=$?
        cp -a dist .stillpage ..
        exit $code"#
    );
    let mut command = Command::new("unshare");
    command
        .args(["--map-root-user", "--mount", "sh", "-c", &script])
        .arg(env!("CARGO_BIN_EXE_stillpage"))
        .args(arguments)
        .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
        .current_dir(project.path(""));
    command.output().unwrap().into()
}

/// A site that has been built, and whose app has changed since.
fn changed_site() -> Project {
    let project = Project::plain(json!({ "extraRoutes": ["/", "/a", "/old"] }));
    project.build();
    project.run(&["--out", "earlier"]).succeeds();
    project.write("app/content.html", "<p>Newer</p>");
    project.configure(json!({ "extraRoutes": ["/", "/a", "/new"] }));
    project
}

#[track_caller]
fn assert_recovers(project: &Project) {
    project.build().never_says("⚠");
    project.run(&["--out", "clean"]).succeeds();
    project.assert_same("dist/static", "clean");
}

#[test]
fn a_full_disk_fails_the_build_and_leaves_the_earlier_site() {
    let project = changed_site();
    build_on_own_disk(&project, FILL, &[])
        .fails()
        .says("No space left on device")
        .says("help: ");
    project.assert_same("dist/static", "earlier");
    assert_recovers(&project);
}

#[test]
fn a_page_that_does_not_fit_on_the_disk_keeps_its_earlier_version() {
    let large = "/trouble/large/3000000/x";
    let project = Project::cases(json!({ "extraRoutes": ["/trouble/fine/a"] }));
    project.build();
    project.write(&format!("dist/static{large}/index.html"), EARLIER);
    let earlier = files_in(&project.path("dist/static"));
    project.configure(json!({ "extraRoutes": ["/trouble/fine/a", large] }));
    build_on_own_disk(&project, "", &[])
        .fails()
        .says(&format!("dist/static{large}/index.html"))
        .says("No space left on device");
    let left = files_in(&project.path("dist/static"));
    assert_eq!(Vec::from_iter(left.keys()), Vec::from_iter(earlier.keys()));
    assert_eq!(project.page(large), EARLIER);
    assert_eq!(project.shown("trouble/fine/a"), ["a"]);
}

#[test]
fn a_read_only_output_fails_the_build_and_is_named() {
    let project = changed_site();
    let protect = "mount --bind dist dist && mount -o remount,bind,ro dist";
    for arguments in [&[][..], &["--removeStaticDist"]] {
        build_on_own_disk(&project, protect, arguments)
            .fails()
            .says("dist/static")
            .says("Read-only file system");
        project.assert_same("dist/static", "earlier");
    }
    assert_recovers(&project);
}

#[test]
fn a_read_only_project_builds_into_a_folder_elsewhere() {
    let project = changed_site();
    build_on_own_disk(
        &project,
        "mount -o remount,bind,ro .",
        &["--out", "../site"],
    )
    .succeeds()
    .says("Read-only file system");
    assert_has(&project.read("site/new/index.html"), "<p>Newer</p>");
}
