//! Plugins that call each other.

use serde_json::json;

use super::{acting, assert_gives, doing, noting, one_page, probed, refused, rendered};
use crate::support::{Answer, Server, assert_has};

#[test]
fn a_plugin_can_call_another_but_not_itself() {
    assert_gives(&acting("call", "otherNote", json!({})), "from <!---->");
    refused(
        &acting("call", "note", json!({})),
        "plugins call each other in a cycle: note → note",
    );
}

#[test]
fn every_kind_of_hook_can_be_called_by_name() {
    let route = json!({ "type": "relay", "router": "listed", "pages": [{ "route": "/a" }], "renderPlugin": "relay", "postRenderers": ["relay"] });
    let project =
        probed(json!({ "routes": { "/:x": route }, "plugins": { "retitleEarly": noting("e") } }));
    project.build();
    // Once for the call, and once in its own turn.
    assert_has(
        &project.page("a"),
        r#"<h1>EE</h1><section class="new shiny"><i>1</i>2</section>"#,
    );
    assert_has(&project.page("a"), r#"<p>[true,false,["/a"]]</p>"#);
}

#[test]
fn a_longer_cycle_and_an_unknown_name_are_refused() {
    let project = one_page(
        &["note"],
        json!({ "note": doing("call", "otherNote"), "otherNote": doing("call", "note") }),
    );
    project
        .run(&[])
        .fails()
        .says("in a cycle: note → otherNote → note");
    refused(
        &acting("call", "otherNotes", json!({})),
        "there is no post-process-html plugin",
    )
    .says("did you mean \"otherNote\"?");
}

#[test]
fn a_cycle_is_refused_when_two_pages_enter_it_from_both_ends() {
    // Each is kept retrying until the other has its instance too.
    let meeting = Server::meeting(&["/keeper", "/otherKeeper"]);
    let calling = |other: &str| {
        json!({
            "options": { "action": "call", "target": other, "ping": meeting.at(&format!("/{other}")) },
            "allow": { "http": [meeting.url] },
        })
    };
    let project = probed(json!({
        "routes": { "/a": rendered(&["keeper"]), "/b": rendered(&["otherKeeper"]) },
        "plugins": { "keeper": calling("otherKeeper"), "otherKeeper": calling("keeper") },
    }));
    project
        .run(&[])
        .fails()
        .says("in a cycle")
        .says("2 pages failed")
        .never_says("it ran for more");
}

#[test]
fn a_call_lends_no_grant_in_either_direction() {
    let mut caller = doing("call", "otherNote");
    caller["allow"] = json!({ "read": ["a.txt"] });
    let project = one_page(
        &["note"],
        json!({ "note": caller, "otherNote": doing("read", "a.txt") }),
    );
    project.write("a.txt", "secret");
    refused(
        &project,
        "plugin \"otherNote\" failed: it may not read a.txt",
    );

    // The json router is granted the files that the user names, not those that a plugin passes it.
    let project = probed(
        json!({ "routes": { "/:x": { "type": "relay", "router": "json", "x": { "file": "a.json" } } } }),
    );
    project.write("a.json", r#"["a"]"#);
    project
        .run(&["routes"])
        .fails()
        .says("plugin \"json\" failed")
        .says("it may not read a.json");
}

#[test]
fn a_callees_requests_are_not_the_callers_time() {
    let api = Server::start(|_| Answer::text("late").after(2500));
    let (mut caller, mut callee) = (doing("call", "otherNote"), doing("fetch", &api.url));
    caller["timeoutMs"] = json!(1500);
    callee["allow"] = json!({ "http": [api.url] });
    assert_gives(
        &one_page(&["note"], json!({ "note": caller, "otherNote": callee })),
        "from <!--late-->",
    );
}

#[test]
fn a_callees_violation_is_told_even_if_the_caller_ignores_it() {
    let mut careless = doing("call", "otherNote");
    careless["options"]["careless"] = json!(true);
    let build = |action| {
        one_page(
            &["note"],
            json!({ "note": careless, "otherNote": doing(action, "600") }),
        )
        .build()
    };
    let warning = "⚠ /: plugin \"note\" went on after an error: plugin \"otherNote\" failed";
    build("read")
        .says(warning)
        .says(r#""otherNote": { "allow": { "read": ["600"] } }"#);
    build("allocate").says(warning).says("raise \"memoryMb\"");
    build("fail").never_says("went on");
}

#[test]
fn waiting_for_a_plugins_one_instance_is_not_the_callers_time() {
    let mut caller = doing("call", "keeper");
    caller["timeoutMs"] = json!(1500);
    let routes: serde_json::Value = (0..10)
        .map(|n| (format!("/{n}"), rendered(&["note"])))
        .collect();
    probed(json!({ "routes": routes, "maxRenderThreads": 5, "plugins": { "note": caller, "keeper": doing("sleep", "250") } })).build();
}
