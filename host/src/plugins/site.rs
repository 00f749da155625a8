//! What plugins may know of the build.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, OnceLock};

use indexmap::IndexMap;

use crate::config::Config;
use crate::console::Console;
use crate::route::{Route, RoutePath};
use crate::web::Web;

pub struct Site {
    pub config: Arc<Config>,
    pub web: Arc<Web>,
    pub console: Arc<Console>,
    routes: OnceLock<IndexMap<RoutePath, Route>>,
    /// Set with the routes.
    pub is_filtered: OnceLock<bool>,
    /// Set after the last page.
    pub skipped: OnceLock<HashSet<RoutePath>>,
    /// Those that the user wrote, or that came from a plugin with a grant. Any may pass them on.
    raw_routes: Mutex<HashSet<String>>,
}

impl Site {
    pub fn new(config: Arc<Config>, web: Arc<Web>, console: Arc<Console>) -> Self {
        let written = config
            .keys
            .routes
            .values()
            .filter_map(|route| route.raw_route.clone());
        Self {
            raw_routes: Mutex::new(written.collect()),
            config,
            web,
            console,
            routes: OnceLock::new(),
            is_filtered: OnceLock::new(),
            skipped: OnceLock::new(),
        }
    }

    pub fn set_routes(&self, routes: Vec<Route>) {
        let by_path = routes.into_iter().map(|route| (route.path.clone(), route));
        self.routes.get_or_init(|| by_path.collect());
    }

    /// Empty until the list is final.
    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.routes.get().into_iter().flat_map(IndexMap::values)
    }

    pub fn route(&self, path: &RoutePath) -> Option<&Route> {
        self.routes.get()?.get(path)
    }

    pub fn trust_raw_routes(&self, routes: &[Route]) {
        let addresses = routes.iter().filter_map(|route| route.raw_route.clone());
        self.raw_routes
            .lock()
            .expect("no holder panics")
            .extend(addresses);
    }

    pub(super) fn trusts_raw_route(&self, address: &str) -> bool {
        self.raw_routes
            .lock()
            .expect("no holder panics")
            .contains(address)
    }
}
