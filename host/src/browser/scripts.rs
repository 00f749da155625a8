//! The agent's source files, joined into what a lane or a tab runs.

use serde_json::json;

use super::protocol::ToAgent;

macro_rules! sources {
    ($($path:literal)*) => { concat!($(include_str!(concat!("../../agent/", $path))),*) };
}

/// In this order, each script finds what it needs as it loads.
const PAGE: &str = concat!(
    "function (job, link) { 'use strict';\n",
    sources!(
        "page/natives.js" "page/work.js" "page/clock.js" "page/errors.js" "page/fetch.js"
        "page/xhr.js" "page/loads.js" "page/messages.js" "page/operations.js"
        "page/frames.js" "page/storage.js"
        "page/surroundings.js" "page/disguise.js" "page/focus.js"
        "page/router.js" "page/routes.js" "page/vue.js" "page/capture.js"
        "page/root.js" "page/scully.js" "page/readiness.js" "page/lookahead.js"
        "page/outside.js" "page/fields.js" "page/warm.js" "page/main.js"
    ),
    "return agent; }"
);

pub const LANE_HTML: &str = sources!("lane.html");

pub fn lane(id: u64, channel: &str) -> String {
    let agent = format!("window.stillpageStart = {PAGE}");
    let lane = json!({ "id": id, "channel": channel, "agent": agent });
    format!(
        "(() => {{ {} runLane({lane}); }})();",
        sources!("channel.js" "lane.js")
    )
}

pub fn tab(job: &ToAgent, channel: &str) -> String {
    let tab = json!({ "channel": channel, "job": job });
    format!(
        "(() => {{ {} runTab({tab}, {PAGE}); }})();",
        sources!("channel.js" "tab.js")
    )
}

/// Makes JSON text safe inside a script element, without changing its value.
pub fn script_safe(json: &str) -> String {
    json.replace('<', "\\u003c")
        .replace('\u{2028}', "\\u2028")
        .replace('\u{2029}', "\\u2029")
}

#[cfg(test)]
mod properties {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn safe_json_has_no_markup_and_the_same_value(text in r#"(</script>|<!--|\\|"|\u{2028}|\u{2029}|(?s:.)){0,8}"#) {
            let safe = script_safe(&json!(text).to_string());
            let is_unsafe = safe.contains(['<', '\u{2028}', '\u{2029}']);
            prop_assert!(!is_unsafe);
            prop_assert_eq!(serde_json::from_str::<String>(&safe).unwrap(), text);
        }
    }
}
