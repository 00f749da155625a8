//! Finds an app's folders in an Angular or Nx workspace.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::source::Source;
use crate::error::{Error, Result};
use crate::files;

const MARKERS: [&str; 3] = ["angular.json", "workspace.json", "nx.json"];

/// Nx projects are looked for this many folders down.
const DEEPEST_PROJECT: usize = 6;

pub struct Folders {
    pub name: String,
    /// Relative to the workspace.
    pub root: PathBuf,
    pub source_locale: Option<String>,
    pub dist: PathBuf,
    pub sources: PathBuf,
}

struct Project {
    name: String,
    /// Relative to the workspace.
    folder: PathBuf,
    settings: Value,
}

/// The nearest workspace at or above a folder.
pub fn find_root(start: &Path) -> Option<&Path> {
    let holding = |names: &[&str]| {
        let mut folders = start.ancestors();
        folders.find(|folder| names.iter().any(|name| folder.join(name).is_file()))
    };
    holding(&MARKERS).or_else(|| holding(&["project.json"]))
}

/// The folders of the project that was asked for, or of the only one that can be meant.
pub fn folders(
    root: &Path,
    here: &Path,
    name: Option<&str>,
    target: Option<&str>,
) -> Result<Folders> {
    let (projects, default) = read_projects(root)?;
    let apps: Vec<&Project> = projects.iter().filter(|each| each.is_app(target)).collect();
    let names = || apps.iter().map(|app| app.name.as_str());
    let named = |name: &str| projects.iter().find(|project| project.name == name);
    let around_here = || {
        let nested = apps.iter().filter(|app| app.folder != Path::new(""));
        nested
            .copied()
            .find(|app| here.starts_with(root.join(&app.folder)))
    };
    let project = match (name, apps.as_slice()) {
        (Some(name), _) => named(name).ok_or_else(|| {
            Error::new(format!("the workspace has no project \"{name}\"")).suggest(name, names())
        })?,
        (None, []) => {
            let message = format!("the workspace in {} has no app", files::shown(root));
            return Err(Error::new(message).help("name the built app with --dist DIR"));
        }
        (None, [only]) => only,
        (None, _) => around_here()
            .or_else(|| named(default.as_deref()?))
            .ok_or_else(|| {
                let names = names().collect::<Vec<_>>().join(", ");
                Error::new(format!("the workspace has several apps: {names}"))
                    .help("pick one with --project NAME, or with \"projectName\" in the config")
            })?,
    };
    let sources = project.settings["sourceRoot"].as_str().map(PathBuf::from);
    let locale = &project.settings["i18n"]["sourceLocale"];
    Ok(Folders {
        source_locale: locale
            .as_str()
            .or(locale["code"].as_str())
            .map(String::from),
        name: project.name.clone(),
        root: project.folder.clone(),
        dist: root.join(project.output_path(target)),
        sources: root.join(sources.unwrap_or_else(|| project.folder.join("src"))),
    })
}

/// Every project, and the name of the default one.
fn read_projects(root: &Path) -> Result<(Vec<Project>, Option<String>)> {
    let mut projects = Vec::new();
    let mut default = None;
    for path in MARKERS
        .iter()
        .map(|name| root.join(name))
        .filter(|path| path.is_file())
    {
        let file = Source::read(&path)?.value;
        default = default.or(file["defaultProject"].as_str().map(String::from));
        if !projects.is_empty() || path.ends_with("nx.json") {
            continue;
        }
        for (name, entry) in file["projects"].as_object().into_iter().flatten() {
            projects.push(match entry {
                Value::String(folder) => Project::read(root, Path::new(folder), Some(name))?,
                _ => Project {
                    name: name.clone(),
                    folder: entry["root"].as_str().unwrap_or_default().into(),
                    settings: entry.clone(),
                },
            });
        }
    }
    if projects.is_empty() {
        for folder in nx_project_folders(root) {
            projects.push(Project::read(root, &folder, None)?);
        }
    }
    Ok((projects, default))
}

fn nx_project_folders(root: &Path) -> Vec<PathBuf> {
    let is_searched = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules" || name == "dist")
    };
    walkdir::WalkDir::new(root)
        .max_depth(DEEPEST_PROJECT)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_searched)
        .flatten()
        .filter(|entry| entry.file_name() == "project.json")
        .filter_map(|entry| Some(entry.path().parent()?.strip_prefix(root).ok()?.to_owned()))
        .collect()
}

impl Project {
    fn read(root: &Path, folder: &Path, name: Option<&str>) -> Result<Self> {
        let absolute = root.join(folder);
        let settings = Source::read(&absolute.join("project.json"))?.value;
        let folder_name = absolute.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self {
            name: name
                .or(settings["name"].as_str())
                .unwrap_or(&folder_name)
                .to_owned(),
            folder: folder.to_owned(),
            settings,
        })
    }

    fn build(&self, target: Option<&str>) -> Option<&Value> {
        let mut properties = target.into_iter().chain(["architect", "targets"]);
        properties.find_map(|property| self.settings[property].get("build"))
    }

    fn is_app(&self, target: Option<&str>) -> bool {
        self.settings["projectType"] != "library" && self.build(target).is_some()
    }

    /// Where a plain `ng build` puts the app.
    fn output_path(&self, target: Option<&str>) -> PathBuf {
        let build = self.build(target).unwrap_or(&Value::Null);
        let configuration = build["defaultConfiguration"].as_str().unwrap_or_default();
        let setting = [&build["configurations"][configuration], &build["options"]]
            .into_iter()
            .find_map(|options| options.get("outputPath"))
            .unwrap_or(&Value::Null);
        let base = setting.as_str().or(setting["base"].as_str());
        let base = base
            .unwrap_or("dist/{projectName}")
            .replace("{workspaceRoot}/", "")
            .replace("{projectName}", &self.name)
            .replace(
                "{projectRoot}",
                &Path::new(".").join(&self.folder).to_string_lossy(),
            );
        Path::new(&base).join(setting["browser"].as_str().unwrap_or_default())
    }
}
