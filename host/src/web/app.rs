//! The built app: its shell, its base path and its files.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bytes::Bytes;
use reqwest::StatusCode;
use reqwest::header::{CONTENT_TYPE, HeaderMap};
use stillpage_dom::Document;
use url::Url;

use super::{Reply, Request, render_url};
use crate::config::Config;
use crate::error::{Error, Result};
use crate::files::{self, shown};
use crate::route::{OutputPath, decode};

pub const ROUTE_LIST: &str = "assets/scully-routes.json";

/// A build with server rendering keeps the unrendered page under the first name.
const SHELL_NAMES: [&str; 2] = ["index.csr.html", "index.html"];

pub struct App {
    folder: Option<PathBuf>,
    out: PathBuf,
    /// The unrendered page. Absent when `hostUrl` supplies the app, or there is none.
    pub shell: Option<String>,
    pub shell_path: Option<PathBuf>,
    /// Encoded, with a slash at both ends.
    pub base_path: String,
    route_list: OnceLock<Bytes>,
}

impl App {
    /// Stands in where there is no app: it has no files, and lives at `/`.
    pub fn absent(config: &Config) -> Self {
        Self {
            folder: None,
            out: config.out.clone(),
            shell: None,
            shell_path: None,
            base_path: "/".to_owned(),
            route_list: OnceLock::new(),
        }
    }

    pub fn open(config: &Config) -> Result<Self> {
        if let Some(fault) = &config.why_no_app {
            return Err(fault.clone());
        }
        let host_folder = config
            .keys
            .host_folder
            .as_ref()
            .map(|path| config.home.join(path));
        let folder = host_folder.as_ref().or(config.dist.as_ref());
        let shell_path = folder.and_then(|folder| {
            let mut paths = SHELL_NAMES.iter().map(|name| folder.join(name));
            paths.find(|path| path.is_file())
        });
        let shell = shell_path.as_deref().map(read_html).transpose()?;
        let base_path = match (&config.keys.host_url, &shell, &shell_path) {
            (Some(url), ..) => {
                let path = Url::parse(url).map(|url| url.path().to_owned());
                format!("{}/", path.unwrap_or_default().trim_end_matches('/'))
            }
            (None, Some(shell), Some(path)) => base_path(shell, path)?,
            _ => {
                let folder = folder.map(|folder| shown(folder)).unwrap_or_default();
                return Err(Error::new(format!(
                    "there is no built app: {folder} has no index.html"
                ))
                .help("build the app first (`ng build`), or name its folder with --dist DIR"));
            }
        };
        Ok(Self {
            folder: config.dist.clone(),
            shell,
            shell_path,
            base_path,
            ..Self::absent(config)
        })
    }

    /// From now on the app gets this build's route list, not the one among its files.
    pub fn publish_route_list(&self, json: Bytes) {
        self.route_list.get_or_init(|| json);
    }

    /// Whether a URL in the app is that of the route list.
    pub fn is_route_list(&self, url: &Url) -> bool {
        url.path().strip_prefix(&self.base_path) == Some(ROUTE_LIST)
    }

    /// The file at a URL in the app.
    pub fn file(&self, url: &Url) -> Option<PathBuf> {
        let path = decode(url.path());
        let relative = path.strip_prefix(&decode(&self.base_path))?;
        let file = self
            .folder
            .as_ref()?
            .join(OutputPath::new(relative).ok()?.as_str());
        (!file.starts_with(&self.out) && file.is_file()).then_some(file)
    }

    /// A missing file is a real 404. The shell is never a fallback here, since a script or JSON
    /// request that got HTML would fail in a confusing way, or not at all.
    pub(super) async fn answer(&self, request: &Request) -> Reply {
        let body = if self.is_route_list(&request.url) {
            Some(
                self.route_list
                    .get()
                    .cloned()
                    .unwrap_or(Bytes::from_static(b"[]")),
            )
        } else if let Some(file) = self.file(&request.url) {
            tokio::fs::read(file).await.ok().map(Bytes::from)
        } else {
            None
        };
        let mut reply = Reply {
            status: StatusCode::OK,
            url: request.url.clone(),
            headers: HeaderMap::new(),
            body: Bytes::new(),
        };
        match body {
            None => reply.status = StatusCode::NOT_FOUND,
            Some(_) if !request.method.is_safe() => reply.status = StatusCode::METHOD_NOT_ALLOWED,
            Some(body) => {
                if let Ok(value) = content_type(request.url.path()).parse() {
                    reply.headers.insert(CONTENT_TYPE, value);
                }
                if request.method != reqwest::Method::HEAD {
                    reply.body = body;
                }
            }
        }
        reply
    }
}

fn read_html(path: &Path) -> Result<String> {
    let bytes = files::read(path)?;
    files::decode(path, &bytes, files::declared_encoding(&bytes))
}

fn content_type(path: &str) -> String {
    let mime = mime_guess::from_path(path).first_or_octet_stream();
    match mime.type_().as_str() {
        "text" => format!("{mime}; charset=utf-8"),
        _ => mime.to_string(),
    }
}

/// The path in the shell's `<base href>`.
pub fn base_path(shell: &str, file: &Path) -> Result<String> {
    let base = Document::parse(shell).root().select_first("base[href]")?;
    let href = base.and_then(|base| base.attribute("href"));
    let root = render_url("/");
    match root
        .join(href.as_deref().unwrap_or("/"))
        .and_then(|url| url.join("."))
    {
        Ok(url) if url.origin() == root.origin() => Ok(url.path().to_owned()),
        // The browser would fetch the scripts from there, and so render some other build.
        _ => Err(
            Error::new(format!("the base href in {} is not a path", shown(file)))
                .help("build the app with a path as its base: ng build --base-href /"),
        ),
    }
}
