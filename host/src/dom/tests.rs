use super::*;

fn page(body: &str) -> Tree {
    Tree::parse(&format!(
        "<!DOCTYPE html><html><head></head><body>{body}</body></html>"
    ))
}

fn first(tree: &Tree, selector: &str) -> Handle {
    tree.select(&tree.document(), selector, true)
        .unwrap()
        .remove(0)
}

fn body(tree: &Tree) -> String {
    inner_html(&first(tree, "body"))
}

#[test]
fn markup_survives_a_round_trip() {
    for markup in [
        "<template><tr><td>a</td></tr></template>",
        r#"<x-a><template shadowrootmode="open"><slot></slot></template>b</x-a>"#,
        r##"<svg viewBox="0 0 1 1"><use xlink:href="#a"></use><style>a&gt;b{}</style></svg>"##,
        "<!--a--><pre>\n\nb</pre><textarea>\n\n&lt;</textarea>",
        r#"<noscript><link rel="x"></noscript><script>a<b&&c</script>"#,
    ] {
        assert_eq!(body(&page(markup)), markup);
    }
}

#[test]
fn an_old_doctype_keeps_its_identifiers() {
    let html = r#"<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN"><html><head></head><body></body></html>"#;
    assert_eq!(outer_html(&Tree::parse(html).document()), html);
}

#[test]
fn selectors_work_as_in_a_browser() {
    let tree = page(
        r#"<ul><li id=a class="x y">1<li lang=en-GB>2<b>3</b><li data-n="A b">4</ul><p>5<svg><clipPath>6"#,
    );
    for (selector, expected) in [
        ("LI.x.y#a", "1"),
        ("li + li", "23|4"),
        ("#a ~ :last-child", "4"),
        ("li:nth-child(2n+1)", "1|4"),
        ("li:has(> b)", "23"),
        ("ul > :not(.x, [lang|=en])", "4"),
        (r#"[data-n~="a" i], :is(b)"#, "3|4"),
        (":root > body > p clipPath", "6"),
    ] {
        let found = tree.select(&tree.document(), selector, false).unwrap();
        assert_eq!(
            found.iter().map(text).collect::<Vec<_>>().join("|"),
            expected,
            "{selector}"
        );
    }
    let list = first(&tree, "ul");
    assert_eq!(tree.select(&list, ":scope > *", false).unwrap().len(), 3);
    assert_eq!(tree.select(&list, "body li, p", false).unwrap().len(), 3);
    assert!(tree.matches(&list, "body > ul").unwrap());
    assert!(tree.select(&list, "a:hover", false).is_err());
}

#[test]
fn selectors_see_edits() {
    let tree = page("<p>a</p><div></div>");
    tree.insert(
        &first(&tree, "div"),
        Position::LastChild,
        &first(&tree, "p"),
    )
    .unwrap();
    assert_eq!(text(&first(&tree, "div > p")), "a");
}

#[test]
fn a_removed_subtree_stays_whole() {
    let tree = page("<div><p><b>a</b></p></div>");
    let paragraph = first(&tree, "p");
    tree.set_inner_html(&first(&tree, "body"), "").unwrap();
    assert_eq!(outer_html(&paragraph), "<p><b>a</b></p>");
}

#[test]
fn html_is_parsed_as_it_would_be_at_its_place() {
    let tree = page("<table><tbody><tr></tr></tbody></table>");
    tree.insert_html(&first(&tree, "tr"), Position::FirstChild, "<td>a")
        .unwrap();
    assert_eq!(outer_html(&first(&tree, "tr")), "<tr><td>a</td></tr>");
}

#[test]
fn a_copy_shares_nothing_with_its_original() {
    let tree = page("<template><b>a</b></template>");
    let (copy, _) = tree.copy(&first(&tree, "template"), true);
    tree.insert_html(&copy, Position::LastChild, "b").unwrap();
    assert_eq!(inner_html(&copy), "<b>a</b>b");
    assert_eq!(body(&tree), "<template><b>a</b></template>");
}

#[test]
fn edits_that_would_corrupt_the_page_are_refused() {
    let markup = "<div><template><b></b></template></div><br><script></script>";
    let tree = page(markup);
    let [div, template, br, script] =
        ["div", "template", "br", "script"].map(|name| first(&tree, name));
    assert!(tree.insert(&template, Position::Before, &div).is_err());
    assert!(tree.insert(&template, Position::LastChild, &div).is_err());
    assert!(tree.insert(&br, Position::LastChild, &div).is_err());
    assert!(tree.insert(&script, Position::LastChild, &div).is_err());
    assert!(
        tree.insert(&tree.document(), Position::LastChild, &div)
            .is_err()
    );
    assert!(tree.set_text(&script, "'</SCRIPT>'").is_err());
    assert!(tree.set_text(&script, "'<!--<script>'").is_err());
    assert!(tree.create_comment("a-->b").is_err());
    assert!(tree.create_element("a b").is_err());
    assert!(set_attribute(&div, "a=\"\" b", "").is_err());
    assert_eq!(body(&tree), markup);
}
