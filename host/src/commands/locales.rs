//! What a localised site has besides its locales.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::build::Built;
use crate::config::Config;
use crate::error::Result;
use crate::files;
use crate::output::{Output, copy_app};
use crate::pages::redirect_page;
use crate::plugins::LocalePages;
use crate::route::OutputPath;
use crate::web::render_url;

/// Where the locales' apps are. Empty unless the app is localised.
pub fn folders(config: &Config) -> Vec<PathBuf> {
    let dist = config.site_dist.iter().filter(|_| config.locale.is_some());
    dist.flat_map(|dist| {
        config
            .locales()
            .into_iter()
            .map(|locale| dist.join(locale.folder))
    })
    .collect()
}

/// Tells each locale's plugins of the others, and fills a root that no locale has.
pub fn join(all: &[Built], root: &Output) -> Result<()> {
    let sites = || all.iter().map(|built| &built.project.plugins.site);
    let locales: Arc<[LocalePages]> = sites().filter_map(|site| site.as_locale()).collect();
    let root_path = |each: &LocalePages| match each.locale.folder.as_str() {
        "" => Some(each.base_path.clone()),
        folder => each
            .base_path
            .strip_suffix(&format!("/{folder}/"))
            .map(|start| format!("{start}/")),
    };
    let (Some(source), Some(first)) = (sites().next(), locales.first()) else {
        return Ok(());
    };
    // Otherwise each folder is published by itself.
    let Some(base) = root_path(first).filter(|base| {
        locales
            .iter()
            .all(|each| root_path(each).as_ref() == Some(base))
    }) else {
        return Ok(());
    };
    for site in sites() {
        site.locales.get_or_init(|| locales.clone());
    }
    let config = &source.config;
    let (Some(dist), false) = (&config.site_dist, first.locale.folder.is_empty()) else {
        return Ok(());
    };
    let present = copy_app(root, config, dist, &folders(config), &HashSet::new())?;
    let base = format!(
        "<head>\n<base href=\"{}\">",
        html_escape::encode_double_quoted_attribute(&base)
    );
    let home =
        redirect_page(source, render_url(&first.base_path).as_str()).replacen("<head>", &base, 1);
    root.write(&OutputPath::new("index.html")?, home.as_bytes())?;
    let not_found = OutputPath::new("404.html")?;
    match source
        .web
        .app
        .shell_path
        .as_ref()
        .filter(|_| !present.contains(&not_found))
    {
        Some(shell) => root.write(&not_found, files::read(shell)?.as_slice()),
        None => Ok(()),
    }
}
