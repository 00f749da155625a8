use serde_json::json;
use stillpage_sdk::Route;
use stillpage_sdk::testing::Host;

use super::*;

fn inlined(css: &str, body: &str) -> String {
    // Each sheet has its own address, since parsed ones are kept.
    let file = format!("css/{}.css", css.len());
    let mut host = Host::new()
        .output_file(&file, css)
        .options(json!({ "width": 1, "ignore": { "atrule": ["@page"] } }));
    let page = host.process_dom::<CriticalCss>(
        &format!("<link rel=stylesheet href={file}><body>{body}"),
        &Route::new("/"),
    );
    page.unwrap()
        .split_once("<style>")
        .unwrap()
        .1
        .split_once("</style>")
        .unwrap()
        .0
        .to_owned()
}

#[test]
fn only_rules_that_could_apply_are_inlined() {
    let css = r#"@charset "utf-8"; @layer a, b; :root { --x: 1 } .no, p:not(.no)::before { top: 0 } .no p { top: 1px }
        @media (min-width: 1px) { a:hover > b[c=","] { top: 2px } i { top: 3px } } @media print { i { top: 4px } }
        @layer c { i { top: 5px } } .md\:x:nth-child(2n + 1) { top: 6px } @page { margin: 0 } ::selection { top: 7px }"#;
    let expected = r#"@layer a,b;:root{--x: 1}.no,p:not(.no)::before{top: 0}@media (min-width: 1px){a:hover > b[c=","]{top: 2px}}@layer c{}.md\:x:nth-child(2n + 1){top: 6px}::selection{top: 7px}"#;
    assert_eq!(inlined(css, r#"<p class="md:x"><a><b c=",">"#), expected);
}

#[test]
fn inlined_urls_still_lead_to_their_files() {
    let css = r#"@font-face { src: url(a.woff), url( "../b c.woff" ) format("woff"), url(/d), url(data:e) } p { content: "</style>" }"#;
    let expected = r#"@font-face{src: url("css/a.woff"),url("css/../b c.woff") format("woff"),url("/d"),url("data:e")}p{content: "<\/style>"}"#;
    assert_eq!(inlined(css, "<p>"), expected);
}

#[test]
fn compact_css_keeps_every_space_that_means_something() {
    let css = "a  :hover , b > c { /* x */ width: calc(1px  +  2px) ; --e: ; content: 'a  b' }\n .f\\, g/**/h { }";
    assert_eq!(
        css::compact(css),
        "a :hover,b > c{width: calc(1px + 2px);--e: ;content: 'a  b'}.f\\, g/**/h{}"
    );
}

#[test]
fn minifying_keeps_markers_state_and_white_space_that_shows() {
    let kept = "<pre>a  b</pre><div class=\"k\"><b>a  b</b></div><i style=\"white-space:pre\">a  b</i><script id=\"s\">/** x */  1</script><!--scullyContent-begin--><p _ngcontent-a=\"\">";
    let html = format!(
        "<head>\n <style> .k {{ white-space: pre-wrap }} </style>\n</head><body><!--a-->{kept} a \n <b>b\u{a0}\u{a0}</b></p>"
    );
    let page = Host::new()
        .process_dom::<MinifyHtml>(&html, &Route::new("/"))
        .unwrap();
    assert_eq!(
        page,
        format!(
            "<html><head><style>.k{{white-space: pre-wrap}}</style></head><body>{kept} a <b>b&nbsp;&nbsp;</b></p></body></html>"
        )
    );
}
