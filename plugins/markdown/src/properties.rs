//! Seeded properties. `PROPTEST_CASES` sets how many inputs each one gets.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pulldown_cmark::{Event, Parser, Tag, TagEnd, TextMergeStream};

use crate::highlight::{highlight, knows};
use crate::{autolinks, to_html};

const LANGUAGES: &str =
    "html css scss yaml toml diff md js ts json c rust python ruby php perl bash sql go java";
const CODE: &str = r#"(["'`\\]|"""|/\*|\*/|//|[/#$@&<>=:;,.!*-]|[(){}\[\]]|\$\{|#\[|<!--|-->|<!\[|<\?|</|<a |<script>|</script|<style>|&amp;|url\(|=begin|: |- |---|\*\*|class|return|true|1\.5|a|é| |\n|\r\n|\u{a0}|(?s:.)){0,24}"#;
const PROSE: &str = r"(\n|\n\n|\n# |\n## a|\n===\n|\n\|a\|b\|\n\|:-\|-:\|\n|\||\n> |\n- |a|A|-1| |\*|`|~~|\[|\]|\]\(|\)|\[\^1\]|: |&amp;|&|\\|https://|www\.|example\.com|@|/|\.|[^<]){0,20}";

/// Fails on any markup but well-nested tokens.
fn text_of(html: &str) -> String {
    let mut parts = html.split('<');
    let (mut text, mut depth) = (parts.next().unwrap().to_owned(), 0);
    for part in parts {
        let (tag, rest) = part.split_once('>').unwrap();
        assert!(tag == "/span" || tag.starts_with("span class=\"token "));
        depth += if tag == "/span" { -1 } else { 1 };
        assert!(depth >= 0);
        text.push_str(rest);
    }
    assert_eq!(depth, 0);
    text.replace("&lt;", "<").replace("&amp;", "&")
}

fn words(events: &[Event]) -> String {
    let texts = events.iter().filter_map(|event| match event {
        Event::Text(text) => Some(&**text),
        _ => None,
    });
    texts.collect()
}

fn link_depth(events: &[Event]) -> i32 {
    let depths = events.iter().scan(0, |depth, event| {
        *depth += i32::from(matches!(event, Event::Start(Tag::Link { .. })));
        *depth -= i32::from(matches!(event, Event::End(TagEnd::Link)));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn highlighted_code_has_the_text_of_its_source(code in CODE) {
        for language in LANGUAGES.split(' ') {
            prop_assert!(knows(language), "{}", language);
            prop_assert_eq!(&text_of(&highlight(&code, language)), &code, "{}", language);
        }
    }

    #[test]
    fn a_fences_label_stays_inside_its_attribute(label in r#"(js|"|<b>|&quot;|\{| |[^\n\r~]){0,6}"#, highlights: bool) {
        let html = to_html(&format!("~~~{label}\n~~~"), highlights);
        prop_assert_eq!(html.matches('<').count(), 4);
        prop_assert_eq!(html.matches('"').count(), 2 * html.matches(" class=\"language-").count());
    }

    #[test]
    fn no_two_headings_share_an_id(text in PROSE) {
        let (html, mut ids) = (to_html(&text, false), HashSet::new());
        for rest in html.split("<h").filter_map(|tag| tag.get(1..)?.strip_prefix(" id=\"")) {
            let id = rest.split('"').next().unwrap();
            prop_assert!(ids.insert(id) && !id.contains(char::is_whitespace), "{}", html);
        }
    }

    #[test]
    fn every_cell_and_link_is_closed(text in PROSE) {
        let html = to_html(&text, true);
        for name in ["td", "th", "a"] {
            let count = |tag: String| html.matches(&tag).count();
            prop_assert_eq!(count(format!("<{name}>")) + count(format!("<{name} ")), count(format!("</{name}>")));
        }
    }

    #[test]
    fn linking_addresses_keeps_the_words_and_puts_no_link_inside_another(text in PROSE) {
        let events = Vec::from_iter(TextMergeStream::new(Parser::new(&text)));
        let linked = autolinks::add(events.clone());
        prop_assert_eq!(words(&linked), words(&events));
        prop_assert!(link_depth(&linked) <= link_depth(&events).max(1));
    }
}
