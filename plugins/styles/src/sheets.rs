//! The site's stylesheets, and which of their rules a page uses.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use stillpage_sdk::{Document, Node, Result, links, output};

use crate::css::{self, Query, Rule};

thread_local! {
    static PARSED: RefCell<HashMap<String, Rc<Vec<Rule>>>> = RefCell::default();
}

/// None for a sheet that is not among the site's files.
pub fn linked(link: &Node) -> Option<Rc<Vec<Rule>>> {
    let address = link.attribute("href")?;
    if let Some(rules) = PARSED.with_borrow(|parsed| parsed.get(&address).cloned()) {
        return Some(rules);
    }
    let path = links::split(&address).0;
    let folder = &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
    let rules = Rc::new(css::parse(
        &output::read_text(&links::file_of(&address)?)?,
        folder,
    ));
    PARSED.with_borrow_mut(|parsed| parsed.insert(address, rules.clone()));
    Some(rules)
}

pub struct Matcher<'a> {
    page: &'a Document<'a>,
    /// Most of a framework's rules fail on this alone.
    classes: HashSet<String>,
}

impl<'a> Matcher<'a> {
    pub fn new(page: &'a Document) -> Result<Self> {
        let lists: HashSet<_> = page
            .select("[class]")?
            .iter()
            .filter_map(|element| element.attribute("class"))
            .collect();
        let classes = lists
            .iter()
            .flat_map(|list| list.split_ascii_whitespace())
            .map(String::from)
            .collect();
        Ok(Self { page, classes })
    }

    fn may_match(&self, query: &Query) -> bool {
        query
            .classes
            .iter()
            .all(|class| self.classes.contains(class))
    }

    /// A selector that cannot be read here may be one that browsers know.
    pub fn is_used(&self, query: &Query) -> bool {
        self.may_match(query) && !matches!(self.page.select_first(&query.selector), Ok(None))
    }

    pub fn elements(&self, query: &Query) -> Vec<Node> {
        self.may_match(query)
            .then(|| self.page.select(&query.selector).ok())
            .flatten()
            .unwrap_or_default()
    }
}
