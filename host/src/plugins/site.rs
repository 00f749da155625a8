//! What plugins may know of the build.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock};

use futures_util::future::BoxFuture;
use indexmap::IndexMap;

use super::grants::Grants;
use super::trace::Question;
use crate::config::{Config, Locale};
use crate::console::Console;
use crate::error::Result;
use crate::files::sha256;
use crate::route::{OutputPath, Route, RoutePath};
use crate::web::Web;

/// Where a file of the site is, if there is one.
type FindFile = Box<dyn Fn(&OutputPath) -> Option<PathBuf> + Send + Sync>;

/// Gives a route's page as the browser captures it.
type Render = Box<dyn Fn(Route) -> BoxFuture<'static, Result<String>> + Send + Sync>;

/// The routes that did not become ordinary pages.
pub struct Fates {
    pub skipped: HashSet<RoutePath>,
    pub redirected: HashSet<RoutePath>,
}

/// What one locale's plugins may know of another.
pub struct LocalePages {
    pub locale: Locale,
    pub base_path: String,
    pub routes: Vec<Route>,
}

pub struct Site {
    pub config: Arc<Config>,
    pub web: Arc<Web>,
    pub console: Arc<Console>,
    routes: OnceLock<IndexMap<RoutePath, Route>>,
    /// Set with the routes.
    pub is_filtered: OnceLock<bool>,
    /// Set after the last page.
    pub fates: OnceLock<Fates>,
    /// Set after the last page of the last locale, if they share a host.
    pub locales: OnceLock<Arc<[LocalePages]>>,
    /// Set when the output is opened. Until then, the app's files stand for it.
    pub output: OnceLock<FindFile>,
    /// Set by the commands that have one.
    pub browser: OnceLock<Render>,
    /// Content files that any plugin of their page may read.
    lent_files: Mutex<HashSet<String>>,
    /// For each content file, the place of its first route.
    by_file: OnceLock<HashMap<String, usize>>,
    secret: OnceLock<Result<String>>,
    pub(super) answers: Mutex<HashMap<Question, String>>,
    /// A plugin has sent a POST or the like, so shared replies could be out of date.
    pub(super) has_posted: AtomicBool,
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
            fates: OnceLock::new(),
            locales: OnceLock::new(),
            output: OnceLock::new(),
            browser: OnceLock::new(),
            lent_files: Mutex::default(),
            by_file: OnceLock::new(),
            secret: OnceLock::new(),
            answers: Mutex::default(),
            has_posted: AtomicBool::new(false),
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

    /// Gives `None` unless this is a locale whose pages are done.
    pub fn as_locale(&self) -> Option<LocalePages> {
        let Fates {
            skipped,
            redirected,
        } = self.fates.get()?;
        let pages = self
            .routes()
            .filter(|route| !skipped.contains(&route.path) && !redirected.contains(&route.path));
        Some(LocalePages {
            locale: self.config.locale.clone()?,
            base_path: self.web.app.base.pages.clone(),
            routes: pages.cloned().collect(),
        })
    }

    pub(super) fn route_of_file(&self, file: &str) -> Option<&Route> {
        let routes = self.routes.get()?;
        let by_file = self.by_file.get_or_init(|| {
            let places = routes.values().enumerate().rev();
            places
                .filter_map(|(place, route)| Some((route.template_file.clone()?, place)))
                .collect()
        });
        Some(&routes[*by_file.get(file)?])
    }

    /// The paths that met a fate, in the order of the routes.
    pub(super) fn paths_of(&self, fate: fn(&Fates) -> &HashSet<RoutePath>) -> Vec<String> {
        let paths = self.routes().map(|route| &route.path);
        let met = paths.filter(|path| self.fates.get().is_some_and(|all| fate(all).contains(path)));
        met.map(ToString::to_string).collect()
    }

    pub(super) fn find_file(&self, path: &str) -> Option<PathBuf> {
        let path = OutputPath::new(path).ok()?;
        match self.output.get() {
            Some(find) => find(&path),
            None => {
                Some(self.config.dist.as_ref()?.join(path.as_str())).filter(|file| file.is_file())
            }
        }
    }

    pub(super) fn secret(&self, plugin: &str, label: &str) -> Result<String> {
        let secret = self.secret.get_or_init(|| self.config.secret()).clone()?;
        // Drafts' addresses depend on this, so it can never change.
        let key = sha256(format!("{secret}\0{plugin}").as_bytes());
        Ok(sha256(
            format!("{}{key}", sha256(label.as_bytes())).as_bytes(),
        ))
    }

    pub fn trust_raw_routes(&self, routes: &[Route]) {
        let addresses = routes.iter().filter_map(|route| route.raw_route.clone());
        self.raw_routes
            .lock()
            .expect("no holder panics")
            .extend(addresses);
    }

    /// The host loads a raw route, so a plugin that makes one up must have its origin.
    pub(super) fn check_raw_route(&self, route: &Route, grants: &Grants) -> Result<()> {
        let origins = &self.web.origins;
        let is_new = |address: &&String| {
            !self
                .raw_routes
                .lock()
                .expect("no holder panics")
                .contains(*address)
        };
        let url = route
            .raw_route
            .as_ref()
            .filter(is_new)
            .and_then(|address| address.parse().ok());
        url.filter(|url| !origins.is_app(url))
            .map_or(Ok(()), |url| grants.check_url(origins, &url))
    }

    pub(super) fn lend(&self, file: &str) {
        self.lent_files
            .lock()
            .expect("no holder panics")
            .insert(file.to_owned());
    }

    pub(super) fn is_lent(&self, file: &str) -> bool {
        self.lent_files
            .lock()
            .expect("no holder panics")
            .contains(file)
    }
}
