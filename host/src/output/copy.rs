//! Copies the built app into the output.

use std::collections::HashSet;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::Output;
use crate::error::{Error, Result};
use crate::route::OutputPath;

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
    let walk = walkdir::WalkDir::new(dist).follow_links(true).into_iter();
    // With `--dist dist`, the default output and our own state lie inside the app.
    let is_ours = |path: &Path| {
        path == output.whole.folder
            || (path != dist && locales.iter().any(|each| each == path))
            || path.ends_with(crate::config::STATE_FOLDER)
    };
    for entry in walk.filter_entry(|entry| !is_ours(entry.path())) {
        let entry = entry.map_err(|cause| {
            Error::new(format!("cannot read the built app: {cause}")).help("build the app again")
        })?;
        if !entry.file_type().is_file() {
            continue;
        }
        let source = entry.path();
        let path = OutputPath::of_relative(source.strip_prefix(dist).unwrap_or(source))?;
        if !reserved.contains(&path) {
            let file = File::open(source).map_err(|cause| Error::io("read", source, &cause))?;
            output.write(&path, file)?;
        }
        present.insert(path);
    }
    Ok(present)
}
