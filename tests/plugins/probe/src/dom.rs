//! DOM plugins.

use std::cell::RefCell;

use serde_json::json;
use stillpage_sdk::{
    Document, Error, Node, NodeKind, Position, PostProcessDom, Result, Route, options,
};

use crate::actions::Settings;

/// Edits the page with most of the DOM interface, and records what it saw.
pub struct Edit;

impl PostProcessDom for Edit {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let Some(list) = page.select_first("ul:has(> li.b)")? else {
            return Ok(());
        };
        let items = list.select("li:not(.a)")?;
        let copy = items[0].copy(true);
        copy.set_text("<copy> & more")?;
        list.insert(Position::FirstChild, &copy)?;
        items[1].remove();
        items[0].insert_html(Position::After, "<li>new</li>")?;
        let comment = page.create_comment("end")?;
        list.insert(Position::LastChild, &comment)?;
        let seen = json!([
            copy.parent().is_some_and(|parent| parent == list),
            copy.next_sibling().map(|sibling| sibling.outer_html()),
            items[1].text(),
            copy.insert(Position::LastChild, &list).is_err(),
            page.select("a[").is_err(),
            page.create_element("script")?
                .set_text("</script>")
                .is_err(),
        ]);
        let report = page.create_element("output")?;
        report.set_text(&seen.to_string())?;
        list.insert(Position::After, &report)
    }
}

/// Empties the page, and then fails.
pub struct Spoil;

impl PostProcessDom for Spoil {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        for body in page.select("body")? {
            body.set_inner_html("spoilt")?;
        }
        Err(Error::new("gave up halfway"))
    }
}

/// Uses the rest of the DOM interface.
pub struct Restyle;

impl PostProcessDom for Restyle {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let mut seen = Vec::new();
        for bold in page.select("b")? {
            let section = bold.closest("section")?.ok_or(Error::new("no section"))?;
            section.add_class("new shiny");
            section.remove_class("old");
            section.remove_attribute("hidden");
            seen.push(json!([
                section.has_class("new"),
                section.attributes(),
                section.inner_html()
            ]));
            seen.push(json!([
                bold.name(),
                bold.matches("section > b")?,
                bold.children().len()
            ]));
            for comment in bold
                .previous_sibling()
                .filter(|node| node.kind() == NodeKind::Comment)
                .iter()
            {
                comment.set_text("changed")?;
            }
            bold.set_outer_html("<i>1</i>2")?;
        }
        for content in page
            .select("template")?
            .iter()
            .filter_map(Node::template_content)
        {
            content.insert(Position::LastChild, &page.create_text("<end>"))?;
        }
        for output in page.select("output")? {
            output.set_text(&json!(seen).to_string())?;
        }
        Ok(())
    }
}

/// Asks as much of the host's DOM as its `action` and `target` say.
pub struct Strain;

thread_local! {
    static KEPT: RefCell<Option<Node>> = const { RefCell::new(None) };
}

impl PostProcessDom for Strain {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let Settings { action, target, .. } = options()?;
        let body = page.select_first("body")?.ok_or(Error::new("no body"))?;
        let count = target.parse().unwrap_or(0);
        match action.as_str() {
            "create" => (0..count).try_for_each(|_| page.create_element("p").map(drop)),
            "double" => {
                (0..count).try_for_each(|_| body.insert(Position::LastChild, &body.copy(true)))
            }
            "hold" => (0..count).try_for_each(|_| {
                page.select("*")
                    .map(|all| all.into_iter().for_each(std::mem::forget))
            }),
            "parse" => body.set_inner_html(&"<p>".repeat(count)),
            "nest" => body.set_inner_html(&"<div>".repeat(count)),
            "match" => {
                body.set_inner_html(&"<div>".repeat(200))?;
                let selector =
                    (0..count).fold("b".to_owned(), |inner, _| format!(":is({inner} *)"));
                page.select(&selector).map(drop)
            }
            "behead" => page
                .select("html")
                .map(|all| all.iter().for_each(Node::remove)),
            "keep" => KEPT
                .replace(Some(body))
                .map_or(Ok(()), |old| old.set_text("stale")),
            _ => Ok(()),
        }
    }
}
