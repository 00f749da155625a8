//! What plugins may know of the build, and what they hand to it.

use std::sync::{Arc, Mutex, OnceLock};

use indexmap::IndexMap;

use crate::config::Config;
use crate::console::Console;
use crate::route::{OutputPath, Route, RoutePath};
use crate::web::Web;

pub type Emitted = (OutputPath, Vec<u8>);

pub struct Site {
    pub config: Arc<Config>,
    pub web: Arc<Web>,
    pub console: Arc<Console>,
    routes: OnceLock<IndexMap<RoutePath, Route>>,
    emitted: Mutex<Vec<Emitted>>,
}

impl Site {
    pub fn new(config: Arc<Config>, web: Arc<Web>, console: Arc<Console>) -> Self {
        Self {
            config,
            web,
            console,
            routes: OnceLock::new(),
            emitted: Mutex::default(),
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

    pub(super) fn emit(&self, files: Vec<Emitted>) {
        self.emitted.lock().expect("no holder panics").extend(files);
    }

    /// The files that plugins have emitted since this was last asked.
    pub fn take_emitted(&self) -> Vec<Emitted> {
        std::mem::take(&mut self.emitted.lock().expect("no holder panics"))
    }
}
