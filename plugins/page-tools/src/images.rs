//! `lazyImages`: images load when they come near, into a space that is kept for them.

use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::{Document, PostProcessDom, Result, Route, links, options, output};

#[derive(Deserialize, JsonSchema, Default)]
#[serde(deny_unknown_fields, default)]
pub struct LazyImages {
    /// How many images at the top of a page load at once. Default: 0.
    eager: usize,
    /// Gives the site's own images their width and height. Default: true.
    dimensions: Option<bool>,
}

impl PostProcessDom for LazyImages {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let options: Self = options()?;
        for image in page.select("img")?.iter().skip(options.eager) {
            if !image.matches("[loading], [fetchpriority=high]")? {
                image.set_attribute("loading", "lazy");
            }
        }
        if options.dimensions == Some(false) {
            return Ok(());
        }
        for image in page.select("img[src]:not([width], [height], [srcset], picture > *)")? {
            let bytes = image
                .attribute("src")
                .and_then(|address| output::read(&links::file_of(&address)?));
            // A browser may turn a photograph on its side, as its camera's notes say.
            let is_photograph =
                |bytes: &Vec<u8>| bytes.windows(6).take(256).any(|part| part == b"Exif\0\0");
            if let Some(size) = bytes
                .filter(|bytes| !is_photograph(bytes))
                .and_then(|bytes| imagesize::blob_size(&bytes).ok())
                .filter(|size| size.width > 0 && size.height > 0)
            {
                image.set_attribute("width", &size.width.to_string());
                image.set_attribute("height", &size.height.to_string());
            }
        }
        Ok(())
    }
}
