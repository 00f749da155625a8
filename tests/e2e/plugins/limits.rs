//! Each limit of a plugin, obeyed and violated.

use serde_json::json;

use super::{acting, assert_gives, doing, one_page, probed, refused, rendered};
use crate::support::{Answer, Project, Server};

#[test]
fn time_is_limited_whether_spent_computing_or_sleeping() {
    assert_gives(&acting("sleep", "10", json!({})), "slept");
    for action in ["spin", "sleep"] {
        refused(
            &acting(action, "600000", json!({ "timeoutMs": 300 })),
            "it ran for more than 300 ms",
        );
    }
}

#[test]
fn waiting_for_a_reply_is_not_the_plugins_time() {
    let api = Server::start(|_| Answer::text("late").after(2500));
    assert_gives(
        &acting(
            "fetch",
            &api.url,
            json!({ "timeoutMs": 1500, "allow": { "http": [api.url] } }),
        ),
        "late",
    );
}

#[test]
fn memory_is_limited() {
    assert_gives(
        &acting("allocate", "8", json!({ "memoryMb": 16 })),
        "8388608",
    );
    refused(
        &acting("allocate", "17", json!({ "memoryMb": 16 })),
        "it used more than 16 MB",
    );
    refused(
        &acting("allocate", "600", json!({})),
        "it used more than 512 MB",
    );
}

fn straining(action: &str, count: u32, mut settings: serde_json::Value) -> Project {
    settings["options"] = doing(action, &count.to_string())["options"].take();
    one_page(&["strain"], json!({ "strain": settings }))
}

#[test]
fn nodes_and_handles_in_the_host_count_as_memory() {
    for (action, few, many) in [
        ("create", 1000, u32::MAX),
        ("double", 5, 64),
        ("hold", 1000, u32::MAX),
        ("parse", 1000, 300_000),
    ] {
        straining(action, few, json!({ "memoryMb": 16 })).build();
        let run = straining(action, many, json!({ "memoryMb": 16 }))
            .run(&[])
            .fails();
        run.says("/: plugin \"strain\" failed: it used more than 16 MB")
            .says("raise \"memoryMb\"");
    }
}

#[test]
fn time_in_the_hosts_parser_and_selector_engine_is_limited() {
    for (action, few, many) in [("nest", 100, 1_000_000), ("match", 1, 30)] {
        straining(action, few, json!({})).build();
        let run = straining(action, many, json!({ "timeoutMs": 300 }))
            .run(&[])
            .fails();
        run.says("/: plugin \"strain\" failed: it ran for more than 300 ms")
            .says("raise \"timeoutMs\"");
    }
}

#[test]
fn a_stack_overflow_fails_one_page_and_the_build_goes_on() {
    assert_gives(&acting("recurse", "1000", json!({})), "1000");
    let mut deep = rendered(&["note"]);
    deep["plugins"] = json!({ "note": doing("recurse", "100000000") });
    let project = probed(json!({ "routes": { "/": deep, "/fine": rendered(&["note"]) } }));
    refused(&project, "it crashed: its stack overflowed").says("tell its author");
    assert!(project.has_page("fine"));
}

#[test]
fn what_a_plugin_hands_over_is_limited() {
    let small = || json!({ "memoryMb": 32 });
    let project = acting("megabytes", "7", small());
    project.build();
    assert_eq!(project.page("").len(), 7 << 20);
    refused(
        &acting("megabytes", "9", small()),
        "it handed over more than 8 MB at once",
    )
    .says("raise \"memoryMb\"");

    assert_gives(&acting("emitMegabytes", "8", small()), "emitted");
    let project = acting("emitMegabytes", "40", small());
    refused(&project, "it used more than 32 MB");
    assert!(!project.has("0.bin"));
}

#[test]
fn a_plugin_cannot_spread_its_output_over_the_plugins_that_it_calls() {
    let mut caller = doing("callOften", "otherNote");
    caller["memoryMb"] = json!(16);
    let project = one_page(
        &["note"],
        json!({ "note": caller, "otherNote": doing("emitMegabytes", "4") }),
    );
    refused(&project, "it used more than 16 MB");
    assert!(!project.has("0.bin"));
}

#[test]
fn replies_count_as_memory_while_they_arrive() {
    let api = Server::start(|_| Answer::text(vec![b'x'; 1 << 20]));
    let with = |mb: u32| {
        acting(
            "fetchOften",
            &api.url,
            json!({ "memoryMb": mb, "allow": { "http": [api.url] } }),
        )
    };
    assert_gives(&with(64), "32");
    refused(&with(8), "it used more than 8 MB");
}

#[test]
fn a_flood_of_log_lines_is_cut_off_for_the_whole_build() {
    let run = acting("log", "3", json!({}))
        .build()
        .never_says("not shown")
        .never_says("\u{1b}");
    run.says("[note] line 0\n[note] line 1\n[note] line 2\n")
        .says("⚠ /: [note] careful");
    acting("print", "2", json!({}))
        .build()
        .says("[note] line 0\n[note] line 1\n");

    for (action, lines) in [("log", "600"), ("log", "1000000"), ("print", "100000")] {
        let project = one_page(&["note"; 3], json!({ "note": doing(action, lines) }));
        let run = project
            .build()
            .says("/: plugin \"note\" has logged 1000 lines")
            .says("help: ");
        assert_eq!(
            run.log.matches("[note] ").count() - run.log.matches("careful").count(),
            1000
        );
        assert_eq!(run.log.contains("careful"), action == "log");
    }
}

#[test]
fn an_instance_that_has_trapped_is_never_used_again() {
    for (name, loses_state) in [("worker", false), ("keeper", true)] {
        let project = one_page(&[name; 3], json!({ name: doing("countAndPanic", "") }));
        let run = project
            .run(&["--pluginsError=false"])
            .succeeds()
            .says("told to panic");
        assert_eq!(project.page(""), "<h1>/</h1><!--call 1--><!--call 1-->");
        assert_eq!(
            run.log.contains("kept from earlier calls is lost"),
            loses_state
        );
    }
}

#[test]
fn an_error_from_a_plugin_is_cut_short_and_cannot_steer_the_terminal() {
    let path = format!("\u{1b}[2J{}", "x".repeat(100_000));
    let run = refused(
        &acting("read", &path, json!({})),
        "it may not read \u{fffd}[2Jxxx",
    );
    assert!(run.never_says("\u{1b}").log.len() < 10_000);
}
