//! CSS selectors, by Servo's engine.

mod engine;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::{Handle, element_name, lineage};
use crate::error::Result;
use engine::{Index, Selector};

/// What can be kept between queries on one page.
#[derive(Default)]
pub struct Cache {
    parsed: RefCell<HashMap<String, Rc<Selector>>>,
    /// Of the tree that was queried last, until nodes move.
    index: RefCell<Option<Rc<Index>>>,
}

impl Cache {
    pub fn forget_tree(&self) {
        self.index.take();
    }

    pub fn select(&self, scope: &Handle, selector: &str, first_only: bool) -> Result<Vec<Handle>> {
        let (selector, index) = (self.selector(selector)?, self.index_around(scope));
        let limit = if first_only { 1 } else { usize::MAX };
        Ok(index.matching(&selector, scope, index.descendants(scope), limit))
    }

    pub fn matches(&self, element: &Handle, selector: &str) -> Result<bool> {
        let (selector, index) = (self.selector(selector)?, self.index_around(element));
        let own = index
            .position(element)
            .filter(|_| element_name(element).is_some());
        Ok(own.is_some_and(|own| {
            !index
                .matching(&selector, element, own..own + 1, 1)
                .is_empty()
        }))
    }

    fn selector(&self, text: &str) -> Result<Rc<Selector>> {
        /// A plugin may build a new selector for every element.
        const MOST_KEPT: usize = 256;
        let mut parsed = self.parsed.borrow_mut();
        if let Some(selector) = parsed.get(text) {
            return Ok(selector.clone());
        }
        let selector = Rc::new(Selector::parse(text)?);
        if parsed.len() < MOST_KEPT {
            parsed.insert(text.to_owned(), selector.clone());
        }
        Ok(selector)
    }

    fn index_around(&self, node: &Handle) -> Rc<Index> {
        let root = lineage(node).last().unwrap_or_else(|| node.clone());
        let mut cached = self.index.borrow_mut();
        let current = cached
            .take()
            .filter(|index| index.position(&root) == Some(0));
        cached
            .insert(current.unwrap_or_else(|| Rc::new(Index::new(&root))))
            .clone()
    }
}
