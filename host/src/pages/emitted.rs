//! Writes the files that plugins emit. Which of two writers came last must never decide a file.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use crate::error::{Error, Result};

use crate::output::{Output, WrittenFile};
use crate::plugins::{Emitted, Plugins};
use crate::route::{OutputPath, RoutePath};

/// What the files were emitted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Source<'a> {
    Site,
    Page(&'a RoutePath),
    /// Its file is free.
    SkippedPage(&'a RoutePath),
}

pub struct EmittedFiles {
    plugins: Arc<Plugins>,
    output: Arc<Output>,
    pages: OnceLock<HashMap<OutputPath, RoutePath>>,
    /// What has been emitted for pages: the first page, and the hash of the contents.
    claims: Mutex<HashMap<OutputPath, (RoutePath, String)>>,
}

impl EmittedFiles {
    pub fn new(plugins: &Arc<Plugins>, output: &Arc<Output>) -> Self {
        Self {
            plugins: plugins.clone(),
            output: output.clone(),
            pages: OnceLock::new(),
            claims: Mutex::default(),
        }
    }

    pub fn write(&self, files: Vec<Emitted>, source: Source) -> Result<Vec<WrittenFile>> {
        let about =
            |file: &Emitted| format!("plugin \"{}\" emitted {}", file.plugin, file.path.as_str());
        for file in files.iter().filter(|file| !file.is_at_root) {
            self.claim(file, source)
                .map_err(|error| error.about(about(file)))?;
        }
        files
            .iter()
            .map(|file| {
                let root = file.is_at_root.then(|| self.output.within(""));
                let written = file.contents.open().and_then(|contents| {
                    root.as_ref()
                        .unwrap_or(&self.output)
                        .write_file(&file.path, contents)
                });
                written.map_err(|error| error.about(about(file)))
            })
            .collect()
    }

    fn claim(&self, file: &Emitted, source: Source) -> Result<()> {
        let site = &self.plugins.site;
        let pages = self.pages.get_or_init(|| {
            let paths = site.routes().map(|route| route.path.clone());
            paths
                .map(|path| (site.config.output_file(&path), path))
                .collect()
        });
        if let Some(owner) = pages
            .get(&file.path)
            .filter(|owner| source != Source::SkippedPage(owner))
        {
            return Err(Error::new(format!("that is the file of the page {owner}"))
                .help("use another path, or change the page in a post-renderer"));
        }
        let (Source::Page(page) | Source::SkippedPage(page)) = source else {
            return Ok(());
        };
        let hash = file.contents.fingerprint();
        let mut claims = self.claims.lock().expect("no holder panics");
        match claims
            .entry(file.path.clone())
            .or_insert_with(|| (page.clone(), hash.clone()))
        {
            (other, theirs) if other != page && *theirs != hash => Err(Error::new(format!(
                "{other} has other contents for that file"
            ))
            .help("give each page a file of its own, or emit it once, in all-done")),
            (_, latest) => {
                *latest = hash;
                Ok(())
            }
        }
    }
}
