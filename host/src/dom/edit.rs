//! Changes to a tree. One that would not survive being saved and parsed again is refused.

use std::cell::RefCell;
use std::rc::Rc;

use html5ever::tendril::TendrilSink;
use html5ever::{Attribute, LocalName, QualName, local_name, ns};
use markup5ever_rcdom::{Node, RcDom};

use super::{Handle, NodeData, Tree, container, element_name, index_in, is_html, is_named};
use super::{lineage, parent, template_content, text};
use crate::error::{Error, Result};

/// Their text is saved as it is, with no way to escape anything.
const RAW_TEXT: [&str; 7] = [
    "script", "style", "xmp", "iframe", "noembed", "noframes", "noscript",
];

const VOID: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];

#[derive(Debug, Clone, Copy)]
pub enum Position {
    Before,
    FirstChild,
    LastChild,
    After,
}

impl Tree {
    pub fn create_element(&self, name: &str) -> Result<Handle> {
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !is_name(name) {
            return Err(Error::new(format!(
                "{name:?} cannot be the name of an element"
            )));
        }
        let name = QualName::new(None, ns!(html), name.to_ascii_lowercase().into());
        Ok(self.keep(new_element(name, Vec::new(), false)))
    }

    pub fn create_text(&self, text: &str) -> Handle {
        let contents = RefCell::new(text.into());
        self.keep(Node::new(NodeData::Text { contents }))
    }

    pub fn create_comment(&self, text: &str) -> Result<Handle> {
        let ends_early = text.starts_with('>') || text.starts_with("->");
        if ends_early || text.contains("-->") || text.contains("--!>") {
            return Err(Error::new("the text would end the comment that holds it"));
        }
        Ok(self.keep(Node::new(NodeData::Comment {
            contents: text.into(),
        })))
    }

    /// Returns the node that now stands for `node`, since a comment can only be replaced.
    pub fn set_text(&self, node: &Handle, text: &str) -> Result<Handle> {
        match &node.data {
            NodeData::Text { contents } => {
                if let Some(parent) = parent(node) {
                    check_raw_text(&parent, text)?;
                }
                *contents.borrow_mut() = text.into();
            }
            NodeData::Comment { .. } => {
                let comment = self.create_comment(text)?;
                if parent(node).is_some() {
                    self.insert(node, Position::After, &comment)?;
                    self.remove(node);
                }
                return Ok(comment);
            }
            _ => self.replace_children(node, vec![self.create_text(text)])?,
        }
        Ok(node.clone())
    }

    pub fn set_inner_html(&self, node: &Handle, html: &str) -> Result<()> {
        self.replace_children(&container(node), self.parse_inside(node, html))
    }

    pub fn insert(&self, reference: &Handle, position: Position, node: &Handle) -> Result<()> {
        let parent = parent_for(reference, position)?;
        if matches!(node.data, NodeData::Document | NodeData::Doctype { .. }) {
            return Err(Error::new(
                "a document, fragment or doctype cannot be moved",
            ));
        }
        if holds(node, &parent) {
            return Err(Error::new("a node cannot be put inside itself"));
        }
        if !Rc::ptr_eq(node, reference) {
            self.check_children(&parent, std::slice::from_ref(node))?;
            self.remove(node);
            self.attach(
                &parent,
                index_for(&parent, reference, position),
                vec![node.clone()],
            );
        }
        Ok(())
    }

    pub fn insert_html(&self, reference: &Handle, position: Position, html: &str) -> Result<()> {
        let parent = parent_for(reference, position)?;
        let nodes = self.parse_inside(&parent, html);
        self.check_children(&parent, &nodes)?;
        self.attach(&parent, index_for(&parent, reference, position), nodes);
        Ok(())
    }

    pub fn remove(&self, node: &Handle) {
        if let Some(parent) = parent(node) {
            parent
                .children
                .borrow_mut()
                .retain(|child| !Rc::ptr_eq(child, node));
            node.parent.set(None);
            self.keep(node.clone());
            self.selectors.forget_tree();
        }
    }

    /// Returns the copy, and how many nodes it has.
    pub fn copy(&self, node: &Handle, deep: bool) -> (Handle, usize) {
        let root = self.keep(copy_alone(node));
        let mut count = 1;
        let mut pending = Vec::from_iter(deep.then(|| (node.clone(), root.clone())));
        while let Some((original, copy)) = pending.pop() {
            let target = container(&copy);
            for child in container(&original).children.borrow().iter() {
                let child_copy = copy_alone(child);
                child_copy.parent.set(Some(Rc::downgrade(&target)));
                target.children.borrow_mut().push(child_copy.clone());
                pending.push((child.clone(), child_copy));
                count += 1;
            }
        }
        (root, count)
    }

    fn keep(&self, node: Handle) -> Handle {
        self.detached.borrow_mut().push(node.clone());
        node
    }

    fn replace_children(&self, parent: &Handle, nodes: Vec<Handle>) -> Result<()> {
        let parent = container(parent);
        self.check_children(&parent, &nodes)?;
        for child in parent.children.take() {
            child.parent.set(None);
            self.keep(child);
        }
        self.attach(&parent, 0, nodes);
        Ok(())
    }

    fn attach(&self, parent: &Handle, index: usize, nodes: Vec<Handle>) {
        for node in &nodes {
            node.parent.set(Some(Rc::downgrade(parent)));
        }
        parent.children.borrow_mut().splice(index..index, nodes);
        self.selectors.forget_tree();
    }

    fn check_children(&self, parent: &Handle, children: &[Handle]) -> Result<()> {
        let is_text = |node: &Handle| matches!(node.data, NodeData::Text { .. });
        let is_comment = |node: &Handle| matches!(node.data, NodeData::Comment { .. });
        let accepts = match parent.data {
            NodeData::Document if Rc::ptr_eq(parent, &self.document) => {
                children.iter().all(is_comment)
            }
            NodeData::Document => true,
            NodeData::Element { .. } if is_html(parent, &VOID) => children.is_empty(),
            // Its content is text while scripts are on, but its readers have them off.
            NodeData::Element { .. } if is_html(parent, &["noscript"]) => true,
            NodeData::Element { .. }
                if is_html(parent, &RAW_TEXT) || is_html(parent, &["title", "textarea"]) =>
            {
                children.iter().all(is_text)
            }
            NodeData::Element { .. } => true,
            _ => false,
        };
        if !accepts {
            let name = element_name(parent)
                .map_or("this node".to_owned(), |name| format!("<{}>", name.local));
            return Err(Error::new(format!("{name} cannot hold such a child")));
        }
        children
            .iter()
            .filter(|child| is_text(child))
            .try_for_each(|child| check_raw_text(parent, &text(child)))
    }

    fn parse_inside(&self, parent: &Handle, html: &str) -> Vec<Handle> {
        let template = QualName::new(None, ns!(html), local_name!("template"));
        let context = element_name(parent).cloned().unwrap_or(template);
        let parser = html5ever::parse_fragment(
            RcDom::default(),
            Default::default(),
            context,
            Vec::new(),
            true,
        );
        let document = parser.one(html).document;
        let root = document.children.borrow().first().cloned();
        root.map(|root| root.children.take()).unwrap_or_default()
    }
}

pub fn set_attribute(node: &Handle, name: &str, value: &str) -> Result<()> {
    let NodeData::Element {
        attrs,
        name: element,
        ..
    } = &node.data
    else {
        return Err(Error::new("only an element has attributes"));
    };
    if !is_name(name) {
        return Err(Error::new(format!(
            "{name:?} cannot be the name of an attribute"
        )));
    }
    let mut attrs = attrs.borrow_mut();
    if let Some(existing) = attrs.iter_mut().find(|each| is_named(each, name)) {
        existing.value = value.into();
        return Ok(());
    }
    let local = match element.ns {
        ns!(html) => LocalName::from(name.to_ascii_lowercase()),
        _ => LocalName::from(name),
    };
    let (name, value) = (QualName::new(None, ns!(), local), value.into());
    attrs.push(Attribute { name, value });
    Ok(())
}

pub fn remove_attribute(node: &Handle, name: &str) {
    if let NodeData::Element { attrs, .. } = &node.data {
        attrs.borrow_mut().retain(|each| !is_named(each, name));
    }
}

fn is_name(name: &str) -> bool {
    !name.is_empty()
        && !name.contains(|c: char| c.is_whitespace() || c.is_control() || "\"'<>/=".contains(c))
}

fn check_raw_text(parent: &Handle, text: &str) -> Result<()> {
    let Some(name) = element_name(parent).filter(|_| is_html(parent, &RAW_TEXT)) else {
        return Ok(());
    };
    let (name, text) = (&name.local, text.to_ascii_lowercase());
    // After these two, a parser no longer takes the script's end tag for one.
    let hides_end = text
        .rsplit_once("<!--")
        .is_some_and(|(_, rest)| rest.contains("<script") && !rest.contains("-->"));
    if text.contains(&format!("</{name}")) || (name == "script" && hides_end) {
        return Err(Error::new(format!(
            "the text would break out of the <{name}> that holds it"
        ))
        .help("escape \"<\" in the way of that element's own language"));
    }
    Ok(())
}

/// Whether `inner` is `node` or inside it, in a template's content too.
fn holds(node: &Handle, inner: &Handle) -> bool {
    let top = lineage(inner).last();
    if lineage(inner).any(|ancestor| Rc::ptr_eq(&ancestor, node)) {
        return true;
    }
    // Content does not know its template, so it is searched for from above.
    let mut pending = vec![node.clone()];
    while let Some(each) = pending.pop() {
        if top.as_ref().is_some_and(|top| Rc::ptr_eq(top, &each)) {
            return true;
        }
        pending.extend(template_content(&each));
        pending.extend(each.children.borrow().iter().cloned());
    }
    false
}

fn parent_for(reference: &Handle, position: Position) -> Result<Handle> {
    match position {
        Position::FirstChild | Position::LastChild => Ok(container(reference)),
        Position::Before | Position::After => parent(reference)
            .ok_or_else(|| Error::new("a node with no parent can have no siblings")),
    }
}

fn index_for(parent: &Handle, reference: &Handle, position: Position) -> usize {
    match position {
        Position::FirstChild => 0,
        Position::LastChild => parent.children.borrow().len(),
        Position::Before => index_in(parent, reference).unwrap_or(0),
        Position::After => index_in(parent, reference).map_or(0, |index| index + 1),
    }
}

fn new_element(name: QualName, attrs: Vec<Attribute>, is_integration_point: bool) -> Handle {
    let is_template = name.ns == ns!(html) && name.local == local_name!("template");
    Node::new(NodeData::Element {
        name,
        attrs: RefCell::new(attrs),
        template_contents: RefCell::new(is_template.then(|| Node::new(NodeData::Document))),
        mathml_annotation_xml_integration_point: is_integration_point,
    })
}

fn copy_alone(node: &Handle) -> Handle {
    match &node.data {
        NodeData::Element {
            name,
            attrs,
            mathml_annotation_xml_integration_point: point,
            ..
        } => new_element(name.clone(), attrs.borrow().clone(), *point),
        other => Node::new(other.clone()),
    }
}
