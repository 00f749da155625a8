//! The browser's process: finding it, losing it, and leaving none behind.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};

use rustix::process::{Pid, Signal, getpgid, kill_process};
use serde_json::json;

use crate::network::using;
use crate::support::{Answer, Project, Run, Server};

pub fn executable() -> PathBuf {
    let named = std::env::var_os("SCULLY_PUPPETEER_EXECUTABLE_PATH").map(PathBuf::from);
    let shell = || {
        which::which("chromium-headless-shell")
            .or(which::which("chrome-headless-shell"))
            .unwrap()
    };
    named.unwrap_or_else(shell)
}

/// Starts a build whose browser has its profile inside the project, which marks its processes.
pub fn start(project: &Project) -> Child {
    fs::create_dir_all(project.path("tmp")).unwrap();
    let mut command = project.command(&[]);
    command
        .env("TMPDIR", project.path("tmp"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The id and command line of each process of this project's browser. Its helpers lack the mark,
/// but share a group with a process that has it, or are still in the project's folder.
pub fn processes(project: &Project) -> Vec<(Pid, String)> {
    let mark = format!("--user-data-dir={}", project.path("tmp").display());
    let read = |entry: fs::DirEntry| {
        let id = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
        Some((id, fs::read_to_string(entry.path().join("cmdline")).ok()?))
    };
    let mut all: Vec<_> = fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .filter_map(read)
        .collect();
    let marked = all.iter().filter(|(_, command)| command.contains(&mark));
    let groups: Vec<_> = marked.flat_map(|(id, _)| getpgid(Some(*id))).collect();
    all.retain(|(id, command)| {
        let folder = fs::read_link(format!("/proc/{}/cwd", id.as_raw_nonzero()));
        let is_here =
            command.contains("--type=") && folder.is_ok_and(|folder| folder == project.path(""));
        !command.is_empty()
            && (is_here || getpgid(Some(*id)).is_ok_and(|group| groups.contains(&group)))
    });
    all
}

/// One address stalls the first time, so that a test can act while a page is in the browser.
fn stalling_once() -> Server {
    Server::start(|asked| match (asked.path.as_str(), asked.repeats) {
        ("/5", 0) => Answer::never(),
        (path, _) => Answer::text(path.to_owned()),
    })
}

fn survives_the_death_of(is_victim: impl Fn(&str) -> bool) {
    let api = stalling_once();
    let routes: Vec<_> = (0..20).map(|n| format!("/network/once/{n}")).collect();
    let project = using(&api, &routes, json!({}));
    let build = start(&project);
    api.wait_for("/5");
    let mut victims = processes(&project);
    victims.retain(|(_, command)| is_victim(command));
    assert!(!victims.is_empty());
    for (id, _) in victims {
        let _ = kill_process(id, Signal::KILL);
    }
    Run::from(build.wait_with_output().unwrap()).succeeds();
    assert_eq!(processes(&project), []);
    project.run(&["--out", "undisturbed"]).succeeds();
    project.assert_same("dist/static", "undisturbed");
}

#[test]
fn a_browser_that_dies_is_launched_again_and_its_pages_retried() {
    survives_the_death_of(|command| !command.contains("--type="));
}

#[test]
fn a_renderer_that_dies_is_replaced_and_its_pages_retried() {
    survives_the_death_of(|command| command.contains("--type=renderer"));
}

#[test]
fn no_browser_or_profile_outlives_a_build() {
    let project = Project::plain(json!({ "extraRoutes": "/a" }));
    Run::from(start(&project).wait_with_output().unwrap()).succeeds();
    assert_eq!(processes(&project), []);
    assert_eq!(fs::read_dir(project.path("tmp")).unwrap().count(), 0);
}

#[test]
fn no_browser_outlives_a_build_that_is_stopped_or_killed() {
    for signal in [Signal::INT, Signal::TERM, Signal::KILL] {
        let api = stalling_once();
        let project = using(&api, ["/network/once/5"], json!({}));
        let build = start(&project);
        api.wait_for("/5");
        assert_ne!(processes(&project), []);
        kill_process(Pid::from_child(&build), signal).unwrap();
        let run = Run::from(build.wait_with_output().unwrap());
        if signal != Signal::KILL {
            run.fails().says("interrupted");
        }
        let is_gone = (0..1000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            processes(&project).is_empty()
        });
        assert!(is_gone, "{signal:?}");
    }
}

/// Makes `browser` in the project the browser, as a shell script.
fn with_launcher(script: &str, mut options: serde_json::Value) -> (Project, Run) {
    options["executablePath"] = json!("./browser");
    let project = Project::cases(
        json!({ "extraRoutes": "/surroundings/layout", "puppeteerLaunchOptions": options }),
    );
    project.write("browser", format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(project.path("browser"), fs::Permissions::from_mode(0o755)).unwrap();
    let run = project
        .command(&[])
        .env_remove("SCULLY_PUPPETEER_EXECUTABLE_PATH")
        .output()
        .unwrap()
        .into();
    (project, run)
}

#[test]
fn launch_options_reach_the_browser() {
    let script = format!(
        "echo \"$NOTE $*\" > launched\n{} \"$@\"",
        executable().display()
    );
    let (project, run) = with_launcher(
        &script,
        json!({ "args": ["--lang=de"], "env": { "NOTE": "hello" }, "slowMo": 1 }),
    );
    run.succeeds();
    let launched = project.read("launched");
    let words: Vec<_> = launched.split_whitespace().collect();
    assert_eq!(words[0], "hello");
    assert!(words.contains(&"--lang=de") && words.contains(&"--disable-background-networking"));
    assert_eq!(
        words.contains(&"--no-sandbox"),
        rustix::process::geteuid().is_root()
    );
    assert_eq!(project.shown("surroundings/layout")[0], "[800,600,800,300]");
}

#[test]
fn a_browser_that_does_not_start_is_quoted() {
    let (_, run) = with_launcher("echo 'libnss3.so: not found' >&2; exit 1", json!({}));
    run.fails()
        .says("did not start")
        .says("libnss3.so: not found");
}

#[test]
fn a_browser_that_is_not_there_is_named() {
    let project = Project::plain(json!({ "extraRoutes": "/" }));
    let output = project
        .command(&[])
        .env("SCULLY_PUPPETEER_EXECUTABLE_PATH", "/nowhere/chrome")
        .output();
    Run::from(output.unwrap())
        .fails()
        .says("there is no browser at /nowhere/chrome");
}
