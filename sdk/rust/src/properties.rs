//! Seeded properties. `PROPTEST_CASES` sets how many inputs each one gets.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stillpage_dom::{Document, Node};

use crate::testing::Host;
use crate::{Pattern, escape, links};

const TEXT: &str = r#"(<|>|&|&amp;|&#0;|"|'|]]>|<!--|<script|</script>|\\|%|%2F|/|\?|#|\+| |\t|\n|\x08|\u{2028}|\u{ffff}|(?s:.)){0,12}"#;
const ADDRESS: &str = r"(/|//|\.|\.\.|\.\./|%2e|%2F|%|docs|a|é|:|https:|\?|#| |(?s:.)){0,8}";
const BASE: &str = "/|/docs/|/a/caf%C3%A9/";

fn first(html: &str, selector: &str) -> Node {
    let root = Document::parse(html).root();
    root.select_first(selector).unwrap().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn escaped_html_is_read_as_the_text(text in TEXT) {
        // No HTML parser passes these on.
        let text = text.replace(['\0', '\r'], "");
        let element = first(&format!("<p a=\"{0}\" b='{0}'>{0}</p>", escape::html(&text)), "p");
        prop_assert_eq!(&element.text(), &text);
        prop_assert_eq!(element.attributes(), [("a".to_owned(), text.clone()), ("b".to_owned(), text)]);
    }

    #[test]
    fn escaped_xml_is_read_as_all_that_xml_can_hold_of_the_text(text in TEXT) {
        // XML parsers turn it into a line feed.
        let text = text.replace('\r', "");
        let xml = format!("<p a=\"{0}\" b='{0}'>{0}</p>", escape::xml(&text));
        let document = roxmltree::Document::parse(&xml).unwrap();
        let is_legal = |c: &char| matches!(c, '\t' | '\n' | ' '..='\u{fffd}' | '\u{10000}'..);
        let legal = String::from_iter(text.chars().filter(is_legal));
        let element = document.root_element();
        prop_assert_eq!(element.text().unwrap_or_default(), &legal);
        for name in ["a", "b"] {
            prop_assert_eq!(element.attribute(name).unwrap(), legal.replace(['\t', '\n'], " "));
        }
    }

    #[test]
    fn a_value_stays_inside_its_script(text in TEXT) {
        let script = first(&format!("<script>{}</script><p>", escape::script(&text).unwrap()), "script");
        prop_assert_eq!(serde_json::from_str::<String>(&script.text()).unwrap(), text);
    }

    #[test]
    fn an_escaped_value_fills_one_segment_and_decodes_to_itself(text in TEXT) {
        let path = Pattern::new("/a/:b/c").fill([escape::url_component(&text)]);
        prop_assert_eq!(links::split(&path).1, "");
        prop_assert_eq!(Vec::from_iter(path.split('/').map(links::decode)), ["", "a", &text, "c"]);
    }

    #[test]
    fn a_files_address_leads_back_to_it(base in BASE, path in TEXT, rest in r"(\?a/b)?(#/\.\.)?") {
        let file = links::join("", &format!("a{path}"));
        let found = Host::new().base_path(&base).run(|| links::file_of(&(links::href(&file) + &rest)));
        prop_assert_eq!(found, Some(file));
    }

    #[test]
    fn no_address_names_a_file_outside_the_output(base in BASE, address in ADDRESS) {
        if let Some(file) = Host::new().base_path(&base).run(|| links::file_of(&address)) {
            prop_assert!(file.is_empty() || file.split('/').all(|step| !["", ".", ".."].contains(&step)), "{}", file);
        }
    }

    #[test]
    fn joining_in_steps_is_joining_at_once(a in ADDRESS, b in ADDRESS, c in ADDRESS) {
        prop_assert_eq!(links::join(&links::join(&a, &b), &c), links::join(&a, &links::join(&b, &c)));
    }
}

#[test]
fn two_dots_stop_at_the_root() {
    for address in ["..", "../..", "/../"] {
        assert_eq!(links::file_of(address).unwrap(), "");
    }
}
