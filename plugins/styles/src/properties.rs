//! Seeded properties. `PROPTEST_CASES` sets how many inputs each one gets.

use cssparser::{ParseError, Parser, Token};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stillpage_sdk::Route;
use stillpage_sdk::testing::Host;

use crate::critical::CriticalCss;
use crate::css::compact;
use crate::minify::MinifyHtml;

const CSS: &str = r#"([{}()\[\];:,"'\\/*+>.#-]|p\{|a|1|px|--e:|\\41|/\*|/\*\*/|url\(|calc\(|image-set\(|@media |:not\(|::before|</style>|<!--|!important| | |\n|(?s:.)){0,14}"#;
const HTML: &str = r#"(<(div|span|pre|div class=k)>|</(div|span|pre)>|<textarea> a  </textarea>|<style> \.k \{ white-space: pre \} </style>|<!--a-->|<!---->|<br>|a|&lt;|&nbsp;| |  |\n|[^<&\r]){0,16}"#;

/// The tokens, with the white space that could mean something.
fn tokens(parser: &mut Parser) -> Vec<String> {
    let (mut all, mut follows_word, mut has_space) = (Vec::new(), false, false);
    while let Ok(token) = parser.next_including_whitespace().cloned() {
        if let Token::WhiteSpace(_) = token {
            has_space = true;
            continue;
        }
        let is_word = !matches!(
            token,
            Token::Semicolon | Token::Comma | Token::CurlyBracketBlock | Token::CloseCurlyBracket
        );
        all.extend((has_space && follows_word && is_word).then(|| " ".to_owned()));
        (follows_word, has_space) = (is_word, false);
        all.push(match token {
            Token::BadUrl(_) | Token::BadString(_) => "bad".to_owned(),
            Token::Function(_)
            | Token::ParenthesisBlock
            | Token::SquareBracketBlock
            | Token::CurlyBracketBlock => {
                let inner =
                    parser.parse_nested_block(|inner| Ok::<_, ParseError<()>>(tokens(inner)));
                format!("{token:?}{}{}{}", '«', inner.unwrap().join("·"), '»')
            }
            _ => format!("{token:?}"),
        });
    }
    all
}

fn meaning(css: &str) -> Vec<String> {
    tokens(&mut Parser::new(css))
}

fn minified(html: &str) -> String {
    let page = Host::new().process_dom::<MinifyHtml>(html, &Route::new("/"));
    page.unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn compact_css_has_the_same_tokens(css in CSS) {
        prop_assert_eq!(meaning(&compact(&css)), meaning(&css));
    }

    #[test]
    fn compacting_twice_changes_nothing(css in CSS) {
        let once = compact(&css);
        prop_assert_eq!(compact(&once), once);
    }

    #[test]
    fn minifying_twice_changes_nothing(body in HTML) {
        let once = minified(&format!("<body>{body}"));
        prop_assert_eq!(minified(&once), once);
    }

    #[test]
    fn minifying_keeps_every_word_apart(text in r"(a|b| |\n|\t|<!---->|é){0,12}") {
        let page = minified(&format!("<p>{text}</p>"));
        let kept = page.split_once("<p>").unwrap().1.split_once("</p>").unwrap().0;
        prop_assert!(kept.split_ascii_whitespace().eq(text.replace("<!---->", "").split_ascii_whitespace()));
    }

    #[test]
    fn no_stylesheet_gets_out_of_its_element(css in CSS, number: u64) {
        // Each sheet has its own address, since parsed ones are kept.
        let file = format!("css/{number}.css");
        let html = format!("<link rel=stylesheet href={file}><p>a");
        let page = Host::new().output_file(&file, css).process_dom::<CriticalCss>(&html, &Route::new("/")).unwrap();
        let rest = page.split_once("</style").unwrap().1;
        prop_assert!(rest.starts_with("><link ") && rest.ends_with("<body><p>a</p></body></html>"));
    }
}

#[test]
fn escapes_and_tokens_that_the_end_cuts_short_keep_their_meaning() {
    for css in [
        "\\\na",
        r"\41/**/ a",
        "p{a:\"b",
        "p{a:url(b",
        "p{a\\",
        "(url(a b",
    ] {
        assert_eq!(meaning(&compact(css)), meaning(css), "{css}");
    }
}

#[test]
fn a_removed_comment_leaves_one_space() {
    assert!(minified("<p>a <!----> <!----> b").contains("<p>a b</p>"));
}

#[test]
fn very_deep_css_does_not_exhaust_the_stack() {
    let css = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    assert!(compact(&css).contains('a'));
}
