//! The DOM, as a plugin sees it.

use serde_json::json;

use super::{doing, notes, noting, one_page, probed};
use crate::support::{assert_has, outputs};

#[test]
fn dom_plugins_edit_the_page_before_html_plugins_see_it() {
    let project = probed(
        json!({ "extraRoutes": "/", "defaultPostRenderers": ["note", "edit"], "plugins": { "note": noting("last") } }),
    );
    project.write(
        "app/content.html",
        r#"<ul><li class="a">1</li><li class="b">2</li><li>3</li></ul>"#,
    );
    project.build();
    let list = r#"<ul><li class="b">&lt;copy&gt; &amp; more</li><li class="a">1</li><li class="b">2</li><li>new</li><!--end--></ul><output>"#;
    assert_has(&project.page(""), list);
    assert_eq!(
        project.shown(""),
        [r#"[true,"<li class=\"a\">1</li>","3",true,true,true]"#]
    );
    assert_eq!(notes(&project, ""), "<!--last-->");
}

/// What a DOM plugin makes of a body.
fn through(plugin: &str, body: &str) -> String {
    let project = probed(json!({}));
    project.write(
        "page.html",
        format!("<!DOCTYPE html><html><head></head><body>{body}</body></html>"),
    );
    let page = project
        .run(&["plugin", "run", plugin, "page.html"])
        .succeeds()
        .stdout;
    page.split_once("<body>")
        .unwrap()
        .1
        .strip_suffix("</body></html>")
        .unwrap()
        .to_owned()
}

#[test]
fn classes_ancestors_comments_and_templates_can_be_edited() {
    let body = through(
        "restyle",
        r#"<section class="old kept" hidden><!--a--><b>x</b></section><template><b></b></template><output></output>"#,
    );
    assert_has(
        &body,
        r#"<section class="kept new shiny"><!--changed--><i>1</i>2</section><template><b></b>&lt;end&gt;</template>"#,
    );
    assert_eq!(
        outputs(&body),
        [r#"[[true,[["class","kept new shiny"]],"<!--a--><b>x</b>"],["b",true,1]]"#]
    );
}

#[test]
fn templates_svg_comments_and_shadow_roots_survive_a_round_trip() {
    let body = concat!(
        "<template><tr><td>a<template><col></template></td></tr></template>",
        r#"<x-a><template shadowrootmode="open" shadowrootclonable=""><style>a>b{}</style><slot></slot></template>b</x-a>"#,
        r##"<svg viewBox="0 0 1 1" xmlns:xlink="http://www.w3.org/1999/xlink"><linearGradient></linearGradient><use xlink:href="#a"></use>"##,
        "<foreignObject><p>c<br></p></foreignObject></svg><math><mi>x</mi></math>",
        "<!----><!--ngh <b> & --><pre>\n\nd&nbsp;</pre><noscript><img src=\"a\"></noscript>",
        "<select><button><selectedcontent></selectedcontent></button><option selected=\"\">e</option></select>",
    );
    assert_eq!(through("strain", body), body);
}

#[test]
fn a_page_that_a_plugin_has_ruined_is_not_saved() {
    let project = one_page(&["strain"], json!({ "strain": doing("behead", "") }));
    project
        .run(&[])
        .fails()
        .says("/: plugin \"strain\" failed: the page has lost its <html> element");
    assert!(!project.has_page(""));
}

#[test]
fn a_handle_that_was_kept_from_another_page_is_refused() {
    let route = super::rendered(&["strain"]);
    let routes: serde_json::Value = (0..8).map(|n| (format!("/{n}"), route.clone())).collect();
    let project = probed(
        json!({ "routes": routes, "maxRenderThreads": 1, "plugins": { "strain": doing("keep", "") } }),
    );
    project
        .run(&[])
        .fails()
        .says("a DOM handle was kept from another page");
    let saved = crate::support::files_in(&project.path("dist/static"));
    assert!(
        saved
            .values()
            .all(|page| !String::from_utf8_lossy(page).contains("stale"))
    );
}
