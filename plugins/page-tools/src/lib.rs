//! Small post-renderers. They share a component, since most sites use several.

mod base_href;
mod clipboard;
mod docs_link;
mod flash;
mod images;
mod nodes;
mod not_found;
mod scripts;
mod seo;
mod toc;
mod trackers;

use stillpage_sdk::Manifest;

use base_href::BaseHref;
use clipboard::Clipboard;
use docs_link::DocsLink;
use flash::Flash;
use images::LazyImages;
use not_found::NotFound;
use scripts::{DisableAngular, RemoveScripts};
use seo::SeoTags;
use toc::Toc;
use trackers::{GoogleAnalytics, LogRocket, Sentry};

stillpage_sdk::export!(
    BaseHref: PostProcessDom => Manifest::named("baseHrefRewrite").options::<BaseHref>(),
    Clipboard: PostProcessDom => Manifest::named("copyToClipboard").options::<Clipboard>(),
    DisableAngular: PostProcessDom => Manifest::named("disableAngular").options::<DisableAngular>(),
    DocsLink: PostProcessDom => Manifest::named("docsLink").options::<DocsLink>(),
    Flash: Router + PostProcessDom => Manifest::named("ScullyPluginFlashPrevention").options::<Flash>(),
    GoogleAnalytics: PostProcessDom => Manifest::named("googleAnalytics").options::<GoogleAnalytics>(),
    LazyImages: PostProcessDom => Manifest::named("lazyImages").options::<LazyImages>(),
    LogRocket: PostProcessDom => Manifest::named("logrocket").options::<LogRocket>(),
    NotFound: PostProcessHtml => Manifest::named("http404").options::<NotFound>(),
    RemoveScripts: PostProcessDom => Manifest::named("removeScripts").options::<RemoveScripts>(),
    Sentry: PostProcessDom => Manifest::named("sentry").options::<Sentry>(),
    SeoTags: PostProcessDom => Manifest::named("seoTags").options::<SeoTags>(),
    Toc: PostProcessDom => Manifest::named("toc").options::<Toc>(),
);

#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;
