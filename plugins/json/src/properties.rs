//! Seeded properties. `PROPTEST_CASES` sets how many inputs each one gets.

use std::rc::Rc;

use percent_encoding::percent_decode_str;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use stillpage_sdk::testing::Host;
use stillpage_sdk::{Pattern, Result, Router};

use crate::paging::{Page, Paging};
use crate::template::{self, Binding};
use crate::{Json, value};

const URL: &str = "https://example.com/v1/posts";
const TEXT: &str = r#"(//|/\*|\*/|,\]|"|\\|\$\{a\}|[&=?#+/ ]|é|(?s:.)){0,6}"#;
/// A `Link` parameter other than `rel`.
const PARAMETER: &str =
    r#"(; ?title="(a|,|;|<|>| |rel=next|\\"|\\\\|é){0,5}"|; as=fetch|; crossorigin)?"#;

fn paths(mut host: Host, source: Value) -> Result<Vec<String>> {
    let config = json!({ "id": source }).as_object().unwrap().clone();
    let routes = host.run(|| Json::routes(&Pattern::new("/:id"), config))?;
    Ok(routes.into_iter().map(|route| route.path).collect())
}

fn fetched(body: impl Into<Vec<u8>>) -> Result<Vec<String>> {
    paths(Host::new().reply(URL, 200, body), json!({ "url": URL }))
}

fn read(body: &str) -> Result<Vec<String>> {
    paths(
        Host::new().file("a.json", body),
        json!({ "file": "a.json" }),
    )
}

fn next(paging: Value, url: &str, link_header: &str, body: &Value) -> Option<String> {
    let page = Page {
        number: 2,
        url,
        link_header,
        body,
        is_empty: false,
    };
    let paging: Paging = serde_json::from_value(paging).unwrap();
    paging.next_url(url, &page).unwrap()
}

fn linked(url: &str, header: &str) -> Option<String> {
    next(json!({ "linkHeader": true }), url, header, &Value::Null)
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8().unwrap().into()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_source_gives_the_same_routes_however_it_was_saved(
        rows in prop::collection::vec(TEXT, 1..4),
        gap in r#"( |\t|\n|// [a"\]é]{0,3}\n|/\* [a"\n/]{0,3} \*/){0,3}"#,
        comma in ",?",
        end in r"\n|\r\n|\r",
    ) {
        let clean = fetched(json!(rows).to_string()).unwrap();
        prop_assert_eq!(clean.len(), rows.len());
        let items = Vec::from_iter(rows.iter().map(|row| format!("{gap}{}{gap}", json!(row))));
        let text = format!("{gap}[{}{comma}{gap}]{gap}", items.join(",")).replace('\n', &end);
        let marked = format!("\u{feff}{text}");
        let wide = |unit: fn(u16) -> [u8; 2]| fetched(Vec::from_iter(marked.encode_utf16().flat_map(unit)));
        for found in [read(&text), read(&marked), fetched(&*text), fetched(&*marked), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            prop_assert_eq!(found.as_ref(), Ok(&clean));
        }
    }

    #[test]
    fn whatever_is_accepted_is_a_value_that_json_can_hold(text in r#"([\[\]{},:"'\\+.-]|"a":|"é"|1|0x1|1e999|null|NaN|\\ud800|//|/\*|\*/|\n|(?s:.)){0,8}"#) {
        if let Ok(parsed) = value::parse(&text) {
            prop_assert_eq!(value::parse(&parsed.to_string()), Ok(parsed));
        }
    }

    #[test]
    fn a_path_finds_its_value_and_a_number_keeps_its_digits(keys in prop::collection::vec("[^.]{1,2}", 0..3), number: i64) {
        let nested = keys.iter().rev().fold(json!([0, number]), |inner, key| json!({ key: inner }));
        let path = String::from_iter(keys.iter().map(|key| format!("{key}."))) + "1";
        prop_assert_eq!(value::at(&nested, &path).and_then(value::text), Some(number.to_string()));
    }

    #[test]
    fn a_value_in_a_query_arrives_whole_and_alone(text in TEXT) {
        // A value that is already encoded is left so.
        let text = text.replace('%', "") + "x";
        let bound = [Binding { name: "a".into(), text: text.clone(), record: Rc::default() }];
        let filled = template::fill("/p?n=1&q=${a}", &bound, true).unwrap();
        let paged = next(json!({ "param": "q", "cursor": "at" }), "/p?q=0&n=1#top", "", &json!({ "at": text }));
        for url in [filled, paged.unwrap()] {
            let sent = url.strip_prefix("/p?n=1&q=").unwrap();
            prop_assert!(!sent.contains(['&', '#', '+', ' ']));
            prop_assert_eq!(&decoded(sent), &text);
        }
    }

    #[test]
    fn a_template_is_filled_just_if_its_names_are_known(text in r"(\$\{|\}|\$\{a\}|\$\{ a \}|\$|a|b| |[^.]){0,8}") {
        let bound = [Binding { name: "a".into(), text: "${b}".to_owned(), record: Rc::default() }];
        let is_known = template::names(&text).all(|name| name == "a");
        prop_assert_eq!(template::fill(&text, &bound, false).is_ok(), is_known);
    }

    #[test]
    fn the_next_link_is_found_among_any_others(
        links in prop::collection::vec(("/[a-c,;=?]{0,4}", PARAMETER, r#"next|"next"|"last next"|NEXT|prev|"nextish""#, PARAMETER), 0..4),
    ) {
        let written = links.iter().map(|(target, before, rel, after)| format!("<{target}>{before}; rel={rel}{after}"));
        let wanted = links.iter().find(|link| !["prev", "\"nextish\""].contains(&&*link.2));
        let expected = wanted.map(|link| format!("https://example.com{}", link.0));
        prop_assert_eq!(linked(URL, &Vec::from_iter(written).join(", ")), expected);
    }

    #[test]
    fn a_relative_link_stays_on_its_host(path in r"(/[a-b]{0,2}){0,2}(\?a=/b)?", header in r#"(<[a?]|</a|>|; rel=next|>; rel="next"|[,;"\\ ]|[^<]){0,8}"#) {
        if let Some(url) = linked(&format!("https://example.com{path}"), &header) {
            prop_assert!(url.strip_prefix("https://example.com").is_some_and(|rest| rest.starts_with(['/', '?'])), "{}", url);
        }
    }
}

#[test]
fn very_deep_json_is_a_clear_error() {
    for (open, close) in [("[", "]"), ("{\"a\":", "}"), ("[/**/", ",]")] {
        let text = format!("{}1{}", open.repeat(100_000), close.repeat(100_000));
        for result in [read(&text), fetched(text)] {
            let message = result.unwrap_err().to_string();
            assert!(message.contains("nesting depth exceeded"), "{message}");
        }
    }
}

#[test]
fn a_links_title_is_only_text_and_its_relation_has_any_case() {
    let header = r#"</a>; title=";rel=next"; rel=prev, </b>; title="\"<"; rel=NEXT"#;
    assert_eq!(linked(URL, header).unwrap(), "https://example.com/b");
}

#[test]
fn a_link_from_an_address_with_no_path_keeps_the_host() {
    let url = linked("https://example.com", "<a>; rel=next");
    assert_eq!(url.unwrap(), "https://example.com/a");
}
