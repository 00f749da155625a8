//! The values of `--shard`.

use super::{all_shards, browserless, folder, merge_folders, numbered, share};
use crate::support::{Project, Run};

/// `variables` is as a shell takes them, and replaces those of any engine that runs the tests.
fn run_with(project: &Project, variables: &str, arguments: &[&str]) -> Run {
    let mut command = project.command(arguments);
    for (name, _) in std::env::vars_os() {
        let is_in = |start| name.to_string_lossy().starts_with(start);
        if ["CI_NODE_", "SLURM_", "JOB_COMPLETION_"]
            .into_iter()
            .any(is_in)
        {
            command.env_remove(name);
        }
    }
    let pairs = variables.split_whitespace();
    command.envs(pairs.map(|pair| pair.split_once('=').unwrap()));
    command.output().unwrap().into()
}

fn slurm(id: usize, first: usize, last: usize) -> String {
    let count = last - first + 1;
    format!(
        "SLURM_ARRAY_TASK_ID={id} SLURM_ARRAY_TASK_MIN={first} SLURM_ARRAY_TASK_MAX={last} \
        SLURM_ARRAY_TASK_COUNT={count} SLURM_ARRAY_TASK_STEP=1"
    )
}

#[test]
fn auto_takes_the_share_from_each_engines_variables() {
    let routes = numbered(20);
    let project = browserless(&routes);
    all_shards(&project, 3, &[]);
    for (value, variables, index) in [
        ("auto", "CI_NODE_INDEX=1 CI_NODE_TOTAL=3", 1),
        ("auto/3", "CI_NODE_INDEX=3 CI_NODE_TOTAL=3", 3),
        ("auto", &slurm(0, 0, 2), 1),
        ("auto", &slurm(3, 1, 3), 3),
        ("auto/3", &slurm(11, 10, 12), 2),
        ("auto/3", "JOB_COMPLETION_INDEX=0", 1),
        ("auto/3", "JOB_COMPLETION_INDEX=2", 3),
    ] {
        run_with(&project, variables, &["--shard", value, "--out", "auto"]).succeeds();
        assert_eq!(
            share(&project, "auto", &routes),
            share(&project, &folder(index), &routes),
            "{variables}"
        );
    }
    merge_folders(&project, &["shards/1", "shards/2", "auto"]).succeeds();
}

#[test]
fn auto_is_bad_usage_where_the_variables_name_no_share() {
    let project = browserless(&numbered(2));
    for (value, variables, message) in [
        ("auto", "", "CI_NODE_INDEX"),
        ("auto/3", "", "JOB_COMPLETION_INDEX"),
        // GitLab sets only this in a job that is not parallel.
        ("auto", "CI_NODE_TOTAL=1", "CI_NODE_INDEX"),
        ("auto", "CI_NODE_INDEX=x CI_NODE_TOTAL=3", "CI_NODE_INDEX"),
        ("auto", "CI_NODE_INDEX=4 CI_NODE_TOTAL=3", "--shard"),
        ("auto", "JOB_COMPLETION_INDEX=0", "auto/"),
        ("auto/3", "JOB_COMPLETION_INDEX=3", "--shard"),
    ] {
        let run = run_with(&project, variables, &["--shard", value]);
        assert_eq!(run.code, Some(2), "{variables}: {}", run.log);
        run.says(message);
    }
    assert!(!project.path("dist").exists());
}

#[test]
fn a_share_that_cannot_exist_is_bad_usage() {
    let project = browserless(&numbered(2));
    let values =
        "0/3 4/3 1/0 0/0 -1/3 1 1/ /3 a/b 1/2/3 1.5/3 auto/0 auto/x 1/99999999999999999999";
    for value in values.split(' ').chain([""]) {
        let flag = format!("--shard={value}");
        let run = run_with(&project, "JOB_COMPLETION_INDEX=0", &[&flag]);
        assert_eq!(run.code, Some(2), "{value}: {}", run.log);
        run.says("--shard");
    }
    assert!(!project.path("dist").exists());
}

#[test]
fn a_shard_with_a_filter_or_a_watch_is_bad_usage() {
    let project = browserless(&numbered(2));
    for flag in ["--routeFilter=/p/1", "--baseFilter=/p", "--watch"] {
        let run = project.run(&["--shard", "1/2", flag]);
        assert_eq!(run.code, Some(2), "{flag}: {}", run.log);
        run.says("--shard");
    }
    assert!(!project.path("dist").exists());
}
