//! Options, and their check against a plugin's schema.

use serde_json::{Value, json};

use super::{doing, one_page, probed, rendered};

fn greeting(options: Value) -> Value {
    json!({ "greet": { "options": options } })
}

#[test]
fn every_faulty_option_is_shown_at_its_line_before_anything_runs() {
    let mut route = rendered(&["greet"]);
    route["plugins"] = greeting(json!({ "times": 300 }));
    let mut plugins = greeting(json!({ "name": 7, "tmes": 2 }));
    plugins["around"] = doing("on", "");
    let project = probed(
        json!({ "routes": { "/a": route, "/b": rendered(&["greet"]) }, "plugins": plugins }),
    );
    let config = project.read("stillpage.config.json");
    let at = |text: &str| config.lines().position(|line| line.contains(text)).unwrap() + 1;
    let run = project
        .run(&[])
        .fails()
        .says(&format!(
            ":{}: plugins.greet.options.name: 7 is not of type \"string\"",
            at("\"name\"")
        ))
        .says("help: Who is greeted.")
        .says(&format!(
            ":{}: plugins.greet.options.tmes: unknown option \"tmes\"",
            at("tmes")
        ))
        .says("did you mean \"times\"?")
        .says(&format!(
            ":{}: routes./a.plugins.greet.options.times: 300 is greater",
            at("300")
        ))
        .never_says("[around]");
    assert_eq!(run.log.matches('×').count(), 3, "{}", run.log);
    assert!(!project.path("dist").exists());
}

#[test]
fn a_required_option_is_needed_only_where_the_plugin_runs() {
    let mut route = rendered(&["greet"]);
    route["plugins"] = greeting(json!({ "name": "<A>" }));
    let project =
        probed(json!({ "routes": { "/": route }, "plugins": greeting(json!({ "times": 2.0 })) }));
    project.build();
    assert_eq!(project.page(""), "<h1>/</h1>&lt;A&gt;&lt;A&gt;");

    let project = one_page(&["greet"], json!({}));
    project
        .run(&["routes"])
        .fails()
        .says("plugins.greet.options: the option \"name\" is missing")
        .says("Who is greeted.");
}

#[test]
fn options_are_checked_when_a_router_picks_the_plugin() {
    let page = json!({ "route": "/a", "postRenderers": ["greet"] });
    let project = probed(
        json!({ "routes": { "/:x": { "type": "listed", "pages": [page], "renderPlugin": "around" } } }),
    );
    project
        .run(&[])
        .fails()
        .says("the option \"name\" is missing");
    assert!(!project.has_page("a"));
}
