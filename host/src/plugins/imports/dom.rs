//! `dom`: the page, lent to plugins.
//!
//! A store must be `Send` and rcdom's tree is not. So the tree stays with the thread that runs the
//! plugins, and a plugin's handles are numbers that stand for its nodes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};

use wasmtime::Result;
use wasmtime::component::Resource;

use super::wit::dom::{self as wit, NodeKind};
use super::{Offered, State, offer};
use crate::dom::{self, Handle, NodeData, Position, Tree};

type Node = Resource<wit::Node>;
type Document = Resource<wit::Document>;

/// Roughly what the host spends on a node, and on each byte of markup that it parses.
const NODE_BYTES: usize = 200;
const MARKUP_FACTOR: usize = 8;

/// Shared by all threads, so that a handle kept from one page names nothing on another.
static NEXT_HANDLE: AtomicU32 = AtomicU32::new(0);

thread_local! {
    static LENT: RefCell<Option<Lent>> = const { RefCell::new(None) };
}

struct Lent {
    handles: HashMap<u32, Handle>,
    tree: Tree,
}

/// While this lives, DOM plugins that run on this thread work on its page.
pub struct LentPage(PhantomData<Rc<()>>);

impl LentPage {
    pub fn parse(html: &str) -> Self {
        let page = Self(PhantomData);
        page.reset(html);
        page
    }

    pub fn reset(&self, html: &str) {
        let (handles, tree) = (HashMap::new(), Tree::parse(html));
        LENT.set(Some(Lent { handles, tree }));
    }

    pub fn html(&self) -> String {
        let html = LENT.with_borrow(|lent| Some(dom::outer_html(&lent.as_ref()?.tree.document())));
        html.unwrap_or_default()
    }
}

impl Drop for LentPage {
    fn drop(&mut self) {
        LENT.set(None);
    }
}

fn stale() -> wasmtime::Error {
    wasmtime::Error::msg("a DOM handle was kept from another page")
}

impl Lent {
    fn lend(&mut self, node: Handle) -> Node {
        let id = NEXT_HANDLE.fetch_add(1, Ordering::Relaxed);
        self.handles.insert(id, node);
        Resource::new_own(id)
    }

    fn lend_all(&mut self, nodes: Vec<Handle>) -> Vec<Node> {
        nodes.into_iter().map(|node| self.lend(node)).collect()
    }

    fn node(&self, handle: &Node) -> Result<Handle> {
        self.handles.get(&handle.rep()).cloned().ok_or_else(stale)
    }
}

fn with_page<T>(action: impl FnOnce(&mut Lent) -> Result<T>) -> Result<T> {
    LENT.with_borrow_mut(|lent| action(lent.as_mut().ok_or_else(stale)?))
}

fn with_node<T>(handle: &Node, action: impl FnOnce(&mut Lent, &Handle) -> T) -> Result<T> {
    with_page(|page| {
        let node = page.node(handle)?;
        Ok(action(page, &node))
    })
}

/// Lends the node that another leads to.
fn step(handle: &Node, next: impl FnOnce(&Handle) -> Option<Handle>) -> Result<Option<Node>> {
    with_node(handle, |page, node| next(node).map(|next| page.lend(next)))
}

impl From<wit::Position> for Position {
    fn from(position: wit::Position) -> Self {
        match position {
            wit::Position::Before => Self::Before,
            wit::Position::FirstChild => Self::FirstChild,
            wit::Position::LastChild => Self::LastChild,
            wit::Position::After => Self::After,
        }
    }
}

impl wit::Host for State {}

impl wit::HostDocument for State {
    fn root(&mut self, _: Document) -> Result<Node> {
        with_page(|page| Ok(page.lend(page.tree.document())))
    }

    fn create_element(&mut self, _: Document, name: String) -> Offered<Node> {
        self.limits.charge(NODE_BYTES + name.len())?;
        with_page(|page| offer(page.tree.create_element(&name).map(|node| page.lend(node))))
    }

    fn create_text(&mut self, _: Document, text: String) -> Result<Node> {
        self.limits.charge(NODE_BYTES + text.len())?;
        with_page(|page| Ok(page.lend(page.tree.create_text(&text))))
    }

    fn create_comment(&mut self, _: Document, text: String) -> Offered<Node> {
        self.limits.charge(NODE_BYTES + text.len())?;
        with_page(|page| offer(page.tree.create_comment(&text).map(|node| page.lend(node))))
    }

    fn drop(&mut self, _: Document) -> Result<()> {
        Ok(())
    }
}

impl wit::HostNode for State {
    fn kind(&mut self, this: Node) -> Result<NodeKind> {
        with_node(&this, |page, node| match node.data {
            NodeData::Document if Rc::ptr_eq(node, &page.tree.document()) => NodeKind::Document,
            NodeData::Document => NodeKind::Fragment,
            NodeData::Doctype { .. } => NodeKind::Doctype,
            NodeData::Element { .. } => NodeKind::Element,
            NodeData::Text { .. } => NodeKind::Text,
            NodeData::Comment { .. } | NodeData::ProcessingInstruction { .. } => NodeKind::Comment,
        })
    }

    fn name(&mut self, this: Node) -> Result<String> {
        with_node(&this, |_, node| {
            dom::element_name(node)
                .map(|name| name.local.to_string())
                .unwrap_or_default()
        })
    }

    fn is_same(&mut self, this: Node, other: Node) -> Result<bool> {
        with_page(|page| Ok(Rc::ptr_eq(&page.node(&this)?, &page.node(&other)?)))
    }

    fn select(&mut self, this: Node, selector: String) -> Offered<Vec<Node>> {
        offer(with_node(&this, |page, node| {
            Ok(page.lend_all(page.tree.select(node, &selector, false)?))
        })?)
    }

    fn select_first(&mut self, this: Node, selector: String) -> Offered<Option<Node>> {
        offer(with_node(&this, |page, node| {
            Ok(page
                .lend_all(page.tree.select(node, &selector, true)?)
                .pop())
        })?)
    }

    fn matches(&mut self, this: Node, selector: String) -> Offered<bool> {
        offer(with_node(&this, |page, node| {
            page.tree.matches(node, &selector)
        })?)
    }

    fn parent(&mut self, this: Node) -> Result<Option<Node>> {
        step(&this, dom::parent)
    }

    fn children(&mut self, this: Node) -> Result<Vec<Node>> {
        with_node(&this, |page, node| {
            page.lend_all(node.children.borrow().clone())
        })
    }

    fn previous_sibling(&mut self, this: Node) -> Result<Option<Node>> {
        step(&this, |node| dom::sibling(node, -1))
    }

    fn next_sibling(&mut self, this: Node) -> Result<Option<Node>> {
        step(&this, |node| dom::sibling(node, 1))
    }

    fn template_content(&mut self, this: Node) -> Result<Option<Node>> {
        step(&this, dom::template_content)
    }

    fn attribute(&mut self, this: Node, name: String) -> Result<Option<String>> {
        with_node(&this, |_, node| dom::attribute(node, &name))
    }

    fn attributes(&mut self, this: Node) -> Result<Vec<(String, String)>> {
        with_node(&this, |_, node| dom::attributes(node))
    }

    fn set_attribute(&mut self, this: Node, name: String, value: String) -> Offered<()> {
        self.limits.charge(name.len() + value.len())?;
        offer(with_node(&this, |_, node| {
            dom::set_attribute(node, &name, &value)
        })?)
    }

    fn remove_attribute(&mut self, this: Node, name: String) -> Result<()> {
        with_node(&this, |_, node| dom::remove_attribute(node, &name))
    }

    fn text(&mut self, this: Node) -> Result<String> {
        with_node(&this, |_, node| dom::text(node))
    }

    fn set_text(&mut self, this: Node, text: String) -> Offered<()> {
        self.limits.charge(NODE_BYTES + text.len())?;
        offer(with_node(&this, |page, node| {
            let now = page.tree.set_text(node, &text)?;
            if !Rc::ptr_eq(&now, node) {
                let outdated = page
                    .handles
                    .values_mut()
                    .filter(|held| Rc::ptr_eq(held, node));
                outdated.for_each(|held| *held = now.clone());
            }
            Ok(())
        })?)
    }

    fn inner_html(&mut self, this: Node) -> Result<String> {
        with_node(&this, |_, node| dom::inner_html(node))
    }

    fn set_inner_html(&mut self, this: Node, html: String) -> Offered<()> {
        self.limits.charge(html.len() * MARKUP_FACTOR)?;
        offer(with_node(&this, |page, node| {
            page.tree.set_inner_html(node, &html)
        })?)
    }

    fn outer_html(&mut self, this: Node) -> Result<String> {
        with_node(&this, |_, node| dom::outer_html(node))
    }

    fn insert(&mut self, this: Node, position: wit::Position, other: Node) -> Offered<()> {
        with_page(|page| {
            offer(
                page.tree
                    .insert(&page.node(&this)?, position.into(), &page.node(&other)?),
            )
        })
    }

    fn insert_html(&mut self, this: Node, position: wit::Position, html: String) -> Offered<()> {
        self.limits.charge(html.len() * MARKUP_FACTOR)?;
        offer(with_node(&this, |page, node| {
            page.tree.insert_html(node, position.into(), &html)
        })?)
    }

    fn copy(&mut self, this: Node, deep: bool) -> Result<Node> {
        let (copy, count) = with_node(&this, |page, node| {
            let (copy, count) = page.tree.copy(node, deep);
            (page.lend(copy), count)
        })?;
        self.limits.charge(count * NODE_BYTES).map(|()| copy)
    }

    fn remove(&mut self, this: Node) -> Result<()> {
        with_node(&this, |page, node| page.tree.remove(node))
    }

    fn drop(&mut self, this: Node) -> Result<()> {
        // An instance that outlives a page may drop its handles late, which does no harm.
        LENT.with_borrow_mut(|lent| lent.as_mut()?.handles.remove(&this.rep()));
        Ok(())
    }
}
