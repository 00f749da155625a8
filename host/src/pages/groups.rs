//! Sorts the warm pages into groups that are likely to show the same components.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::browser::Group;
use crate::config::Isolation;
use crate::discovery::{Pattern, normalise};
use crate::plugins::Site;
use crate::route::{Route, RoutePath, decode};

/// Fewer would all be first pages or checked ones.
const FEWEST_PAGES: usize = 4;

pub struct Groups {
    all: Vec<Arc<Group>>,
    places: HashMap<RoutePath, usize>,
}

impl Groups {
    pub fn new(site: &Site, paths: &[RoutePath], patterns: &[Pattern]) -> Self {
        let config = &site.config;
        let is_warm = |route: &&Route| {
            config.isolation(config.of(route)) == Isolation::Warm && route.render_plugin.is_none()
        };
        let is_open = |text: &String| text.contains("/:") || text.contains("**");
        let patterns = patterns.iter().map(|pattern| decode(&pattern.text));
        let open = Vec::from_iter(patterns.filter(|text| is_open(text) && text != "/**"));
        let mut members = IndexMap::<String, Vec<&RoutePath>>::new();
        for route in paths
            .iter()
            .filter_map(|path| site.route(path))
            .filter(is_warm)
        {
            let own = route.config_key.as_deref().map(normalise).filter(is_open);
            let fitting = || open.iter().find(|text| route.path.fits(text)).cloned();
            let folder = || {
                format!(
                    "{}/*",
                    route.path.as_str().rsplit_once('/').unwrap_or_default().0
                )
            };
            members
                .entry(own.or_else(fitting).unwrap_or_else(folder))
                .or_default()
                .push(&route.path);
        }
        members.retain(|_, paths| paths.len() >= FEWEST_PAGES);
        let places = members
            .values()
            .enumerate()
            .flat_map(|(place, paths)| paths.iter().map(move |&path| (path.clone(), place)));
        Self {
            places: places.collect(),
            all: members.into_keys().map(Group::new).map(Arc::new).collect(),
        }
    }

    pub fn all(&self) -> &[Arc<Group>] {
        &self.all
    }

    pub fn of(&self, path: &RoutePath) -> Option<&Arc<Group>> {
        Some(&self.all[*self.places.get(path)?])
    }

    /// A running app lasts only while its group's pages follow each other.
    pub fn in_order(&self, mut paths: Vec<RoutePath>) -> Vec<RoutePath> {
        paths.sort_by_cached_key(|path| self.places.get(path).copied());
        paths
    }
}
