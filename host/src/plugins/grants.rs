//! What one call of a plugin may reach: what its settings name, and what `allow` adds.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Value, json};
use url::{Origin, Url};

use super::bindings::manifest::{Access, Setting};
use super::{Site, cache};
use crate::config::{Config, PluginConfig};
use crate::error::{Error, Result};
use crate::files::real_path;
use crate::web::shown;

pub struct Grants {
    plugin: String,
    home: PathBuf,
    read: Vec<PathBuf>,
    write: Vec<PathBuf>,
    /// Whoever can write to these can grant themselves anything.
    protected: Vec<PathBuf>,
    state: PathBuf,
    origins: Vec<Origin>,
    reaches_app: bool,
}

/// Grants as a user would write them under `allow`.
#[derive(Serialize)]
pub struct Granted {
    pub read: IndexSet<String>,
    pub write: IndexSet<String>,
    pub http: IndexSet<String>,
    pub env: IndexSet<String>,
}

impl Grants {
    /// `written` holds settings that the user wrote: options, and a route's config.
    pub fn new(site: &Site, plugin: &str, settings: &[Setting], written: &[&Value]) -> Self {
        let config = &site.config;
        let protected = config
            .files()
            .into_iter()
            .chain([config.plugin_folder(), config.state_folder()])
            .chain(cache::folder());
        let mut grants = Self {
            protected: protected.map(|path| real_path(&path)).collect(),
            state: real_path(&config.state_folder()),
            plugin: plugin.to_owned(),
            home: config.home.clone(),
            read: Vec::new(),
            write: Vec::new(),
            origins: Vec::new(),
            reaches_app: false,
        };
        if let Some(PluginConfig { allow, .. }) = config.keys.plugins.get(plugin) {
            let lists = [
                (Access::Read, &allow.read),
                (Access::Write, &allow.write),
                (Access::Http, &allow.http),
            ];
            for (access, targets) in lists {
                targets
                    .iter()
                    .for_each(|target| grants.add(site, access, target));
            }
        }
        for setting in settings {
            let keys: Vec<_> = setting.key.split('.').collect();
            let targets = written.iter().flat_map(|value| strings_at(value, &keys));
            for target in targets.filter_map(|target| fixed_part(target, setting.access)) {
                if is_modest(config, setting.access, target) {
                    grants.add(site, setting.access, target);
                }
            }
        }
        grants
    }

    fn add(&mut self, site: &Site, access: Access, target: &str) {
        match (access, Url::parse(target)) {
            (Access::Read, _) => self.read.push(real_path(&self.home.join(target))),
            (Access::Write, _) => self.write.push(real_path(&self.home.join(target))),
            (Access::Http, Ok(url)) if !site.web.origins.is_app(&url) => {
                self.origins.push(url.origin());
                // Servers commonly redirect to the same name over HTTPS.
                let mut secure = url;
                if secure.set_scheme("https").is_ok() {
                    self.origins.push(secure.origin());
                }
            }
            (Access::Http, _) => self.reaches_app = true,
        }
    }

    /// Where a path really leads, if the plugin may read it.
    pub fn readable(&self, path: &str) -> Result<PathBuf> {
        let real = self.inside(path, self.read.iter().chain(&self.write), "read")?;
        match real.starts_with(&self.state) {
            true => Err(Error::new(format!("it may not read {path}"))
                .help("nothing grants the state, which holds the project's secret")),
            false => Ok(real),
        }
    }

    pub fn writable(&self, path: &str) -> Result<PathBuf> {
        let real = real_path(&self.home.join(path));
        if self
            .protected
            .iter()
            .any(|protected| real.starts_with(protected))
        {
            return Err(Error::new(format!("it may not write {path}"))
                .help("nothing grants the config, the plugin folder, the state or the cache"));
        }
        self.inside(path, self.write.iter(), "write")
    }

    pub fn check_url(&self, site: &Site, url: &Url) -> Result<()> {
        let origin = url.origin();
        match site.web.origins.is_app(url) {
            true if self.reaches_app => Ok(()),
            true => Err(self.refusal(&format!("reach {} in the app", shown(url)), "http", "/")),
            false if self.origins.contains(&origin) => Ok(()),
            false => {
                let origin = origin.ascii_serialization();
                Err(self.refusal(&format!("reach {origin}"), "http", &origin))
            }
        }
    }

    fn inside<'a>(
        &self,
        path: &str,
        mut granted: impl Iterator<Item = &'a PathBuf>,
        verb: &str,
    ) -> Result<PathBuf> {
        let real = real_path(&self.home.join(path));
        if granted.any(|granted| real.starts_with(granted)) {
            return Ok(real);
        }
        Err(self.refusal(&format!("{verb} {path}"), verb, &self.as_written(&real)))
    }

    fn as_written(&self, path: &Path) -> String {
        match path
            .strip_prefix(&self.home)
            .unwrap_or(path)
            .to_string_lossy()
        {
            text if text.is_empty() => ".".to_owned(),
            text => text.into_owned(),
        }
    }

    pub fn listed(&self, config: &Config) -> Granted {
        let paths = |paths: &[PathBuf]| paths.iter().map(|path| self.as_written(path)).collect();
        let app = self.reaches_app.then(|| "/".to_owned());
        let plugin = config.keys.plugins.get(&self.plugin);
        Granted {
            read: paths(&self.read),
            write: paths(&self.write),
            http: self
                .origins
                .iter()
                .map(Origin::ascii_serialization)
                .chain(app)
                .collect(),
            env: plugin
                .into_iter()
                .flat_map(|plugin| plugin.allow.env.clone())
                .collect(),
        }
    }

    fn refusal(&self, action: &str, key: &str, target: &str) -> Error {
        let (plugin, target) = (json!(self.plugin), json!(target));
        Error::new(format!("it may not {action}")).help(format!(
            "add to stillpage.config.json:  \"plugins\": {{ {plugin}: {{ \"allow\": {{ \"{key}\": [{target}] }} }} }}"
        ))
    }
}

/// The plugin says which settings are paths, and could say so of `"prefix": "/"`. So a setting
/// grants only what the user can hardly have meant as anything else, and the rest takes `allow`.
fn is_modest(config: &Config, access: Access, target: &str) -> bool {
    let real = real_path(&config.home.join(target));
    let ours = [&config.root, &config.home, &config.out];
    let is_inside = ours.iter().any(|folder| real.starts_with(folder));
    let holds_project = config.root.starts_with(&real) || config.home.starts_with(&real);
    match access {
        Access::Http => true,
        Access::Write => is_inside && !holds_project,
        Access::Read => {
            is_inside || real.is_file() || (Path::new(target).is_relative() && !holds_project)
        }
    }
}

fn strings_at<'a>(value: &'a Value, keys: &[&str]) -> Vec<&'a str> {
    match (keys, value) {
        (_, Value::Array(items)) => items
            .iter()
            .flat_map(|item| strings_at(item, keys))
            .collect(),
        ([], Value::String(text)) => vec![text],
        (["*", rest @ ..], Value::Object(fields)) => fields
            .values()
            .flat_map(|field| strings_at(field, rest))
            .collect(),
        ([key, rest @ ..], _) => value
            .get(key)
            .map(|field| strings_at(field, rest))
            .unwrap_or_default(),
        ([], _) => Vec::new(),
    }
}

/// Of a target with `${…}` in it, the part that no value can change: a folder, or an origin.
fn fixed_part(target: &str, access: Access) -> Option<&str> {
    let target = target.trim();
    let Some((start, _)) = target.split_once("${") else {
        return Some(target).filter(|target| !target.is_empty());
    };
    let fixed = &start[..start.rfind(['/', '?']).map_or(0, |end| end + 1)];
    let names_origin = !start.is_empty() && !fixed.ends_with("//");
    (access != Access::Http || names_origin).then_some(fixed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_placeholder_grants_only_what_comes_before_it() {
        assert_eq!(fixed_part("data/a-${id}.json", Access::Read), Some("data/"));
        assert_eq!(
            fixed_part("https://a.org?x=${id}", Access::Http),
            Some("https://a.org?")
        );
        assert_eq!(fixed_part("https://a.${id}/x", Access::Http), None);
        assert_eq!(fixed_part("${id.url}", Access::Http), None);
    }
}
