//! Copies the built app into the output.

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::path::{Path, PathBuf};

use super::Output;
use crate::config::{Config, STATE_FOLDER};
use crate::error::{Error, Result};
use crate::files::{hash_of, sha256};
use crate::route::OutputPath;

/// Marks an output as a shard's, and holds its record.
pub const SHARD_FOLDER: &str = "_stillpage-shard";

/// Copies every file but those in `reserved`, which are pages' own: a page that fails must keep its
/// earlier version, not turn into the unrendered shell. The folders of `locales` are left to
/// their own builds. Returns the paths that the app has.
pub fn copy_app(
    output: &Output,
    dist: &Path,
    locales: &[PathBuf],
    reserved: &HashSet<OutputPath>,
) -> Result<HashSet<OutputPath>> {
    let mut present = HashSet::new();
    for (path, source) in files_of(dist, &output.whole.folder, locales)? {
        if !reserved.contains(&path) {
            let file = File::open(&source).map_err(|cause| Error::io("read", &source, &cause))?;
            output.write(&path, file)?;
        }
        present.insert(path);
    }
    Ok(present)
}

/// The same for two copies of one app.
pub fn hash_of_app(config: &Config) -> Result<String> {
    let mut listing = String::new();
    for dist in config.site_dist.iter().filter(|dist| dist.is_dir()) {
        for (path, source) in files_of(dist, &config.site_out, &[])? {
            let hash = hash_of(&source).map_err(|cause| Error::io("read", &source, &cause))?;
            listing.extend([path.as_str(), "\n", &hash]);
        }
    }
    Ok(sha256(listing.as_bytes()))
}

fn files_of(dist: &Path, out: &Path, locales: &[PathBuf]) -> Result<BTreeMap<OutputPath, PathBuf>> {
    let mut found = BTreeMap::new();
    let walk = walkdir::WalkDir::new(dist).follow_links(true).into_iter();
    // With `--dist dist`, outputs and our own state may lie inside the app.
    let is_ours = |path: &Path| {
        path == out
            || (path != dist && locales.iter().any(|each| each == path))
            || path.ends_with(STATE_FOLDER)
            || path.join(SHARD_FOLDER).exists()
    };
    for entry in walk.filter_entry(|entry| !(entry.file_type().is_dir() && is_ours(entry.path()))) {
        let entry = entry.map_err(|cause| {
            Error::new(format!("cannot read the built app: {cause}")).help("build the app again")
        })?;
        if entry.file_type().is_file() {
            let path =
                OutputPath::of_relative(entry.path().strip_prefix(dist).unwrap_or(entry.path()))?;
            found.insert(path, entry.into_path());
        }
    }
    Ok(found)
}
