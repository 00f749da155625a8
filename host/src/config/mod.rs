//! One typed config, from the config file, the workspace and the flags.

mod checks;
mod environment;
mod keys;
mod source;
mod workspace;

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;

pub use keys::{Drafts, Isolation, PluginConfig, ResourceType, RouteConfig};
pub use source::Source;

use crate::console::Console;
use crate::error::{Error, Result};
use crate::files::{real_path, shown};
use crate::route::{Object, OutputPath, Route, RoutePath};
use keys::Keys;

const FILE_NAME: &str = "stillpage.config.json";
pub const STATE_FOLDER: &str = ".stillpage";

/// What flags say. Their paths are relative to the working directory.
#[derive(Debug, Default)]
pub struct Overrides {
    pub dist: Option<PathBuf>,
    pub out: Option<PathBuf>,
    pub project: Option<String>,
    pub config_file: Option<PathBuf>,
    pub isolation: Option<Isolation>,
}

/// Every path here is absolute, with links resolved.
#[derive(Debug)]
pub struct Config {
    pub keys: Keys,
    /// The file as it was written, with `${env:…}` left in.
    pub source: Source,
    /// The file with `${env:…}` filled in.
    expanded: Value,
    pub root: PathBuf,
    pub home: PathBuf,
    /// The config that `--configFile` named.
    named_file: Option<PathBuf>,
    /// Absent when `hostUrl` supplies the app, or for the reason in `why_no_app`.
    pub dist: Option<PathBuf>,
    pub why_no_app: Option<Error>,
    pub sources: Option<PathBuf>,
    pub out: PathBuf,
}

impl Config {
    pub fn load(overrides: &Overrides, console: &Console) -> Result<Self> {
        let here = std::env::current_dir()
            .map_err(|cause| Error::io("read", Path::new("the working directory"), &cause))?;
        let here = real_path(&here);
        let (root, source) = find_source(&here, overrides, console)?;
        checks::version(&source)?;
        let (expanded, secrets) = environment::expand(&source)?;
        console.hide(secrets);
        let mut keys: Keys = source.typed(&expanded)?;
        checks::values(&source, &keys)?;
        keys.isolation = overrides.isolation.or(keys.isolation);
        keys.project_name = overrides.project.clone().or(keys.project_name);
        if keys.proxy_config.is_some() {
            let warning = source.error_at(&["proxyConfig"], "requests are not proxied");
            console.warn(&warning.help("set \"hostUrl\" to a server that has the proxy"));
        }

        let home = real_path(&root.join(keys.home_folder.as_deref().unwrap_or(Path::new(""))));
        let chosen = |flag: &Option<PathBuf>, key: &Option<PathBuf>, base: &Path| {
            let from_flag = flag.as_ref().map(|path| here.join(path));
            from_flag.or_else(|| Some(base.join(key.as_ref()?)))
        };
        let named_dist = chosen(&overrides.dist, &keys.dist_folder, &home);
        let folders = workspace_folders(&root, &here, &keys);
        let is_app_named = named_dist.is_some() || keys.host_url.is_some();
        let why_no_app = folders.as_ref().err().filter(|_| !is_app_named).cloned();
        let (workspace_dist, workspace_sources) =
            folders.ok().map(|all| (all.dist, all.sources)).unzip();
        let out = chosen(&overrides.out, &keys.out_dir, &root);
        let config = Self {
            dist: named_dist
                .or(workspace_dist)
                .map(|dist| browser_folder(&dist)),
            sources: chosen(&None, &keys.source_root, &home)
                .or(workspace_sources)
                .as_deref()
                .map(real_path),
            out: real_path(&out.unwrap_or_else(|| root.join("dist/static"))),
            named_file: chosen(&overrides.config_file, &None, &root),
            why_no_app,
            keys,
            source,
            expanded,
            root,
            home,
        };
        config.check_out()?;
        Ok(config)
    }

    /// A build overwrites files in the output, so it must not be where anything else lives.
    fn check_out(&self) -> Result<()> {
        let others = [
            ("the project", Some(&self.root)),
            ("the built app", self.dist.as_ref()),
            ("the sources", self.sources.as_ref()),
        ];
        match others
            .iter()
            .find(|(_, path)| path.is_some_and(|path| path.starts_with(&self.out)))
        {
            Some((what, _)) => Err(Error::new(format!(
                "the output folder {} holds {what}",
                shown(&self.out)
            ))
            .help("set --out or \"outDir\" to a folder of its own")),
            None => Ok(()),
        }
    }

    /// The places where the config is, or would be found.
    pub fn files(&self) -> Vec<PathBuf> {
        let usual = self.root.join(FILE_NAME);
        self.named_file.iter().cloned().chain([usual]).collect()
    }

    pub fn state_folder(&self) -> PathBuf {
        self.root.join(STATE_FOLDER)
    }

    pub fn plugin_folder(&self) -> PathBuf {
        let named = self.keys.plugin_folder.as_deref();
        self.root.join(named.unwrap_or(Path::new("plugins")))
    }

    /// Whether nothing points to an app, so that the site may be one that plugins render.
    pub fn may_have_no_app(&self) -> bool {
        self.why_no_app.is_some()
            && self.keys.bare_project
            && workspace::find_root(&self.root).is_none()
    }

    /// Lays the options that a flag gave over a plugin's own.
    pub fn set_options(&mut self, plugin: &str, options: Object, flag: &str) {
        for key in options.keys() {
            self.source
                .override_from(&["plugins", plugin, "options", key], flag);
        }
        let settings = self.keys.plugins.entry(plugin.to_owned()).or_default();
        settings.options.extend(options);
    }

    /// Makes a file the last entry of `routes`.
    pub fn set_route(&mut self, key: &str, router: &str, file: Source) -> Result<()> {
        let mut file = file.of_object()?;
        file.value["type"] = router.into();
        self.keys.routes.shift_remove(key);
        self.keys
            .routes
            .insert(key.to_owned(), file.typed(&file.value)?);
        self.source.override_from(&["routes", key], &file.name);
        self.expanded["routes"][key] = file.value;
        Ok(())
    }

    /// The entry of `routes` that a route came from.
    pub fn of(&self, route: &Route) -> Option<&RouteConfig> {
        self.keys.routes.get(route.config_key.as_ref()?)
    }

    /// An entry of `routes` as its router gets it.
    pub fn router_config(&self, key: &str) -> &Value {
        &self.expanded["routes"][key]
    }

    /// The setting for a route, or for the whole build.
    pub fn isolation(&self, route: Option<&RouteConfig>) -> Isolation {
        let own = route.and_then(|route| route.isolation);
        own.or(self.keys.isolation).unwrap_or_default()
    }

    pub fn timeout(&self, route: Option<&RouteConfig>) -> Duration {
        let own = route.and_then(|route| route.timeout_ms);
        Duration::from_millis(
            own.or(self.keys.timeout_ms)
                .map_or(30_000, |ms| ms.get().into()),
        )
    }

    pub fn settle_ms(&self, route: Option<&RouteConfig>) -> Option<u32> {
        route
            .and_then(|route| route.settle_ms)
            .or(self.keys.settle_ms)
    }

    pub fn site_url(&self) -> Option<&str> {
        Some(self.keys.site_url.as_ref()?.trim_end_matches('/'))
    }

    pub fn output_file(&self, path: &RoutePath) -> OutputPath {
        path.output_file(self.keys.output_style.unwrap_or_default())
    }
}

/// The project's root folder and its config, which may be empty.
fn find_source(here: &Path, overrides: &Overrides, console: &Console) -> Result<(PathBuf, Source)> {
    let workspace = workspace::find_root(here);
    let nearest = || {
        here.ancestors()
            .map(|folder| folder.join(FILE_NAME))
            .find(|path| path.is_file())
    };
    // A config above the workspace belongs to some other project.
    let is_ours = |path: &PathBuf| workspace.is_none_or(|root| path.starts_with(root));
    let named = overrides.config_file.as_ref().map(|path| here.join(path));
    if let Some(path) = named.or_else(|| nearest().filter(is_ours)) {
        if path
            .extension()
            .is_some_and(|extension| extension == "ts" || extension == "js")
        {
            return Err(Error::new(format!("{} is not JSON", shown(&path)))
                .help(format!("put its settings in {FILE_NAME}")));
        }
        let source = Source::read(&path)?;
        return Ok((real_path(path.parent().unwrap_or(here)), source));
    }
    let root = workspace.unwrap_or(here);
    let names = root.read_dir().into_iter().flatten().flatten();
    let mut names = names.map(|entry| entry.file_name().to_string_lossy().into_owned());
    if let Some(name) = names.find(|name| name.starts_with("scully.") && name.contains(".config."))
    {
        let warning = Error::new(format!(
            "{name} is not read, so its routes and plugins are left out"
        ));
        console.warn(&warning.help(format!("put its settings in {FILE_NAME}")));
    }
    Ok((root.to_owned(), Source::empty()))
}

fn workspace_folders(root: &Path, here: &Path, keys: &Keys) -> Result<workspace::Folders> {
    let workspace = workspace::find_root(root).ok_or_else(|| {
        Error::new(format!(
            "there is no angular.json or project.json in {} or above",
            root.display()
        ))
        .help("run stillpage in an Angular or Nx workspace, or name the built app with --dist DIR")
    })?;
    let here = if root == workspace { here } else { root };
    workspace::folders(
        workspace,
        here,
        keys.project_name.as_deref(),
        keys.target.as_deref(),
    )
}

/// Angular's application builder puts the app one folder down, beside files for the server.
fn browser_folder(dist: &Path) -> PathBuf {
    let inner = dist.join("browser");
    let has_shell = |folder: &Path| folder.join("index.html").is_file();
    let is_inner = inner.is_dir() && (has_shell(&inner) || !has_shell(dist));
    real_path(if is_inner { &inner } else { dist })
}
