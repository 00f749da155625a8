//! A parsed page: html5ever's tree, with selectors, safe edits and a faithful way back to text.

mod edit;
mod select;
mod serialize;

use std::cell::RefCell;
use std::rc::Rc;

use html5ever::tendril::TendrilSink;
use html5ever::{Attribute, QualName, ns};
use markup5ever_rcdom::RcDom;
pub use markup5ever_rcdom::{Handle, NodeData};

pub use edit::{Position, remove_attribute, set_attribute};
pub use serialize::{inner_html, outer_html};

use crate::error::Result;

pub struct Tree {
    document: Handle,
    /// Everything outside the document. Dropping a node empties all its descendants, even those
    /// that a plugin still holds, so nothing is dropped before the page is done.
    detached: RefCell<Vec<Handle>>,
    selectors: select::Cache,
}

impl Tree {
    pub fn parse(html: &str) -> Self {
        let parser = html5ever::parse_document(RcDom::default(), Default::default());
        Self {
            document: parser.one(html).document,
            detached: RefCell::default(),
            selectors: select::Cache::default(),
        }
    }

    pub fn document(&self) -> Handle {
        self.document.clone()
    }

    /// The descendants of `scope` that match, in document order.
    pub fn select(&self, scope: &Handle, selector: &str, first_only: bool) -> Result<Vec<Handle>> {
        self.selectors.select(scope, selector, first_only)
    }

    pub fn matches(&self, element: &Handle, selector: &str) -> Result<bool> {
        self.selectors.matches(element, selector)
    }
}

pub fn parent(node: &Handle) -> Option<Handle> {
    let weak = node.parent.take();
    node.parent.set(weak.clone());
    weak?.upgrade()
}

/// The node and then its ancestors.
fn lineage(node: &Handle) -> impl Iterator<Item = Handle> {
    std::iter::successors(Some(node.clone()), parent)
}

/// The sibling that is `offset` places after a node.
pub fn sibling(node: &Handle, offset: isize) -> Option<Handle> {
    let parent = parent(node)?;
    let index = index_in(&parent, node)?.checked_add_signed(offset)?;
    parent.children.borrow().get(index).cloned()
}

fn index_in(parent: &Handle, child: &Handle) -> Option<usize> {
    parent
        .children
        .borrow()
        .iter()
        .position(|each| Rc::ptr_eq(each, child))
}

pub fn element_name(node: &Handle) -> Option<&QualName> {
    match &node.data {
        NodeData::Element { name, .. } => Some(name),
        _ => None,
    }
}

/// Whether a node is an HTML element with one of these names.
fn is_html(node: &Handle, names: &[&str]) -> bool {
    element_name(node).is_some_and(|name| name.ns == ns!(html) && names.contains(&&*name.local))
}

pub fn template_content(node: &Handle) -> Option<Handle> {
    match &node.data {
        NodeData::Element {
            template_contents, ..
        } => template_contents.borrow().clone(),
        _ => None,
    }
}

/// The node whose children are this one's inner HTML.
fn container(node: &Handle) -> Handle {
    template_content(node).unwrap_or_else(|| node.clone())
}

fn attribute_name(attribute: &Attribute) -> String {
    match attribute.name.prefix.as_deref() {
        None | Some("") => attribute.name.local.to_string(),
        Some(prefix) => format!("{prefix}:{}", attribute.name.local),
    }
}

fn is_named(attribute: &Attribute, name: &str) -> bool {
    match attribute.name.prefix {
        None => str::eq_ignore_ascii_case(&attribute.name.local, name),
        Some(_) => attribute_name(attribute).eq_ignore_ascii_case(name),
    }
}

pub fn attribute(node: &Handle, name: &str) -> Option<String> {
    let NodeData::Element { attrs, .. } = &node.data else {
        return None;
    };
    Some(
        attrs
            .borrow()
            .iter()
            .find(|each| is_named(each, name))?
            .value
            .to_string(),
    )
}

pub fn attributes(node: &Handle) -> Vec<(String, String)> {
    let NodeData::Element { attrs, .. } = &node.data else {
        return Vec::new();
    };
    attrs
        .borrow()
        .iter()
        .map(|each| (attribute_name(each), each.value.to_string()))
        .collect()
}

/// A node and everything below it, in document order. Templates are not entered.
fn walk(node: &Handle) -> impl Iterator<Item = Handle> {
    let mut stack = vec![node.clone()];
    std::iter::from_fn(move || {
        let node = stack.pop()?;
        stack.extend(node.children.borrow().iter().rev().cloned());
        Some(node)
    })
}

pub fn text(node: &Handle) -> String {
    if let NodeData::Comment { contents } = &node.data {
        return contents.to_string();
    }
    let mut text = String::new();
    for each in walk(node) {
        if let NodeData::Text { contents } = &each.data {
            text.push_str(&contents.borrow());
        }
    }
    text
}

#[cfg(test)]
mod tests;
