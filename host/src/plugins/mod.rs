//! Finds plugins, and calls them in a sandbox.

mod bindings;
mod component;
mod grants;
mod hook;
mod hooks;
mod imports;
mod sandbox;
mod site;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use futures_util::future::try_join_all;
use indexmap::IndexMap;
use tokio::sync::OnceCell;

pub use hook::Hook;
pub use hooks::Caller;
pub use imports::LentPage;
pub use site::Site;

use crate::error::{Error, Result};
use crate::files::shown;
use component::{Component, Plugin, Runtime};

struct BuiltIn {
    bytes: &'static [u8],
    /// Each plugin's name and hooks.
    plugins: &'static [(&'static str, &'static [&'static str])],
}

const BUILT_INS: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/built_ins.rs"));

/// The plugins of one component.
type Loaded = Vec<Arc<Plugin>>;

enum Entry {
    /// Compiled on first use, so one that a site does not use costs nothing.
    BuiltIn {
        bytes: &'static [u8],
        hooks: &'static [&'static str],
        loaded: Arc<OnceCell<Loaded>>,
    },
    DroppedIn(Arc<Plugin>, PathBuf),
}

pub struct Plugins {
    pub site: Site,
    runtime: Arc<Runtime>,
    entries: IndexMap<String, Entry>,
}

impl Plugins {
    pub async fn load(site: Site) -> Result<Arc<Self>> {
        let mut plugins = Self {
            site,
            runtime: Arc::new(Runtime::new()?),
            entries: IndexMap::new(),
        };
        for built_in in BUILT_INS {
            let (bytes, loaded) = (built_in.bytes, Arc::<OnceCell<_>>::default());
            for &(name, hooks) in built_in.plugins {
                let loaded = loaded.clone();
                plugins.entries.insert(
                    name.to_owned(),
                    Entry::BuiltIn {
                        bytes,
                        hooks,
                        loaded,
                    },
                );
            }
        }
        let paths = plugins.dropped_in_files()?;
        let loads = paths
            .iter()
            .map(|path| Component::load_file(&plugins.runtime, path));
        for (path, loaded) in paths.iter().zip(try_join_all(loads).await?) {
            for plugin in loaded {
                plugins.add(plugin, path)?;
            }
        }
        Ok(Arc::new(plugins))
    }

    fn dropped_in_files(&self) -> Result<Vec<PathBuf>> {
        let config = &self.site.config;
        let named = config.keys.plugin_folder.as_deref();
        let folder = config.root.join(named.unwrap_or(Path::new("plugins")));
        if named.is_none() && !folder.is_dir() {
            return Ok(Vec::new());
        }
        let entries = folder
            .read_dir()
            .map_err(|cause| Error::io("read", &folder, &cause))?;
        let mut paths: Vec<_> = entries
            .flatten()
            // Copies made on macOS leave a `._name.wasm` beside each file.
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
            .map(|entry| entry.path())
            .filter(|path| {
                path.extension()
                    .is_some_and(|end| end.eq_ignore_ascii_case("wasm"))
            })
            .collect();
        paths.sort();
        Ok(paths)
    }

    fn add(&mut self, plugin: Arc<Plugin>, path: &Path) -> Result<()> {
        let (name, file) = (plugin.name.clone(), shown(path));
        match self
            .entries
            .insert(name.clone(), Entry::DroppedIn(plugin, path.to_owned()))
        {
            Some(Entry::DroppedIn(_, other)) => {
                let message = format!(
                    "{} and {file} both offer a plugin \"{name}\"",
                    shown(&other)
                );
                return Err(Error::new(message).help("remove one of them"));
            }
            Some(Entry::BuiltIn { .. }) => {
                self.site
                    .console
                    .info(&format!("{file} replaces the built-in plugin \"{name}\""));
            }
            None => {}
        }
        Ok(())
    }

    pub fn has(&self, name: &str, hook: Hook) -> bool {
        self.entries.get(name).is_some_and(|entry| match entry {
            Entry::BuiltIn { hooks, .. } => hooks.contains(&hook.name()),
            Entry::DroppedIn(plugin, _) => plugin.hooks.contains(&hook),
        })
    }

    /// Fails, with a suggestion, unless a plugin of this name has one of the hooks.
    pub fn require(&self, name: &str, hooks: &[Hook], role: &str) -> Result<()> {
        let fits = |name: &str| hooks.iter().any(|&hook| self.has(name, hook));
        if fits(name) {
            return Ok(());
        }
        let candidates = self
            .entries
            .keys()
            .map(String::as_str)
            .filter(|name| fits(name));
        Err(Error::new(format!("there is no {role} \"{name}\""))
            .help("put its .wasm file in the plugin folder")
            .suggest(name, candidates))
    }

    /// The plugins whose hook runs without being picked by a route, in order: every dropped-in
    /// one, and the built-ins that have an entry in `plugins`.
    pub async fn in_order(&self, hook: Hook) -> Result<Vec<String>> {
        let settings = &self.site.config.keys.plugins;
        let mut ranked = Vec::new();
        for (name, entry) in &self.entries {
            let is_on = matches!(entry, Entry::DroppedIn(..)) || settings.contains_key(name);
            if is_on && self.has(name, hook) {
                let chosen = settings.get(name).and_then(|settings| settings.priority);
                let own = self.get(name).await?.manifest.priority;
                ranked.push((chosen.or(own).unwrap_or(100), name.clone()));
            }
        }
        ranked.sort_by_key(|(priority, _)| *priority);
        Ok(ranked.into_iter().map(|(_, name)| name).collect())
    }

    /// The name of the plugin that converts files with an extension.
    async fn file_handler(&self, extension: &str) -> Result<String> {
        let extension = extension.to_lowercase();
        if !self.has(&extension, Hook::FileHandler) {
            for name in self
                .entries
                .keys()
                .filter(|name| self.has(name, Hook::FileHandler))
            {
                if self
                    .get(name)
                    .await?
                    .manifest
                    .extensions
                    .contains(&extension)
                {
                    return Ok(name.clone());
                }
            }
        }
        Ok(extension)
    }

    /// Compiles a plugin ahead of its first call. A fault shows at that call.
    pub fn prepare(self: &Arc<Self>, name: &str) {
        let (plugins, name) = (self.clone(), name.to_owned());
        tokio::spawn(async move { plugins.get(&name).await.map(drop) });
    }

    async fn get(&self, name: &str) -> Result<Arc<Plugin>> {
        let found = match self.entries.get(name) {
            Some(Entry::DroppedIn(plugin, _)) => Some(plugin),
            Some(Entry::BuiltIn { bytes, loaded, .. }) => {
                let load = || Component::load(&self.runtime, (*bytes).into(), name);
                loaded
                    .get_or_try_init(load)
                    .await?
                    .iter()
                    .find(|plugin| plugin.name == name)
            }
            None => None,
        };
        found
            .cloned()
            .ok_or_else(|| Error::new(format!("there is no plugin \"{name}\"")))
    }
}

/// Runs plugin calls on one thread of their own. They may compute for long, which must not hold up
/// the browser's traffic, and a lent page cannot move between threads.
pub async fn on_own_thread<T: Send + 'static>(work: impl AsyncFnOnce() -> T + Send + 'static) -> T {
    let runtime = tokio::runtime::Handle::current();
    match tokio::task::spawn_blocking(move || runtime.block_on(work())).await {
        Ok(result) => result,
        Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
        // The process is ending.
        Err(_) => std::future::pending().await,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn each_built_in_has_the_names_and_hooks_that_its_crate_lists() {
        let runtime = Arc::new(Runtime::new().unwrap());
        for built_in in BUILT_INS {
            let loaded = Component::load(&runtime, built_in.bytes.into(), "")
                .await
                .unwrap();
            let hooks = |plugin: &Plugin| plugin.hooks.iter().map(|hook| hook.name()).collect();
            let mut actual: Vec<(&str, Vec<&str>)> = loaded
                .iter()
                .map(|each| (&*each.name, hooks(each)))
                .collect();
            actual.sort();
            let listed: Vec<_> = built_in
                .plugins
                .iter()
                .map(|(name, hooks)| (*name, hooks.to_vec()))
                .collect();
            assert_eq!(actual, listed);
        }
    }
}
